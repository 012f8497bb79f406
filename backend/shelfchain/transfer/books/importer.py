"""Importing books: each entry is checked whole, matched to a title, and only its differences are sent."""

from pathlib import Path
from typing import Any

import sqlalchemy as sa

from ...catalogue.browsing import listed_title
from ...catalogue.records import Record
from ...catalogue.tables import copies, titles
from ...catalogue.titles import current_record
from ...chain import abi
from ...chain.seals import Call
from ...languages.phrases import say
from ...members.cards import check_is_no_card
from ...policies.tables import branches, copy_types
from ...problems import Problem
from ...reasons import keep_reason
from ...storage.database import Row
from ..reading import marc
from ..reading.cells import former_codes
from ..reading.files import kind_of
from ..reading.tables import Table
from ..report import Outcome, Verdict
from ..run import Chooser, Run
from .entries import Entry
from .from_marc import entry_of
from .from_tables import COLUMNS, TableBooks
from .matching import Known, Marks, Matcher
from .stocking import NewTitle, Stock, Stocker

_WITH_BARCODE = (
    sa.select(copies, titles.c.title)
    .join_from(copies, titles, titles.c.id == copies.c.title_id)
    .where(copies.c.barcode == sa.bindparam("barcode"))
)
_COPIES_OF = copies.select().where(copies.c.title_id == sa.bindparam("title")).order_by(copies.c.id)
_TITLE = sa.select(titles.c.record, titles.c.status).where(titles.c.id == sa.bindparam("title"))


def import_books(run: Run, path: Path) -> None:
    if kind_of(path) not in ("marc", "marcxml"):
        table = Table(path, COLUMNS, run.options, run.tally)
        table.survey()
        rows, books = TableBooks(table, run.decimal_places, run.tally), Books(run)
        run.take_each(table.rows(), lambda row, verdict: books.take(rows.entry(row), verdict))
    else:

        def take(found: marc.Numbered, verdict: Verdict) -> Outcome:
            if isinstance(found.record, Problem):
                raise found.record
            return books.take(entry_of(found.record, found.number, run.decimal_places, run.tally), verdict)

        run.tally.total = marc.count(path, run.options, run.tally)
        books = Books(run)
        run.take_each(marc.records(path, run.options, run.tally), take)
    books.stocker.flush()
    run.conveyor.drain()


class Books:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._types = Chooser(run, copy_types)
        self._branches = Chooser(run, branches)
        with run.library.database.read() as connection:
            self._matcher = Matcher(connection, run.scratch)
            # Copies after this one are the run's own, each already spoken for by a row.
            self._last_copy = connection.scalar(sa.select(sa.func.max(copies.c.id))) or 0
        self.stocker = Stocker(run, self._matcher)

    def take(self, entry: Entry, verdict: Verdict) -> Outcome:
        record = Record.model_validate(entry.fields)
        text = record.to_ledger()
        fields = record.model_dump(include=set(entry.fields))
        stocks = [
            Stock(
                verdict,
                holding,
                self._types.choose(holding.copy_type, holding.foreign_type),
                self._branches.choose(holding.branch, lenient=True),
            )
            for holding in entry.holdings
        ]
        marks = Marks.of(fields)
        held = self._held(stocks)
        known = self._matcher.find(marks, entry.group, next((copy.title_id for copy in held.values()), None))
        for copy in held.values():
            if known is None or copy.title_id != known.title_id:
                raise Problem(
                    "barcode_taken",
                    "The barcode “{barcode}” is on a copy of “{title}”.",
                    barcode=copy.barcode,
                    title=copy.title,
                )
        if known is None:
            if self._matcher.has_isbn(marks.isbn):
                self._run.tally.warn("Another title has the ISBN {isbn} too.", verdict.row, isbn=marks.isbn)
            key = self._matcher.claim(None, marks, verdict.row, entry.group)
            self.stocker.add_title(NewTitle(key, verdict, text, entry.status or "in_circulation", [*stocks]))
            outcome: Outcome = "created"
        else:
            revised = not known.claimed_by and self._revise(known, fields, entry.status, verdict)
            if not known.claimed_by:
                self._matcher.claim(known, marks, verdict.row, entry.group)
            outcomes = {self._restock(known, stock, held) for stock in stocks}
            changed = revised or "updated" in outcomes
            outcome = "created" if "created" in outcomes else "updated" if changed else "unchanged"
        for stock in stocks:
            if stock.holding.barcode:
                self._run.note("barcode", stock.holding.barcode, verdict.row)
        return outcome

    def _held(self, stocks: list[Stock]) -> dict[str, Row]:
        """Checks the entry's barcodes, and gives the copies that already have them."""
        barcodes = [stock.holding.barcode for stock in stocks if stock.holding.barcode]
        if not barcodes:
            return {}
        if len(set(barcodes)) < len(barcodes):
            raise Problem("barcode_taken", "Two of this title's copies have the same barcode.")
        held = {}
        with self._run.library.database.read() as connection:
            for barcode in barcodes:
                self._run.check_is_first("barcode", barcode)
                check_is_no_card(connection, barcode)
                if copy := connection.execute(_WITH_BARCODE, {"barcode": barcode}).first():
                    held[barcode] = copy
        return held

    def _revise(self, known: Known, fields: dict[str, Any], status: str | None, verdict: Verdict) -> bool:
        assert known.title_id
        run, calls = self._run, []
        with run.library.database.read() as connection:
            stored = connection.execute(_TITLE, {"title": known.title_id}).one()
            # A title keeps the identifier that it came with, and headings keep the names staff gave them.
            changes = {
                name: value
                for name, value in fields.items()
                if name != "source_id" and value != stored.record.get(name)
            }
            if changes:
                old = current_record(connection, listed_title(connection, known.title_id))
                new = Record.model_validate(old.model_dump() | changes)
                on_loan = any(
                    copy.loan_id for copy in connection.execute(_COPIES_OF, {"title": known.title_id})
                )
        if changes and new.to_ledger() != old.to_ledger():
            if new.title != old.title:
                run.tally.warn("“{old}” is now titled “{new}”.", verdict.row, old=old.title, new=new.title)
            reason = abi.ZERO_HASH
            if on_loan and not run.options.dry_run:
                with run.library.database.write() as connection:
                    reason = keep_reason(connection, say("Changed by an import."))
            args = {"title_id": known.title_id, "record": new.to_ledger(), "reason": reason}
            calls.append(Call("revise_title", args, f"Import the record of “{new.title}”"))
        if status not in (None, stored.status):
            args = {"title_id": known.title_id, "status": abi.TITLE_STATUS.bits(str(status))}
            calls.append(Call("set_title_status", args, "Import a title's status"))
        for call in calls:
            run.send(verdict, call)
        return bool(calls)

    def _restock(self, known: Known, stock: Stock, held: dict[str, Row]) -> Outcome:
        holding = stock.holding
        found = [held[holding.barcode]] if holding.barcode in held else self._spare_copies(known, stock)
        changed = False
        for copy in found:
            self._run.note("copy", str(copy.id), stock.verdict.row)
            changed |= self._update_copy(copy, stock)
        if missing := holding.count - len(found):
            if known.claimed_by and not holding.barcode:
                self._run.tally.warn(
                    "This is the title of row {row} again, and adds to its copies.",
                    stock.verdict.row,
                    row=known.claimed_by,
                )
            rest = Stock(
                stock.verdict, holding.model_copy(update={"count": missing}), stock.copy_type, stock.branch
            )
            self.stocker.add_copies(known.key, known.title_id, rest)
            return "created"
        return "updated" if changed else "unchanged"

    def _spare_copies(self, known: Known, stock: Stock) -> list[Row]:
        """The title's copies that this holding stands for, among those that no earlier row did."""
        with self._run.library.database.read() as connection:
            own = connection.execute(_COPIES_OF, {"title": known.title_id}).all()
        spare = [c for c in own if c.id <= self._last_copy and not self._run.seen_in("copy", str(c.id))]
        if stock.holding.barcode:
            return [copy for copy in spare if copy.barcode in former_codes(stock.holding.barcode)][:1]
        here = [copy for copy in spare if stock.branch in (None, copy.branch_id)]
        return sorted(here, key=lambda copy: stock.copy_type not in (None, copy.copy_type))[
            : stock.holding.count
        ]

    def _update_copy(self, copy: Row, stock: Stock) -> bool:
        old = {
            "copy_type": copy.copy_type,
            "branch": copy.branch_id,
            "price": copy.price,
            "price_note": copy.price_note,
        }
        given = (stock.copy_type, stock.branch, stock.holding.price, stock.holding.price_note)
        new = {name: old[name] if value is None else value for name, value in zip(old, given, strict=True)}
        if new != old:
            call = Call("update_copy", {"copy_id": copy.id, **new}, f"Import the copy {copy.barcode}")
            self._run.send(stock.verdict, call)
        return self.stocker.mark_copy(stock, copy.id, copy.status, copy.tag) or new != old
