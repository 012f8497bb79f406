"""Carries the outbox to the chain, and pays for it.

One transaction is unmined at a time, so whatever arrives meanwhile forms the next batch. The
relayer never judges success itself: an action is mined when the indexer has seen its event.
"""

import logging
import time
from collections.abc import Callable

import sqlalchemy as sa

from ..clock import Clock
from ..storage.database import Database, Row
from . import abi, batches, direct_calls
from .courier import Courier, Pace
from .indexer import Indexer
from .ledger import Ledger
from .outbox import DRAFT_LIFETIME
from .refusals import Reverted, revert_data_for
from .rpc import Block
from .tables import actions
from .transactions import MAX_GAS

# An action that passes its rehearsal but fails on-chain is paid for this often, then refused.
MAX_FAILURES = 3
# Between transactions once the chain's clock is too far ahead. Each can add two seconds to it.
SLOWED_SECONDS = 2.5

log = logging.getLogger(__name__)


class Relayer:
    def __init__(
        self,
        database: Database,
        ledger: Ledger,
        indexer: Indexer,
        clock: Clock,
        key: bytes,
        pace: Pace,
        on_refused: Callable[[sa.Connection, str], None],
    ) -> None:
        """`on_refused` gets a submission's id, in the transaction that records the refusal."""
        self._database = database
        self._ledger = ledger
        self._indexer = indexer
        self._clock = clock
        self._courier = Courier(database, ledger, key, pace)
        self._pace = pace
        self._on_refused = on_refused
        self._sent_at = float("-inf")
        self._direct_call_sent = 0, 0.0
        self.address = self._courier.address

    def step(self) -> bool:
        """Indexes, then does the next thing for the outbox. Returns whether work remains."""
        head = self._indexer.sync()
        if self._courier.watch(head):
            return True
        with self._database.read() as connection:
            line = batches.waiting(connection)
        if line and not self._is_too_far_ahead(head):
            self._send(line, head)
        return bool(line) or self._courier.has_flights

    def _is_too_far_ahead(self, head: Block) -> bool:
        # Slowed and not stopped, so that a library whose clock was put back can still lend.
        return (
            self._pace.max_lead is not None
            and head.timestamp - self._clock.now() >= self._pace.max_lead
            and time.monotonic() - self._sent_at < SLOWED_SECONDS
        )

    def drop_stale_drafts(self) -> None:
        stale = sa.and_(actions.c.state == "draft", actions.c.signed_at < self._clock.now() - DRAFT_LIFETIME)
        with self._database.read() as connection:
            drafts = connection.execute(actions.select().where(stale)).all()
        for draft in drafts:
            self._refuse(draft, revert_data_for("seals: expired"))

    def _send(self, line: list[Row], head: Block) -> None:
        if line[0].direct_hash:
            self._send_direct_call(line[0])
            return
        if line[0].failures >= MAX_FAILURES:
            self._refuse(line[0], self._revert_data(line[0], self.address) or b"")
            return
        batch = batches.rehearse(self._ledger, line, min(MAX_GAS, head.gas_limit))
        if batch.refused and not self._settle_refusals(batch.refused, head):
            return
        if batch.accepted:
            self._sent_at = time.monotonic()
            self._courier.launch(head, batch.gas, batch.calldata, [action.id for action in batch.accepted])
            if self._courier.stand_by(head):
                self._indexer.sync()

    def _send_direct_call(self, action: Row) -> None:
        """Holds the line until it is mined again, since what followed may depend on it."""
        last_id, sent_at = self._direct_call_sent
        if last_id == action.id and time.monotonic() - sent_at < self._pace.resend_after:
            return
        if action.failures >= MAX_FAILURES:
            self._refuse(action, revert_data_for("outbox: not_replayed"))
            return
        self._direct_call_sent = action.id, time.monotonic()
        self._count_failure(action)
        direct_calls.broadcast(self._ledger.rpc, action.calldata)

    def _settle_refusals(self, refused: list[Row], head: Block) -> bool:
        """Returns False if the chain turned meanwhile, which makes the rehearsal worthless."""
        reasons = [self._revert_data(action, abi.ZERO_ADDRESS) for action in refused]
        # An action is also refused when it has itself been mined, a moment ago or not yet confirmed.
        rewinds = self._indexer.rewinds
        self._indexer.sync()
        if self._indexer.rewinds != rewinds:
            return False
        unconfirmed = self._indexer.unconfirmed_acts()
        # Among blocks that are not yet indexed, a turn is no rewind.
        if self._ledger.rpc.block(head.number) != head:
            return False
        for action, reason in zip(refused, reasons, strict=True):
            if (action.signer, action.nonce) in unconfirmed:
                continue
            if reason is None:
                self._count_failure(action)
            else:
                self._refuse(action, reason)
        return True

    def _revert_data(self, action: Row, sender: str) -> bytes | None:
        try:
            self._ledger.call(action.calldata, sender)
        except Reverted as reverted:
            return reverted.data
        return None

    def _count_failure(self, action: Row) -> None:
        with self._database.write() as connection:
            connection.execute(
                actions.update().where(actions.c.id == action.id), {"failures": action.failures + 1}
            )

    def _refuse(self, action: Row, revert_data: bytes) -> None:
        acknowledged = action.sequence is not None
        with self._database.write() as connection:
            refused = connection.execute(
                actions.update().where(actions.c.id == action.id, actions.c.state == action.state),
                {"state": "refused", "draft": None, "revert_data": revert_data, "upset": acknowledged},
            )
            # People have relied on what was acknowledged, so its private side stays for staff to mend.
            if refused.rowcount and not acknowledged:
                self._on_refused(connection, action.submission_id)
        if refused.rowcount and acknowledged:
            log.error("Action %s was undone by a rewind, and the ledger now refuses it.", action.id)
