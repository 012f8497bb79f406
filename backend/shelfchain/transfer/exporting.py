"""Exporting, as a stream of text that imports again. The same ledger always gives the same text."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence

from ..library import Library
from ..money import decimal_places
from ..problems import BadInput
from .books.rows import HEADINGS, book_rows
from .books.to_marc import marcxml
from .options import Format, Subject
from .people.rows import LOAN_HEADINGS, PATRON_HEADINGS, loan_rows, patron_rows
from .reading.cells import Cell, as_text, guarded


def export(library: Library, subject: Subject, form: Format, history: bool = False) -> Iterator[str]:
    """`history` adds the loans that have ended."""
    if form == Format.MARCXML and subject != Subject.BOOKS:
        raise BadInput("bad_format", "MARCXML holds books only. Choose csv or json.")
    return _text(library, subject, form, history)


def _text(library: Library, subject: Subject, form: Format, history: bool) -> Iterator[str]:
    places = decimal_places(library.settings.currency)
    with library.database.read() as connection:
        if form == Format.MARCXML:
            yield from marcxml(connection, places)
            return
        tables: dict[Subject, tuple[Sequence[str], Iterable[dict[str, Cell]]]] = {
            Subject.BOOKS: (HEADINGS, book_rows(connection, places)),
            Subject.PATRONS: (PATRON_HEADINGS, patron_rows(connection, places)),
            Subject.LOANS: (LOAN_HEADINGS, loan_rows(connection, places, history)),
        }
        yield from (csv_text if form == Format.CSV else _json)(*tables[subject])


def _csv_line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    # All quoted, or a spreadsheet that splits at semicolons could start a formula within a cell.
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(cells)
    return line.getvalue()


def csv_text(headings: Sequence[str], rows: Iterable[dict[str, Cell]]) -> Iterator[str]:
    yield ",".join(headings) + "\r\n"
    for row in rows:
        yield _csv_line(guarded(as_text(row.get(heading))) for heading in headings)


def _json(headings: Sequence[str], rows: Iterable[dict[str, Cell]]) -> Iterator[str]:
    yield "["
    for place, row in enumerate(rows):
        yield (",\n" if place else "\n") + json.dumps({h: row.get(h) for h in headings}, ensure_ascii=False)
    yield "\n]\n"
