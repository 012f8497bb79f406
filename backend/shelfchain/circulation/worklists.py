"""What staff have to follow up: uncollected copies, transits, claimed returns and losses."""

from datetime import date, datetime

import sqlalchemy as sa

from ..catalogue.browsing import BookBrief, briefs
from ..catalogue.tables import copies
from ..clock import DAY, day_date, instant
from ..library import Library
from ..policies.choices import Choice
from ..shapes import Output, Page
from .history import Loss, loss_of
from .names import Borrower, borrowers, branches_by_id
from .queues import AtBranch, Hold, holds_by_id
from .tables import holds, loans, transits

# Clearing a copy that stays at its branch leaves no event, so the list forgets it after this long.
CLEARING_SECONDS = 7 * DAY


class Uncollected(Output):
    # The hold that has ended.
    hold: Hold
    # Where the copy belongs now.
    status: str


class Transit(Output):
    barcode: str
    book: BookBrief
    origin: Choice
    destination: Choice
    sent_at: datetime
    hold: Hold | None


class Case(Output):
    """A loan whose copy nobody has seen."""

    borrow_id: int
    barcode: str
    book: BookBrief
    # The copy's own branch.
    branch: Choice
    borrower: Borrower | None
    due_day: date
    claimed_at: datetime | None
    loss: Loss | None


def to_clear(library: Library, wanted: AtBranch) -> Page[Uncollected]:
    """Copies left on the hold shelf by holds that ended in the last week, the latest first."""
    lent_since = sa.exists().where(loans.c.copy_id == holds.c.copy_id, loans.c.lent_at >= holds.c.ended_at)
    query = (
        sa.select(holds.c.id, copies.c.status)
        .join_from(holds, copies, copies.c.id == holds.c.copy_id)
        .where(holds.c.ready_at.is_not(None), ~lent_since)
        .where(holds.c.ended_at >= library.clock.now() - CLEARING_SECONDS)
        .order_by(holds.c.ended_at.desc(), holds.c.id)
    )
    if wanted.branch_id:
        query = query.where(holds.c.branch_id == wanted.branch_id)
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        ended = holds_by_id(connection, [row.id for row in rows])
    return Page([Uncollected(hold=ended[row.id], status=row.status) for row in rows], total)


def in_transit(library: Library, wanted: AtBranch) -> Page[Transit]:
    """To or from the branch, the longest on its way first."""
    query = (
        sa.select(transits, copies.c.barcode, copies.c.title_id)
        # Outer, so that SQLite starts from the few transits and not from all the copies.
        .outerjoin_from(transits, copies, copies.c.id == transits.c.copy_id)
        .order_by(transits.c.sent_at, transits.c.copy_id)
    )
    if wanted.branch_id:
        query = query.where(
            (transits.c.origin == wanted.branch_id) | (transits.c.destination == wanted.branch_id)
        )
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        books = briefs(connection, [row.title_id for row in rows])
        for_holds = holds_by_id(connection, [row.hold_id for row in rows if row.hold_id])
        branches = branches_by_id(connection)
    return Page(
        [
            Transit(
                barcode=row.barcode,
                book=books[row.title_id],
                origin=branches[row.origin],
                destination=branches[row.destination],
                sent_at=instant(row.sent_at),
                hold=for_holds.get(row.hold_id),
            )
            for row in rows
        ],
        total,
    )


def _cases(
    library: Library, wanted: AtBranch, since: sa.ColumnElement[int], *where: sa.ColumnElement[bool]
) -> Page[Case]:
    query = (
        sa.select(loans, copies.c.barcode, copies.c.branch_id)
        .join_from(loans, copies, copies.c.id == loans.c.copy_id)
        .where(since.is_not(None), *where)
        .order_by(since, loans.c.id)
    )
    if wanted.branch_id:
        query = query.where(copies.c.branch_id == wanted.branch_id)
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        books = briefs(connection, [row.title_id for row in rows])
        names = borrowers(connection, [row.patron for row in rows])
        branches = branches_by_id(connection)
    return Page(
        [
            Case(
                borrow_id=row.id,
                barcode=row.barcode,
                book=books[row.title_id],
                branch=branches[row.branch_id],
                borrower=names.get(row.patron),
                due_day=day_date(row.due_day),
                claimed_at=instant(row.claimed_at) if row.claimed_at else None,
                loss=loss_of(row),
            )
            for row in rows
        ],
        total,
    )


def open_claims(library: Library, wanted: AtBranch) -> Page[Case]:
    return _cases(library, wanted, loans.c.claimed_at, loans.c.returned_at.is_(None))


def loss_reports(library: Library, wanted: AtBranch) -> Page[Case]:
    return _cases(library, wanted, loans.c.reported_lost_at, loans.c.returned_at.is_(None))


def lost_copies(library: Library, wanted: AtBranch) -> Page[Case]:
    return _cases(
        library, wanted, loans.c.returned_at, loans.c.lost_fee.is_not(None), loans.c.found_at.is_(None)
    )
