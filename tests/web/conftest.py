import socket

import pytest

from shelfchain.web.perimeter import is_loopback
from shelfchain.web.rates import Rates
from tests.support.sandbox import run_sandbox


@pytest.fixture(scope="package")
def _web_sandbox(new_folder):
    with run_sandbox(new_folder()) as running:
        yield running


@pytest.fixture
def site(_web_sandbox, monkeypatch):
    """One sandbox for this whole folder. Each test starts with its rates unspent."""
    _web_sandbox.app.extensions["rates"] = Rates()
    resolve = socket.getaddrinfo

    def loopback_only(host, *arguments, **options):
        # Some tests call every route there is, and none may reach beyond this machine.
        if not is_loopback(host):
            raise socket.gaierror(socket.EAI_NONAME, "Only loopback can be reached from this test")
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)
    monkeypatch.setenv("no_proxy", "*")
    return _web_sandbox


@pytest.fixture
def everyone(site):
    """A client for each role, and for nobody."""
    return {
        None: site.stranger,
        "ADMIN": site.admin,
        "MANAGER": site.manager,
        "LIBRARIAN": site.librarian,
        "READER": site.patron,
        "AUDITOR": site.auditor,
    }
