import gc

from argon2 import PasswordHasher

from shelfchain.members import passwords
from tests.support.fixtures import new_folder, sandbox, shared_sandbox  # noqa: F401
from tests.support.postgresql import cluster, give_database, pytest_addoption  # noqa: F401
from tests.support.real_library import new_real_folder, real_library  # noqa: F401
from tests.support.scheduling import pytest_collection_modifyitems, pytest_xdist_make_scheduler  # noqa: F401
from tests.support.templates import copy_of  # noqa: F401

# As the `shelfchain` command does. Most libraries under test run in this process.
gc.set_threshold(50_000)
# Hashing is slow on purpose, and tests sign in all the time. Other processes hash at the real cost.
passwords._hasher = PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
