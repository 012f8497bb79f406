"""A table with its heading row found and its columns matched to fields."""

import re
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice
from pathlib import Path
from typing import Literal

from ...folding import fold
from ...languages.phrases import Phrase
from ...problems import BadInput, Problem
from ..options import DateOrder, DecimalMark, ImportOptions
from ..report import Tally
from . import cells, dates
from .files import kind_of, unreadable
from .grids import Grid, grids_of

HEADING_WITHIN = 50

_FOOTER = re.compile(
    r"(?i)(grand |sub)?totals?( rows| records| books)?:? ?[0-9]*|sum:?|[0-9]+ (rows|records)\b.*"
)


@dataclass(frozen=True)
class Column:
    # Other headings that mean this field, the likeliest first, between commas.
    synonyms: str = ""
    holds: Literal["text", "date", "amount"] = "text"
    required: bool = False


Columns = Mapping[str, Column]


def heading_key(heading: str) -> str:
    """Without case, accents, punctuation or a remark in brackets."""
    return re.sub(r"(?<=.)\(.*\)|[\W_]", "", fold(heading.replace("#", "no")))


@dataclass(frozen=True)
class Row:
    number: int
    table: "Table"
    cells: list[str] | Problem

    def prose(self, field: str) -> str:
        if isinstance(self.cells, Problem):
            raise self.cells
        place = self.table.places.get(field)
        text = self.cells[place] if place is not None and place < len(self.cells) else ""
        if "\ufffd" in text:
            raise BadInput(
                "damaged_text",
                "“{text}” has a character that cannot be read. Retype it, or name the encoding (--encoding).",
                text=text[:50],
            )
        return "" if text in ("NULL", "\\N", "#N/A") else cells.unguarded(text)

    def text(self, field: str) -> str:
        return cells.one_line(self.prose(field))

    def optional(self, field: str) -> str:
        return "" if cells.is_nothing(text := self.text(field)) else text

    def code(self, field: str) -> str:
        return cells.code(self.text(field), field)

    def moment(self, field: str) -> date | datetime | None:
        return dates.moment(self.text(field), self.table.date_order, field)


class Table:
    def __init__(self, path: Path, columns: Columns, options: ImportOptions, tally: Tally) -> None:
        kind = kind_of(path)
        if kind in ("marc", "marcxml"):
            raise unreadable(Phrase("This file is MARC or XML, not a table."))
        if unknown := set(options.columns.values()) - {"", *columns}:
            raise BadInput(
                "unknown_field",
                "There is no field “{field}”. The fields are: {fields}.",
                field=min(unknown),
                fields=", ".join(columns),
            )
        self._columns, self._options, self._tally = columns, options, tally
        self._meanings = {
            heading_key(name): (field, rank)
            for field, column in columns.items()
            for rank, name in enumerate([field, *filter(None, column.synonyms.split(","))])
        } | {heading_key(heading): (field, -1) for heading, field in options.columns.items()}
        grids = grids_of(path, kind, options, tally)
        self.sheets = [grid.sheet for grid in grids if grid.sheet]
        self._grid, self._heading_row, self.headings = self._find_headings(grids)
        self.sheet = self._grid.sheet
        self.places = self._match(self.headings)
        self.date_order = options.date_order
        self.decimal_mark = options.decimal_mark

    def _match(self, headings: list[str]) -> dict[str, int]:
        meant = [
            (self._meanings[key], place)
            for place, heading in enumerate(headings)
            if (key := heading_key(heading[:200])) in self._meanings
        ]
        return {field: place for (field, _), place in sorted(meant, reverse=True) if field}

    def _find_headings(self, grids: list[Grid]) -> tuple[Grid, int, list[str]]:
        """The first of the rows that name the most fields, or failing any, of the widest."""
        best: tuple[tuple[bool, int, int], Grid, int, list[str]] | None = None
        required = {field for field, column in self._columns.items() if column.required}
        for grid in grids:
            with closing(grid.lines()) as lines:
                for number, line in islice(lines, HEADING_WITHIN):
                    if isinstance(line, list) and (width := sum(bool(cell.strip()) for cell in line)):
                        named = self._match(line).keys()
                        score = (required <= named, len(named), 0 if named else width)
                        if best is None or score > best[0]:
                            best = score, grid, number, [cells.one_line(cell) for cell in line]
        if best is None:
            raise BadInput("empty_file", "This file has no rows.")
        return best[1:]

    def heading_of(self, field: str) -> str:
        return heading_key(self.headings[self.places[field]]) if field in self.places else ""

    def rows(self) -> Iterator[Row]:
        with closing(self._grid.lines()) as lines:
            for number, line in lines:
                if number <= self._heading_row:
                    continue
                if isinstance(line, Problem):
                    yield Row(number, self, line)
                elif any(cell.strip() for cell in line[len(self.headings) :]):
                    extra = Phrase(
                        "This row has more cells than there are headings. Quote cells with commas."
                    )
                    yield Row(number, self, BadInput("ragged_row", extra))
                elif self._holds_data(number, line):
                    yield Row(number, self, line)

    def _holds_data(self, number: int, line: list[str]) -> bool:
        filled = [text for cell in line if (text := cell.strip(" \t\xa0\x1a"))]
        if len(filled) == 1 and re.fullmatch("`{3}|[-=_]{3,}", filled[0]):
            return False
        if not filled or filled == [heading for heading in self.headings if heading]:
            return False
        is_total = _FOOTER.fullmatch(filled[0]) and not re.search(r"[^\W\d]", "".join(filled[1:]))
        if len(self.headings) > 1 and (is_total or (len(line) == 1 and filled[0].startswith("# "))):
            self._tally.warn(
                "“{text}” looks like a total or a note, and was left out.", number, text=filled[0]
            )
            return False
        return True

    def survey(self) -> None:
        """Reads the whole file before anything is written, to count it and to settle its conventions."""
        self._check_headings()
        held = {field: self._columns[field].holds for field in self.places}
        orders: dict[frozenset[DateOrder], tuple[int, str]] = {}
        marks: set[DecimalMark | None] = set()
        total = 0
        for row in self.rows():
            total += 1
            for field, holds in held.items():
                try:
                    text = "" if holds == "text" else row.text(field)
                except BadInput:
                    continue
                if holds == "amount":
                    marks.add(cells.decimal_mark_in(text))
                elif text and (possible := dates.possible_orders(text)):
                    orders.setdefault(frozenset(possible), (row.number, text))
        self._tally.total = total
        marks.discard(None)
        self.decimal_mark = self.decimal_mark or (marks.pop() if len(marks) == 1 else None)
        self.date_order = self.date_order or _date_order(orders)

    def _check_headings(self) -> None:
        keys = [heading_key(heading) for heading in self.headings]
        for heading in self._options.columns:
            if heading_key(heading) not in keys:
                raise BadInput("unknown_column", "The file has no column “{heading}”.", heading=heading)
        for field, column in self._columns.items():
            if column.required and field not in self.places:
                raise BadInput(
                    "missing_column",
                    "No column is headed “{field}”; the headings seem to be: {found}. Add a row of headings, "
                    "or say which column it is (--column “HEADING={field}”).",
                    field=field,
                    found=", ".join(self.headings)[:300],
                )
        unread = [
            name for place, name in enumerate(self.headings) if name and place not in self.places.values()
        ]
        if unread:
            self._tally.warn(
                "These columns were not read: {names}. To read one, match it to a field (--column).",
                names=", ".join(unread)[:1000],
            )
        if len(self.sheets) > 1:
            self._tally.warn(
                "Only the sheet “{sheet}” was read. You can choose another (--sheet).", sheet=self.sheet
            )


def _date_order(seen: dict[frozenset[DateOrder], tuple[int, str]]) -> DateOrder | None:
    certain = [order for order in DateOrder if frozenset({order}) in seen]
    either = seen.get(frozenset(DateOrder))
    if len(certain) == 1 or not seen:
        return next(iter(certain), None)
    row, text = either or max(seen.values())
    raise BadInput(
        "ambiguous_date",
        "Row {row} has the date {text}, and the file does not show whether days or months come first. "
        "Name the date order (--date-order dmy or --date-order mdy).",
        row=row,
        text=text,
    )
