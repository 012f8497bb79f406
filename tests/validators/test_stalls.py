"""Real validators that all run, and all wait for each other."""

import logging
import re
import threading

import pytest

from shelfchain.nodes import sealer, watch
from shelfchain.nodes.network import Network
from tests.support.commands import until


class Refusals(logging.Handler):
    """Has the sealers refuse until a validator is started again. geth does not ask twice for a block."""

    def __init__(self):
        super().__init__(logging.WARNING)
        self.refusing, self.restarted = threading.Event(), []
        self._answer = sealer._answer

    def answer(self, key, method, params):
        refused = self.refusing.is_set() and method == "account_signData"
        return self._answer(key, "refused" if refused else method, params)

    def emit(self, record):
        self.restarted += re.findall(r"Validator (\d) gets no new blocks", record.getMessage())
        self.refusing.clear()


@pytest.fixture
def refusals(monkeypatch):
    refusals = Refusals()
    monkeypatch.setattr(sealer, "_answer", refusals.answer)
    monkeypatch.setattr(watch, "STALL_SECONDS", 4)
    monkeypatch.setattr(watch.log, "handlers", [refusals])
    return refusals


def test_a_network_that_stalls_at_its_start_and_later_is_got_going_again(tmp_path, refusals):
    network = Network(tmp_path)
    network.create(3, period=1)
    refusals.refusing.set()
    with network.running() as running:
        assert refusals.restarted

        def heads():
            running.tend()
            return [validator.rpc.head().number for validator in running.validators]

        refusals.restarted.clear()
        refusals.refusing.set()
        until(lambda: heads() and refusals.restarted, 60)
        stalled_at = max(heads())
        until(lambda: min(heads()) > stalled_at + 1, 120)
