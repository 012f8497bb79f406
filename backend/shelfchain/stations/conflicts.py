"""What a station did and the ledger would not take. Each stays until a member of staff resolves it."""

from datetime import datetime

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor
from ..catalogue.copies import Copy, described_copies, find_copies
from ..catalogue.tables import copies
from ..circulation.names import Borrower
from ..clock import instant
from ..languages.phrases import Phrase
from ..library import Library
from ..members.accounts import name_of, person
from ..members.tables import accounts
from ..problems import NotFound, Problem
from ..shapes import Input, Output, Page, Paging, Reason
from ..storage.database import Row
from .reports import ReportKind, objection
from .tables import reports, stations

# The ledger's own sentences are meant for whoever stands at the machine.
ADVICE = {
    "not_on_loan": Phrase(
        "The copy was no longer on loan when this arrived. Check it in to see where it goes."
    ),
    "before_loan": Phrase(
        "The copy has been lent again since. Leave that loan alone if the patron has the copy."
    ),
    "fine_due": Phrase("This return owes a fine, which a station may not take. Check it in, dated as shown."),
    "dated_too_early": Phrase(
        "This return is over seven days old. Check it in now; a manager can waive the excess."
    ),
    "alarm_too_old": Phrase("This alarm is over seven days old, so it is kept here and not on the ledger."),
    "unknown_copy": Phrase("No copy has this tag any more. Find the book, and look it up by its barcode."),
    "unknown_card": Phrase("No patron has this card. Find out whose it is, and record this at the desk."),
    "already_on_loan": Phrase(
        "The copy was still on loan when this arrived. Check it in, then lend it at the desk."
    ),
    "overtaken": Phrase("The copy has been returned since, so this loan is over. Nothing need be done."),
    "offline_too_old": Phrase("This is over seven days old. If it still holds, record it at the desk."),
    "copy_lost": Phrase("This copy was billed as lost. Check it in at the desk, which credits the lost fee."),
}
# These say what to do whatever the ledger's reason was, and follow it.
ADVICE_BY_KIND = {
    "loan": Phrase("The patron has the copy. Lend it at the desk, or ask for it back."),
    "renewal": Phrase("The patron believes that it is renewed. Tell them, or renew it at the desk."),
    "payment": Phrase(
        "The machine may have kept the money. Record what is owed at the desk, and repay the rest."
    ),
    "cancelled_loan": Phrase("The patron may not have the copy. If you find it, check it in."),
    "cancelled_return": Phrase("The patron may still have the copy. Lend it to them again at the desk."),
}


class ConflictFilter(Paging):
    resolved: bool = False


class Resolution(Input):
    note: Reason = Field("", description="What was done about it")


class Conflict(Output):
    conflict_id: int
    kind: ReportKind
    station_id: int
    station_name: str
    branch_id: int
    # When it happened at the station.
    at: datetime
    items: list[str]
    copies: list[Copy]
    # Whose loan or payment it was; or the card, if that is no patron's.
    patron: Borrower | None
    card: str | None
    # A payment's amount, as the machine wrote it.
    tendered: str | None
    error: str
    message: str
    resolved_at: datetime | None
    resolved_by: str | None
    note: str | None


def _conflict(library: Library, connection: sa.Connection, row: Row) -> Conflict:
    submission = library.outbox.submission(row.submission_id)
    problem = (submission and objection(submission)) or Problem("refused", "The ledger refused this.")
    items = row._mapping["items"]
    found = [copy.id for copy in find_copies(connection, items).values()]
    account = person(connection, row.account_id) if row.account_id else None
    reason = (
        f"{problem.message} {ADVICE_BY_KIND[row.kind]}" if row.kind in ADVICE_BY_KIND else problem.message
    )
    return Conflict(
        conflict_id=row.id,
        kind=row.kind,
        station_id=row.station_id,
        station_name=row.name,
        branch_id=row.branch_id,
        at=instant(row.at),
        items=items,
        copies=described_copies(connection, copies.c.id.in_(found)),
        patron=Borrower(user_id=account.id, name=name_of(account)) if account else None,
        card=row.card,
        tendered=row.tendered,
        error=problem.name,
        message=str(ADVICE.get(problem.name, reason)),
        resolved_at=instant(row.resolved_at) if row.resolved_at else None,
        resolved_by=row.username,
        note=row.note,
    )


def list_conflicts(library: Library, wanted: ConflictFilter) -> Page[Conflict]:
    query = (
        sa.select(reports, stations.c.name, stations.c.branch_id, accounts.c.username)
        .join_from(reports, stations)
        .outerjoin(accounts, accounts.c.id == reports.c.resolved_by)
        .where(reports.c.conflict, reports.c.resolved_at.is_not(None) == wanted.resolved)
        .order_by(reports.c.id.desc() if wanted.resolved else reports.c.id)
    )
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        return Page([_conflict(library, connection, row) for row in rows], total)


def resolve(library: Library, actor: Actor, conflict_id: int, resolution: Resolution) -> None:
    still_open = reports.update().filter_by(id=conflict_id, conflict=True, resolved_at=None)
    values = {"resolved_at": library.clock.now(), "resolved_by": actor.account_id, "note": resolution.note}
    with library.database.write() as connection:
        if not connection.execute(still_open, values).rowcount:
            raise NotFound("unknown_conflict", "There is no such conflict, or it has been resolved already.")
