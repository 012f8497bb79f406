"""What has already happened at a station. Each report is taken once, with its true time, and never lost."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal

import sqlalchemy as sa
from pydantic import Field

from ..catalogue.copies import find_copies
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..circulation.baskets import PER_ACTION
from ..circulation.previews import Verdict, refused
from ..languages.phrases import Phrase
from ..library import Library
from ..problems import Problem
from ..shapes import Input, Name
from ..storage.outages import raise_trouble
from ..submissions import Ticket, answers, submit
from .roster import Station
from .self_service import returning
from .tables import reports

MAX_TAGS = 500
# A return this fresh goes undated, so that a second between two clocks cannot have it refused.
JUST_NOW = 2

Tags = Annotated[list[Name], Field(max_length=MAX_TAGS)]
ReportKey = Annotated[
    str, Field(pattern=r"^[A-Za-z0-9_-]{1,64}$", description="Unique at this station. A repeat does nothing.")
]
ReportKind = Literal["return", "alarm", "loan", "renewal", "payment", "cancelled_loan", "cancelled_return"]


class StationReport(Input):
    key: ReportKey
    kind: Literal["return", "alarm"]
    at: int = Field(ge=1, lt=2**34, description="When it happened, in Unix seconds by the library's clock")
    items: Annotated[Tags, Field(min_length=1)]


@dataclass(frozen=True)
class Deed:
    """A report as it is kept. The fields are those of its table."""

    key: str
    kind: ReportKind
    at: int
    items: list[str]
    account_id: int | None = None
    card: str | None = None
    tendered: str | None = None


def objection(submission: Submission) -> Problem | None:
    """Why the ledger did not take a report."""
    if early := submission.context["objection"]:
        return Problem(early["name"], Phrase.restored(early))
    return next((result.reverted.problem for result in submission.results or () if result.reverted), None)


def _flag(connection: sa.Connection, context: dict[str, Any]) -> None:
    connection.execute(reports.update().filter_by(**context["report"]), {"conflict": True})


@answers("station_report", undo=_flag, despite_trouble=True)
def _received(_library: Library, submission: Submission) -> Verdict:
    problem = objection(submission)
    return refused(Verdict, problem) if problem else Verdict(ok=True)


def _alarm_calls(copy_ids: list[int], at: int) -> list[Call]:
    parts = (copy_ids[start : start + PER_ACTION] for start in range(0, len(copy_ids), PER_ACTION))
    return [Call("report_alarm", {"copy_ids": part, "sounded_at": at}, "Report an alarm") for part in parts]


def _return_calls(connection: sa.Connection, station: Station, items: list[str], dated: int) -> list[Call]:
    # One action each, so that any refusal is a whole action's and flags the report.
    return [
        call for item in items for call in returning(connection, station, [item], dated).calls(connection)
    ]


def earlier_ticket(connection: sa.Connection, station: Station, key: str) -> Ticket[Verdict] | None:
    found = connection.scalar(sa.select(reports.c.submission_id).filter_by(station_id=station.id, key=key))
    return Ticket(found) if found else None


def send(
    library: Library,
    connection: sa.Connection,
    station: Station,
    calls: Sequence[Call],
    key: str | None = None,
    problem: Problem | None = None,
) -> Ticket[Verdict]:
    """Queues calls even while the ledger is down. A refusal flags any report that has this key."""
    early = problem and {"name": problem.name, **problem.phrase.stored()}
    report = {"station_id": station.id, "key": key}
    return submit(library, connection, station.actor, _received, calls, report=report, objection=early)


def keep(
    connection: sa.Connection, station: Station, deed: Deed, submission_id: str, conflict: bool = False
) -> None:
    row = {"station_id": station.id, "submission_id": submission_id, "conflict": conflict}
    connection.execute(reports.insert(), asdict(deed) | row)


def hand_in(
    library: Library,
    connection: sa.Connection,
    station: Station,
    deed: Deed,
    calls: Sequence[Call],
    problem: Problem | None,
) -> Ticket[Verdict]:
    """`problem` is why all or part of it could not even be put to the ledger."""
    if ticket := earlier_ticket(connection, station, deed.key):
        return ticket
    ticket = send(library, connection, station, calls, deed.key, problem)
    keep(connection, station, deed, ticket.id, problem is not None)
    return ticket


def receive(library: Library, station: Station, report: StationReport) -> Ticket[Verdict]:
    """Once this returns, the station may forget the report."""
    now = library.clock.now()
    at = min(report.at, now)
    with library.database.write() as connection:
        if ticket := earlier_ticket(connection, station, report.key):
            return ticket
        # These stations have a disk, and would rather be told to try again.
        raise_trouble(library.trouble)
        found = find_copies(connection, report.items)
        unknown = refusal("unknown_copy") if any(item not in found for item in report.items) else None
        if report.kind == "alarm":
            calls = _alarm_calls(sorted({copy.id for copy in found.values()}), at)
        else:
            calls = _return_calls(connection, station, list(found), at if now - at > JUST_NOW else 0)
        deed = Deed(report.key, report.kind, at, report.items)
        return hand_in(library, connection, station, deed, calls, unknown)
