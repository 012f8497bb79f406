"""Keeps a network's validators running and making blocks.

geth offers a block once, and tries to seal only when it gets a block or a transaction. So a block sealed
while a peer was still connecting, or a turn missed at the end of a sync, can leave every validator waiting
for another. One that is started again compares chains with the others, and tries to seal.
"""

import logging
import time
from contextlib import suppress

from ..chain.rpc import NodeDown, RpcError
from ..problems import Unavailable
from .validator import Validator

AGREEMENT_PATIENCE = 120
RESTART_SECONDS = 5
# On top of the period. A validator whose turn it is not waits up to four seconds more.
STALL_SECONDS = 15

log = logging.getLogger(__name__)


class Watch:
    def __init__(self, validators: list[Validator], period: int) -> None:
        self.validators = validators
        self._patience = period + STALL_SECONDS
        self._heads: dict[Validator, str] = {}
        self._restarted_at = time.monotonic()
        self._moved_at = dict.fromkeys(validators, self._restarted_at)

    def await_agreement(self) -> None:
        """Returns once all have the same new block."""
        wanted = max(validator.rpc.head().number for validator in self.validators) + 1
        deadline = time.monotonic() + AGREEMENT_PATIENCE
        while len(blocks := {one.rpc.block(wanted) for one in self.validators}) > 1 or None in blocks:
            if time.monotonic() > deadline:
                raise Unavailable(
                    "no_agreement", "The validators do not agree on a block. See their node.log."
                )
            time.sleep(0.1)
            self.tend()

    def run(self) -> None:
        """Until this process is interrupted."""
        while True:
            time.sleep(0.5)
            self.tend()

    def tend(self) -> None:
        """Starts again each validator that has stopped, and the one that is longest overdue for a block."""
        for validator in self.validators:
            if not validator.is_alive:
                number = self._number(validator)
                log.warning("Validator %d has stopped; starting it again in %d s.", number, RESTART_SECONDS)
                time.sleep(RESTART_SECONDS)
                self._restart(validator)
        now = time.monotonic()
        for validator in self.validators:
            self._note_head(validator)
        slowest = min(self.validators, key=self._moved_at.__getitem__)
        # One is often enough to free the rest, so each restart gets time to work.
        if now - max(self._moved_at[slowest], self._restarted_at) > self._patience:
            log.warning("Validator %d gets no new blocks; starting it again.", self._number(slowest))
            self._restart(slowest)

    def _note_head(self, validator: Validator) -> None:
        with suppress(NodeDown, RpcError):
            if (head := validator.rpc.head().hash) != self._heads.get(validator):
                self._heads[validator], self._moved_at[validator] = head, time.monotonic()

    def _restart(self, validator: Validator) -> None:
        validator.stop()
        # It has said why, and the others go on meanwhile.
        with suppress(Unavailable):
            validator.start()
            log.info("Validator %d is back, as process %d.", self._number(validator), validator.pid)
        self._moved_at[validator] = self._restarted_at = time.monotonic()

    def _number(self, validator: Validator) -> int:
        return self.validators.index(validator) + 1
