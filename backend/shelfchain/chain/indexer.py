"""Keeps the read model equal to the chain, through reorganisations too."""

import logging
from collections.abc import Callable
from typing import Any

import sqlalchemy as sa

from ..problems import Unavailable
from ..storage.database import Database, Row, read_model_tables
from ..storage.folder import Settings
from . import abi, direct_calls, outbox
from .changes import Changes, revert
from .events import PROJECTIONS, Event, first_event_id
from .landing import land
from .log_reader import LogReader
from .row_store import store_of
from .rpc import Block, Rpc
from .tables import events, signers, spans

# A rewind past this many spans rebuilds the read model instead.
SPANS_KEPT = 1_000
# Nor is it noted how to undo a span that is already this many blocks deep.
DEEPEST_UNDONE = 512
# Events that belong to no member's action.
UNSEALED = ("Upgraded", "AdminChanged", "CallRefused")

_LATEST_FIRST = sa.select(spans.c.last_block, spans.c.hash).order_by(spans.c.last_block.desc())
_LAST_SPAN = _LATEST_FIRST.limit(1)
_OLDEST_KEPT = _LATEST_FIRST.with_only_columns(spans.c.last_block).offset(sa.bindparam("kept")).limit(1)
_FORGET_SPANS = spans.delete().where(spans.c.last_block < _OLDEST_KEPT.scalar_subquery())

log = logging.getLogger(__name__)


class Indexer:
    def __init__(self, database: Database, rpc: Rpc, settings: Settings) -> None:
        self._database = database
        self._rpc = rpc
        self._settings = settings
        self._reader = LogReader(rpc, settings)
        # How often the read model has been taken back or emptied.
        self.rewinds = 0
        # Each is called after a commit, with the new events; after a rewind, with none.
        self.listeners: list[Callable[[list[Event]], None]] = []

    def sync(self, progress: Callable[[int, int], None] | None = None) -> Block:
        """Indexes every confirmed block, and returns the head as it was."""
        while True:
            head = self._rpc.head()
            with self._database.read() as connection:
                last = last_span(connection)
            if last is None:
                self._begin(head)
            elif not _follows(head, last) and last.hash != self._reader.hash_at(last.last_block, head):
                self._rewind()
                continue
            first = self._settings.first_block if last is None else last.last_block + 1
            target = head.number - self._settings.confirmations
            if first > target:
                return head
            reached = self._advance(last, first, head)
            if progress and reached:
                progress(reached, target)
            if reached == target:
                return head

    def clear(self) -> None:
        """Empties the read model. The next `sync` builds it again."""
        with self._database.write() as connection:
            _clear(connection)
        self._rewound()

    def unconfirmed_acts(self) -> set[tuple[str, int]]:
        """The signers and nonces of actions that are on the chain, and too new to be indexed."""
        with self._database.read() as connection:
            first = indexed_block(connection) + 1
        head = self._rpc.head().number
        if first > head:
            return set()
        logs = self._reader.logs(first, head)
        return {(event["signer"], event["nonce"]) for event in self._decode(logs) if event.name == "Acted"}

    def _begin(self, head: Block) -> None:
        self.check_chain()
        if head.number - self._settings.confirmations < self._settings.first_block:
            raise Unavailable(
                "unconfirmed", "The library's first block is not confirmed yet. Try again shortly."
            )
        # Without its spans, whatever else is left of a read model cannot be trusted.
        self.clear()

    def _rewound(self) -> None:
        self.tell([])
        self.rewinds += 1

    def check_chain(self) -> None:
        """A wrong or half-synced node must not be taken for a rewind and be sent old actions."""
        if self._rpc.call("eth_syncing") and self._settings.node == "rpc":
            raise Unavailable("node_syncing", "The ledger's node is still catching up. Try again shortly.")
        if self._reader.hash_at(self._settings.first_block) != self._settings.first_block_hash:
            raise Unavailable(
                "wrong_chain",
                "The node's chain does not hold this library. Check its address, or restore a backup.",
            )

    def _advance(self, last: Row | None, first: int, head: Block) -> int | None:
        """Indexes one span and returns its last block, or None if it must be tried again."""
        fetched = self._reader.read(first, head)
        if fetched is None:
            return None
        until, end_hash, logs = fetched
        # The chain may have turned between these calls.
        if end_hash is None or self._reader.hash_at(until) != end_hash:
            return None
        if (
            last is not None
            and not _follows(head, last)
            and self._reader.hash_at(last.last_block) != last.hash
        ):
            return None
        found = self._decode(logs)
        direct = [] if self._settings.node == "rpc" else direct_calls.fetch(self._rpc, found, logs)
        with self._database.write() as connection:
            direct_calls.keep(connection, direct)
            _apply(connection, found, until, end_hash, undoable=head.number - until < DEEPEST_UNDONE)
        if found:
            self.tell(found)
        return until

    def _decode(self, logs: list[dict[str, Any]]) -> list[Event]:
        found: list[Event] = []
        act: Event | None = None
        for entry in logs:
            try:
                name, args = abi.decode_event(entry["topics"], entry["data"])
            except KeyError:
                raise Unavailable(
                    "newer_contracts", "The library's contracts are newer than this Shelfchain. Upgrade it."
                ) from None
            block = int(entry["blockNumber"], 16)
            event_id = first_event_id(block) + int(entry["logIndex"], 16)
            tx_hash = entry["transactionHash"]
            if name == "Acted":
                act = Event(event_id, tx_hash, name, event_id, args["member"], args["at"], args)
                found.append(act)
            elif act and act.tx_hash == tx_hash and name not in UNSEALED:
                found.append(Event(event_id, tx_hash, name, act.id, act.actor, act.at, args))
            else:
                header = self._rpc.block(block)
                found.append(
                    Event(event_id, tx_hash, name, None, None, header.timestamp if header else 0, args)
                )
        return found

    def _rewind(self) -> None:
        """Undoes spans back to one that the chain still has, and queues their actions again."""
        self.check_chain()
        with self._database.read() as connection:
            kept = connection.execute(_LATEST_FIRST).all()
        ancestor = next(
            (span.last_block for span in kept if self._reader.hash_at(span.last_block) == span.hash), None
        )
        log.warning("The chain was rewound or reorganised; indexing again after block %s.", ancestor or 0)
        with self._database.write() as connection:
            if ancestor is None:
                _clear(connection)
            else:
                later = spans.c.last_block > ancestor
                undos = connection.scalars(
                    sa.select(spans.c.undo).where(later).order_by(spans.c.last_block.desc())
                )
                for undo in undos.all():
                    revert(connection, undo)
                connection.execute(spans.delete().where(later))
                connection.execute(events.delete().where(events.c.id >= first_event_id(ancestor + 1)))
                outbox.requeue_after(connection, ancestor)
        self._rewound()

    def tell(self, found: list[Event]) -> None:
        for listener in self.listeners:
            try:
                listener(found)
            except Exception:
                log.exception("A listener to the ledger's events failed.")


def last_span(connection: sa.Connection) -> Row | None:
    return connection.execute(_LAST_SPAN).first()


def _follows(block: Block, span: Row) -> bool:
    """At the desk, each new block does, which saves asking the node whether it still has the span."""
    return bool(block.parent_hash == span.hash)


def indexed_block(connection: sa.Connection) -> int:
    last = last_span(connection)
    return -1 if last is None else int(last.last_block)


def _clear(connection: sa.Connection) -> None:
    for table in read_model_tables():
        connection.execute(table.delete())
    outbox.requeue_after(connection, -1)


def _apply(
    connection: sa.Connection, found: list[Event], last_block: int, block_hash: str, undoable: bool
) -> None:
    changes = Changes(connection)
    acts = [event for event in found if event.name == "Acted" and event["nonce"]]
    for act in acts:
        known = changes.get(signers, act["signer"])
        changes.put(signers, act["signer"], top_nonce=max(act["nonce"], known["top_nonce"] if known else 0))
    for event in found:
        for projection in PROJECTIONS.get(event.name, ()):
            projection(changes, event)
    store_of(events, connection.dialect).insert(connection, map(vars, found))
    outbox.mark_mined(connection, found)
    land(connection, {event.tx_hash for event in found})
    undo = changes.write()
    span = {"last_block": last_block, "hash": block_hash, "undo": undo if undoable else {}}
    store_of(spans, connection.dialect).insert(connection, [span])
    # The oldest span is never undone: it is where a rewind can go back to.
    connection.execute(_FORGET_SPANS, {"kept": SPANS_KEPT if undoable else 0})
