"""Finding events, and dressing them for whoever asks."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Annotated, Any, get_args

import sqlalchemy as sa
from pydantic import AfterValidator, BaseModel, Field

from ..actors import Actor
from ..chain.events import INDEX_BITS, first_event_id
from ..chain.tables import events
from ..clock import day_number, instant
from ..languages.phrases import Phrase
from ..library import Library
from ..shapes import Day, Id, Output, Page, Paging
from ..storage.database import Row
from .labels import Labels, Thing, key, labels_for, reasons_for
from .projection import View
from .tables import event_index
from .vocabulary import NAMED, vocabulary

MAX_BLOCK = 2**42
# JSON readers round numbers from here on.
INEXACT = 2**53
BATCH = 1_000

BlockNumber = Annotated[int, Field(ge=0, lt=MAX_BLOCK)]


def _is_an_event(name: str) -> str:
    if name not in vocabulary().kinds:
        raise ValueError(Phrase("must be the ledger's name for an event, such as Lent"))
    return name


class EventFilter(BaseModel):
    copy_id: Id | None = None
    book_id: Id | None = None
    member: Id | None = Field(None, description="The number of the member whom it is about")
    by: Id | None = Field(None, description="The number of the member who did it")
    view: View | None = None
    event: Annotated[str, AfterValidator(_is_an_event)] | None = None
    block: BlockNumber | None = None
    first_day: Day | None = None
    last_day: Day | None = None


class EventQuery(EventFilter, Paging):
    pass


class LedgerEntry(Output):
    event_id: int
    block: int
    tx_hash: str
    event: str
    at: datetime
    # Null for the contract's own events, such as an upgrade.
    by: int | None
    # As on the ledger. A number too large for JSON is written as text.
    args: dict[str, Any]
    # What it is about, which its arguments may leave unsaid.
    member: int | None
    copy_id: int | None
    book_id: int | None
    view: View | None
    labels: Labels
    # For staff.
    reason: str | None


def _things(row: Row) -> list[Thing]:
    kinds = vocabulary().kinds[row.name]
    own = [(kinds[name], value) for name, value in row.args.items() if kinds[name] in NAMED]
    about = [("member", row.actor), ("member", row.member), ("copy", row.copy_id), ("title", row.title_id)]
    return own + [(kind, number) for kind, number in about if number]


def _exact(value: object) -> object:
    return str(value) if isinstance(value, int) and value >= INEXACT else value


def entries_where(
    connection: sa.Connection, viewer: Actor | None, *where: sa.ColumnElement[bool]
) -> list[LedgerEntry]:
    """In the ledger's order."""
    about = (event_index.c[name] for name in ("member", "copy_id", "title_id", "view"))
    filed = sa.select(events, *about).outerjoin_from(events, event_index, event_index.c.id == events.c.id)
    rows = connection.execute(filed.where(*where).order_by(events.c.id)).all()
    things = [_things(row) for row in rows]
    labels = labels_for(connection, viewer, (thing for own in things for thing in own))
    reasons = reasons_for(connection, viewer, {row.args["reason"] for row in rows if "reason" in row.args})
    return [
        LedgerEntry(
            event_id=row.id,
            block=row.id >> INDEX_BITS,
            tx_hash=row.tx_hash,
            event=row.name,
            at=instant(row.at),
            by=row.actor,
            args={name: _exact(value) for name, value in row.args.items()},
            member=row.member,
            copy_id=row.copy_id,
            book_id=row.title_id,
            view=row.view,
            labels={name: labels[name] for thing in own if (name := key(*thing)) in labels},
            reason=reasons.get(row.args.get("reason")),
        )
        for row, own in zip(rows, things, strict=True)
    ]


def in_block(identity: sa.Column[int], block: int) -> sa.ColumnElement[bool]:
    return identity.between(first_event_id(block), first_event_id(block + 1) - 1)


def _unindexed(column: sa.Column[Any]) -> sa.ColumnElement[Any]:
    """The same value, in a form for which no planner can choose the column's index."""
    return column + ("" if isinstance(column.type, sa.String) else 0)


def _in_days(
    library: Library, connection: sa.Connection, wanted: EventFilter
) -> list[sa.ColumnElement[bool]]:
    """Time and the ledger's order nearly agree, so days become a range of ids, which every index can use."""
    index = event_index.c
    first = library.clock.first_second(day_number(wanted.first_day)) if wanted.first_day else 0
    last = library.clock.last_second(day_number(wanted.last_day)) if wanted.last_day else INEXACT
    ends = sa.select(sa.func.min(_unindexed(index.id)), sa.func.max(_unindexed(index.id)))
    lowest, highest = connection.execute(ends.where(index.at.between(first, last))).one()
    return [index.id.between(lowest or 0, highest or 0), _unindexed(index.at).between(first, last)]


def _matching(
    library: Library, connection: sa.Connection, wanted: EventFilter
) -> sa.Select[*tuple[Any, ...]]:
    index = event_index.c
    # The rarest first: only its index is used.
    filters = [
        (index.copy_id, wanted.copy_id),
        (index.member, wanted.member),
        (index.title_id, wanted.book_id),
        (index.view, wanted.view),
        (index.actor, wanted.by),
        (index.name, wanted.event),
    ]
    given = [(column, value) for column, value in filters if value is not None]
    where = [
        (_unindexed(column) if place else column) == value for place, (column, value) in enumerate(given)
    ]
    if wanted.block is not None:
        where.append(in_block(index.id, wanted.block))
    if wanted.first_day or wanted.last_day:
        where += _in_days(library, connection, wanted)
    return sa.select(index.id).where(*where)


def _by_id(connection: sa.Connection, viewer: Actor | None, rows: Sequence[Row]) -> list[LedgerEntry]:
    return entries_where(connection, viewer, events.c.id.in_([row.id for row in rows]))


def find_events(library: Library, viewer: Actor | None, query: EventQuery) -> Page[LedgerEntry]:
    """The latest first."""
    with library.database.read() as connection:
        latest_first = _matching(library, connection, query).order_by(event_index.c.id.desc())
        rows, total = query.rows(connection, latest_first)
        return Page(_by_id(connection, viewer, rows)[::-1], total)


def every_event(library: Library, viewer: Actor | None, wanted: EventFilter) -> Iterator[LedgerEntry]:
    """The oldest first. No connection is held while a slow reader takes a batch."""
    with library.database.read() as connection:
        batch = _matching(library, connection, wanted).order_by(event_index.c.id).limit(BATCH)
    reached = -1
    while True:
        with library.database.read() as connection:
            rows = connection.execute(batch.where(event_index.c.id > reached)).all()
            found = _by_id(connection, viewer, rows)
        yield from found
        if len(rows) < BATCH:
            return
        reached = rows[-1].id


def view_counts(library: Library) -> dict[View, int]:
    counted = sa.select(sa.func.count()).select_from(event_index)
    with library.database.read() as connection:
        return {
            view: connection.scalar(counted.where(event_index.c.view == view)) or 0 for view in get_args(View)
        }
