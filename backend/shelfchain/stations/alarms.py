"""The log of alarms, as the ledger has it."""

from datetime import datetime

import sqlalchemy as sa

from ..catalogue.browsing import BookBrief, briefs
from ..catalogue.tables import copies
from ..chain.changes import Changes
from ..chain.events import Event, projects
from ..circulation.tables import loans
from ..clock import day_number, instant
from ..languages.phrases import say
from ..library import Library
from ..members.tables import members
from ..shapes import Day, Id, Output, Page, Paging
from .tables import alarms, stations


class AlarmFilter(Paging):
    station_id: Id | None = None
    first_day: Day | None = None
    last_day: Day | None = None


class AlarmRow(Output):
    alarm_id: int
    sounded_at: datetime
    # Later, if the gate was offline.
    reported_at: datetime
    station_id: int | None
    gate: str
    barcode: str
    book: BookBrief
    # A false alarm: the gate had not heard of the loan.
    was_on_loan: bool
    tx_hash: str


@projects("AlarmRaised")
def alarm_raised(changes: Changes, event: Event) -> None:
    changes.add(
        alarms,
        id=event.id,
        gate=event["gate"],
        copy_id=event["copy"],
        sounded_at=event["sounded_at"],
        reported_at=event.at,
        tx_hash=event.tx_hash,
    )


_WAS_ON_LOAN = sa.exists().where(
    loans.c.copy_id == alarms.c.copy_id,
    loans.c.lent_at < alarms.c.sounded_at,
    loans.c.returned_at.is_(None) | (loans.c.returned_at > alarms.c.sounded_at),
)
_ALARMS = (
    sa.select(
        alarms,
        copies.c.barcode,
        copies.c.title_id,
        stations.c.id.label("station_id"),
        stations.c.name,
        _WAS_ON_LOAN.label("was_on_loan"),
    )
    .join_from(alarms, copies, copies.c.id == alarms.c.copy_id)
    .join(members, members.c.number == alarms.c.gate)
    .outerjoin(stations, stations.c.first_address == members.c.first_address)
    .order_by(alarms.c.sounded_at.desc(), alarms.c.id.desc())
)


def list_alarms(library: Library, wanted: AlarmFilter) -> Page[AlarmRow]:
    query, clock = _ALARMS, library.clock
    if wanted.station_id:
        query = query.where(stations.c.id == wanted.station_id)
    if wanted.first_day:
        query = query.where(alarms.c.sounded_at >= clock.first_second(day_number(wanted.first_day)))
    if wanted.last_day:
        query = query.where(alarms.c.sounded_at <= clock.last_second(day_number(wanted.last_day)))
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        books = briefs(connection, {row.title_id for row in rows})
    listed = [
        AlarmRow(
            alarm_id=row.id,
            sounded_at=instant(row.sounded_at),
            reported_at=instant(row.reported_at),
            station_id=row.station_id,
            # A gate can also be appointed by a direct call, and then has no name here.
            gate=row.name or say("Member {number}", number=row.gate),
            barcode=row.barcode,
            book=books[row.title_id],
            was_on_loan=row.was_on_loan,
            tx_hash=row.tx_hash,
        )
        for row in rows
    ]
    return Page(listed, total)
