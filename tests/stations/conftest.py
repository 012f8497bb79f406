from contextlib import ExitStack, closing

import pytest
import socketio

from shelfchain.web.rates import Rates
from shelfchain_devices.simulators import readers
from tests.support.loopback import on_loopback
from tests.support.sandbox import run_sandbox
from tests.support.stations import Wired


@pytest.fixture(scope="package")
def _stations_sandbox(new_folder):
    with run_sandbox(new_folder()) as running, on_loopback(running.app) as running.url:
        yield running


@pytest.fixture
def site(_stations_sandbox):
    """One sandbox for this whole folder. Its clock only moves forward, so each test makes its own patrons."""
    _stations_sandbox.app.extensions["rates"] = Rates()
    return _stations_sandbox


@pytest.fixture(autouse=True)
def _short_rounds(monkeypatch):
    monkeypatch.setattr(readers, "ROUND_SECONDS", 0.03)


@pytest.fixture
def wire(site, tmp_path):
    with ExitStack() as stack:
        yield lambda kind: stack.enter_context(Wired(site.url, site.manager, kind, tmp_path)).start()


class Ear:
    def __init__(self, url, client):
        self._heard = []
        self.socket = socketio.Client(reconnection=False, handle_sigint=False)
        self.socket.on("*", lambda name, data=None: self._heard.append((name, data)))
        self.socket.connect(url, auth={"token": client.token}, transports=["websocket"], wait_timeout=20)

    def heard(self, event):
        return [data for name, data in self._heard if name == event]

    def close(self):
        if self.socket.eio.ws:
            self.socket.eio.ws.abort()


@pytest.fixture
def listen(site):
    with ExitStack() as stack:
        yield lambda client: stack.enter_context(closing(Ear(site.url, client)))
