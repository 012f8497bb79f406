import pytest

from shelfchain.demo.sandbox import NAME, ensure_sandbox
from shelfchain.deployment.plan import Plan

from .sandbox import run_sandbox


@pytest.fixture(scope="session")
def new_folder(copy_of):
    """Makes sandbox folders. Each kind is deployed once and then copied."""

    def make(preset="campus", timezone="UTC", empty=True):
        plan = Plan(NAME, timezone, preset=preset, library_code=4321)
        name = f"{preset}-{timezone.replace('/', '-')}-{'empty' if empty else 'full'}"
        return copy_of(name, lambda folder: ensure_sandbox(folder, plan, empty))

    return make


@pytest.fixture
def sandbox(new_folder):
    """An empty `campus` library in UTC, with the sandbox's five accounts."""
    with run_sandbox(new_folder()) as running:
        yield running


@pytest.fixture(scope="module")
def shared_sandbox(new_folder):
    """The same, for a module whose tests leave each other alone."""
    with run_sandbox(new_folder()) as running:
        yield running
