"""What the engine does while another server leads: it passes on what that one has indexed."""

import logging
import time
from collections.abc import Callable

import sqlalchemy as sa

from .chain.events import Event, first_event_id
from .chain.indexer import last_span
from .chain.log_reader import EVENTS_PER_SPAN
from .chain.rpc import NodeDown
from .chain.tables import events, spans
from .library import Library
from .problems import Problem
from .storage.database import Row

# How often it looks whether its own way to the node is open.
NODE_SECONDS = 1
# A leader that has had no answer from the node for this long lets another server try.
OFFER_SECONDS = 10

log = logging.getLogger(__name__)


class Standby:
    def __init__(self, library: Library, tell: Callable[[list[Event]], None]) -> None:
        """`tell` gets what the indexer's listeners would."""
        self._library = library
        self._tell = tell
        self.is_following = False
        self._span: Row | None = None
        self._node_seen = float("-inf")
        self._recording_at = time.monotonic()

    def leads(self) -> bool:
        library = self._library
        leads = library.peers.leads()
        if not leads:
            self.is_following = True
        elif self.is_following:
            # The last leader may have died between a commit and our look at it.
            self._pass_on_news()
            self.is_following, self._span = False, None
            log.info("This server has taken over the recording.")
        if not (leads and isinstance(library.outbox.trouble, NodeDown)):
            self._recording_at = time.monotonic()
        elif time.monotonic() - self._recording_at > OFFER_SECONDS:
            self._recording_at = time.monotonic()
            library.peers.offer_lead()
        return leads

    def follow(self) -> Problem | None:
        """Returns the leader's trouble, and raises its own."""
        self._pass_on_news()
        if time.monotonic() - self._node_seen > NODE_SECONDS:
            self._library.ledger.rpc.head()
            self._node_seen = time.monotonic()
        return self._library.peers.reported_trouble()

    def _pass_on_news(self) -> None:
        """It goes by the read model and not by messages, so nothing is missed."""
        with self._library.database.read() as connection:
            known, newest = self._span, last_span(connection)
            if known == newest:
                return
            found = _events_after(connection, known)
        self._span = newest
        if found is None:
            self._tell([])
        elif found:
            self._tell(found)


def _events_after(connection: sa.Connection, span: Row | None) -> list[Event] | None:
    """None after a rewind, or if there are too many: then anything may have changed."""
    if span is None or span.hash != connection.scalar(
        sa.select(spans.c.hash).where(spans.c.last_block == span.last_block)
    ):
        return None
    later = events.select().where(events.c.id >= first_event_id(span.last_block + 1)).order_by(events.c.id)
    most = 4 * EVENTS_PER_SPAN
    found = [Event(**row._asdict()) for row in connection.execute(later.limit(most))]
    return found if len(found) < most else None
