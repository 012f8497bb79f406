"""How the tests are dealt out to workers."""

import pytest
from xdist.scheduler import LoadFileScheduling

# Each of these folders shares one library with a long past, which every worker would make again.
KEPT_TOGETHER = ("tests/audit/", "tests/chain/", "tests/explorer/", "tests/reports/")
# Begun late, one of these would run on alone after all the others had ended.
LONG = ("tests/browser/", "tests/packaging/", "tests/validators/", "tests/web/test_openapi.py")


class _Scheduling(LoadFileScheduling):
    def _split_scope(self, nodeid):
        return next(filter(nodeid.startswith, KEPT_TOGETHER), super()._split_scope(nodeid))


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_make_scheduler(config, log):
    return _Scheduling(config, log) if config.getoption("dist") == "loadfile" else None


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: not item.nodeid.startswith(LONG))
