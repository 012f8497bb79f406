"""The list of tags from which a gate, or a book drop that is offline, decides by itself.

A cursor names the block up to which a station knows, and how far through the copies its first
download has got. If the chain no longer has that block, the station starts afresh.
"""

from dataclasses import dataclass
from typing import Annotated

import sqlalchemy as sa
from pydantic import BaseModel, Field

from ..catalogue.tables import copies, copy_events
from ..chain import abi
from ..chain.events import Event, first_event_id
from ..chain.indexer import last_span
from ..chain.tables import spans
from ..circulation.tables import loans
from ..library import Library
from ..shapes import Output
from ..storage.database import Row
from ..storage.folder import Starting
from ..storage.outages import is_catching_up, raise_trouble
from .roster import Station

PER_PAGE = 20_000
CALENDAR_EVENTS = ("ClosedWeekdaysSet", "DatesSet", "TimeZoneSet")
LIST_EVENTS = (
    "CopyTagged",
    "Lent",
    "Renewed",
    "Returned",
    "ReturnCancelled",
    "LossConfirmed",
    "SettingsSet",
    *CALENDAR_EVENTS,
)


class TagsSince(BaseModel):
    cursor: Annotated[str, Field(pattern=r"^[0-9]{1,12}-0x[0-9a-f]{64}(-[0-9]{1,9})?$")] | None = None


class TagList(Output):
    # Begin a new list, and put it in the old one's place once there is no `more`.
    afresh: bool
    more: bool
    cursor: str
    # The copy's number, its tag, and its due day if it is on loan.
    entries: list[tuple[int, str, int | None]]
    # For a book drop: by due day, the last second at which a return is not late. Null if it takes any.
    deadlines: dict[int, int] | None


@dataclass(frozen=True)
class _Cursor:
    block: int
    hash: str
    # None once the station has had every copy.
    last_copy: int | None

    @classmethod
    def read(cls, text: str) -> "_Cursor":
        block, block_hash, *rest = text.split("-")
        return cls(int(block), block_hash, int(rest[0]) if rest else None)

    def __str__(self) -> str:
        return "-".join(str(part) for part in (self.block, self.hash, self.last_copy) if part is not None)


_TAGGED = sa.select(copies.c.id, copies.c.tag, copies.c.due_day).where(copies.c.tag.is_not(None))


class TagLists:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._deadlines: dict[int, int] = {}

    def changed(self, events: list[Event]) -> bool:
        """Whether the stations should ask again."""
        if not events or any(event.name in CALENDAR_EVENTS for event in events):
            self._deadlines = {}
        return not events or any(event.name in LIST_EVENTS for event in events)

    def since(self, station: Station, asked: TagsSince) -> TagList:
        if is_catching_up(trouble := self._library.trouble):
            # Half a read model would have the gate sound for books that are on loan.
            raise_trouble(trouble)
        with self._library.database.read() as connection:
            head = last_span(connection)
            if head is None:
                raise Starting
            known = _Cursor.read(asked.cursor) if asked.cursor else None
            changes = self._changes(connection, known, head) if known else None
            after = known.last_copy if known and changes is not None else 0
            page: list[Row] = []
            if after is not None:
                page += connection.execute(
                    _TAGGED.where(copies.c.id > after).order_by(copies.c.id).limit(PER_PAGE)
                )
            more = len(page) == PER_PAGE
            return TagList(
                afresh=changes is None,
                more=more,
                cursor=str(_Cursor(head.last_block, head.hash, page[-1].id if more else None)),
                entries=[tuple(row) for row in (*(changes or ()), *page)],
                deadlines=self._deadlines_now(connection) if station.kind == "book_drop" else None,
            )

    def _changes(self, connection: sa.Connection, known: _Cursor, head: Row) -> list[Row] | None:
        """None if the station has to start afresh."""
        if known.block > head.last_block or known.hash != self._hash_of(connection, known.block):
            return None
        later = sa.select(copy_events.c.copy_id).where(copy_events.c.id >= first_event_id(known.block + 1))
        rows = connection.execute(_TAGGED.where(copies.c.id.in_(later)).limit(PER_PAGE + 1)).all()
        return list(rows) if len(rows) <= PER_PAGE else None

    def _hash_of(self, connection: sa.Connection, number: int) -> str | None:
        if indexed := connection.scalar(sa.select(spans.c.hash).where(spans.c.last_block == number)):
            return str(indexed)
        block = self._library.ledger.rpc.block(number)
        return block.hash if block else None

    def _deadlines_now(self, connection: sa.Connection) -> dict[int, int] | None:
        ledger, known = self._library.ledger, self._deadlines
        if "stations_take_fined_returns" in abi.SETTING.names(ledger.view("get_settings")):
            return None
        due_days = set(connection.scalars(sa.select(loans.c.due_day).filter_by(returned_at=None).distinct()))
        for day in due_days - known.keys():
            first_day_late = ledger.view("next_open_day", day=day + 1)
            known[day] = self._library.clock.last_second(first_day_late - 1)
        return {day: known[day] for day in due_days}
