"""Real libraries, each on a geth of its own."""

import pytest

from shelfchain.deployment.plan import Plan
from shelfchain.operations.creation import create_with_geth

from .sandbox import run_sandbox

# The one that `Client.sign_in` tries.
ADMIN_PASSWORD = "sandbox-admin"


@pytest.fixture(scope="session")
def new_real_folder(copy_of):
    """Makes folders as `shelfchain init` leaves them: `campus`, in UTC, with only `admin`."""
    plan = Plan("Hill School", library_code=4321)
    return lambda: copy_of("real", lambda folder: create_with_geth(folder, plan, ADMIN_PASSWORD))


@pytest.fixture
def real_library(new_real_folder):
    """Like `sandbox`, but on geth, and with `admin` as its one account."""
    with run_sandbox(new_real_folder()) as running:
        yield running
