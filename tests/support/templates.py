"""Data folders that are made once in a run, by the first worker that needs each, and then copied."""

import fcntl
import shutil

import pytest

from shelfchain.storage.folder import Folder


@pytest.fixture(scope="session")
def copy_of(request, tmp_path_factory, give_database):
    """`copy_of(name, fill)` gives a copy of the folder of that name, which `fill` makes the first time."""
    home = tmp_path_factory.getbasetemp()
    # Each worker has a cluster of its own.
    if hasattr(request.config, "workerinput") and not request.config.getoption("postgresql"):
        home = home.parent

    def copy(name, fill):
        template, finished = Folder(home / f"template-{name}"), home / f"template-{name}.finished"
        with (home / f"template-{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not finished.exists():
                shutil.rmtree(template.path, ignore_errors=True)
                template.create()
                with give_database(template).locked():
                    fill(template)
                finished.touch()
        path = tmp_path_factory.mktemp("library")
        shutil.copytree(template.path, path, dirs_exist_ok=True)
        return give_database(Folder(path))

    return copy
