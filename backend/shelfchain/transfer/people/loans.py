"""Importing open loans, with their original dates. A loan is recognised by its copy, patron and day."""

from datetime import date, datetime, time
from pathlib import Path

import sqlalchemy as sa

from ...catalogue.tables import copies
from ...chain.seals import Call
from ...circulation.tables import loans
from ...clock import FIRST_DAY, LAST_DAY, day_date, day_number
from ...members.accounts import PEOPLE, username_key
from ...members.patrons import patron_number
from ...members.tables import accounts
from ...problems import BadInput, NotFound, Problem
from ...storage.database import Row as Found
from ..reading import cells
from ..reading.field_names import field_name
from ..reading.tables import Column, Row, Table
from ..report import Outcome, Verdict
from ..run import Run
from .patrons import CARD_HEADINGS, MEMBER_HEADINGS, local_day

COLUMNS = {
    "card": Column(f"{CARD_HEADINGS},{MEMBER_HEADINGS},patron,borrower"),
    "username": Column("userid,login,user"),
    "barcode": Column("item barcode,copy barcode,book barcode,accession number,item,copy", required=True),
    "lent_at": Column(
        "lent on,lent,date lent,issuedate,issued,issued on,date issued,borrow date,borrowed,borrowed on,"
        "borrowed at,date borrowed,checkout date,checked out,checked out on,checkout,loan date,loaned,"
        "date out,start date",
        "date",
        required=True,
    ),
    "due_day": Column("due date,date due,due,due on,due at,due back,return by", "date", required=True),
    "renewals": Column("renewals count,renewal count,times renewed,renewed"),
    "returned_at": Column("return date,returned,returned on,date returned,checkin date", "date"),
}


def import_loans(run: Run, path: Path) -> None:
    table = Table(path, COLUMNS, run.options, run.tally)
    if "barcode" in table.places and not table.places.keys() & {"card", "username"}:
        raise BadInput(
            "missing_column",
            "No column is headed “card” or “username”. Say which one names the patron "
            "(--column “HEADING=card”).",
        )
    table.survey()
    run.take_each(table.rows(), Loans(run).take)


class Loans:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._clock = run.library.clock

    def take(self, row: Row, verdict: Verdict) -> Outcome:
        run = self._run
        if row.moment("returned_at"):
            run.tally.warn(
                "Loans with a date of return are over. They were left out, and count as unchanged."
            )
            return "unchanged"
        lent_at = self._instant(self._date(row, "lent_at"))
        due_day = day_number(local_day(self._date(row, "due_day"), self._clock))
        renewals = cells.whole_number(row.text("renewals"), "renewals") or 0
        with run.library.database.read() as connection:
            copy = self._coded(connection, row, "barcode", copies.select(), copies.c.barcode)
            patron = patron_number(self._patron(connection, row))
            own = connection.execute(
                loans.select().where(loans.c.copy_id == copy.id, loans.c.patron == patron)
            )
            # A returned loan counts too: running an old file again must not lend the copy anew.
            same = [loan for loan in own if self._clock.day_of(loan.lent_at) == self._clock.day_of(lent_at)]
        run.check_is_first("barcode", copy.barcode)
        if same:
            run.note("barcode", copy.barcode, row.number)
            if same[-1].returned_at is None and same[-1].due_day != due_day:
                due = day_date(same[-1].due_day)
                run.tally.warn("This loan is already here, and stays due on {due}.", row.number, due=due)
            return "unchanged"
        args = {"patron": patron, "copy_id": copy.id, "lent_at": lent_at, "due_day": due_day}
        call = Call("migrate_loan", args | {"renewals": renewals}, f"Carry over the loan of {copy.barcode}")
        if run.options.dry_run:
            run.library.ledger.check(call, run.actor.address, self._clock.now())
        run.send(verdict, call)
        run.note("barcode", copy.barcode, row.number)
        return "created"

    def _date(self, row: Row, field: str) -> date | datetime:
        when = row.moment(field)
        if when is None:
            raise BadInput("date_required", "The {field} is missing.", field=field_name(field))
        if not FIRST_DAY <= local_day(when, self._clock) <= LAST_DAY:
            raise BadInput(
                "bad_date", "The {field} {when} is too far from today.", field=field_name(field), when=when
            )
        return when

    def _instant(self, when: date | datetime) -> int:
        if isinstance(when, datetime):
            return int(when.replace(tzinfo=when.tzinfo or self._clock.zone).timestamp())
        # Noon is the same date in most time zones, but today's may be yet to come.
        noon = int(datetime.combine(when, time(12), self._clock.zone).timestamp())
        return min(noon, self._clock.now()) if day_number(when) == self._clock.today() else noon

    def _patron(self, connection: sa.Connection, row: Row) -> Found:
        if row.code("card") or not (username := row.text("username")):
            return self._coded(connection, row, "card", PEOPLE, accounts.c.card)
        found = connection.execute(PEOPLE.where(accounts.c.username_key == username_key(username))).first()
        if found is None:
            raise _unknown("username", username)
        return found

    def _coded(
        self,
        connection: sa.Connection,
        row: Row,
        field: str,
        query: sa.Select[*tuple[object, ...]],
        column: sa.Column[str],
    ) -> Found:
        """The one row with this barcode or card, even if a spreadsheet took it for a number."""
        if not (code := row.code(field)):
            raise BadInput("code_required", "The {field} is missing.", field=field_name(field))
        if found := connection.execute(query.where(column == code)).first():
            return found
        restored = connection.execute(query.where(column.in_(cells.former_codes(code)))).all()
        if len(restored) != 1:
            raise _unknown(field, code)
        whole = getattr(restored[0], field)
        self._run.tally.warn(
            "The {field} {code} was taken for {whole}.",
            row.number,
            field=field_name(field),
            code=code,
            whole=whole,
        )
        return restored[0]


def _unknown(field: str, code: str) -> Problem:
    return NotFound(
        "unknown_code",
        "The {field} “{code}” is not in this library. Import books and patrons before loans.",
        field=field_name(field),
        code=code[:50],
    )
