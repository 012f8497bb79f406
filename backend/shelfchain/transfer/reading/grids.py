"""Delimited text, workbooks and JSON, each as a stream of numbered rows of text."""

import csv
import json
import re
import warnings
import zipfile
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime, time
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from ...languages.phrases import Phrase
from ...problems import BadInput, Problem
from ..options import MAX_FILE_BYTES, ImportOptions
from ..report import Tally
from .cells import as_text, guarded
from .encodings import encoding_of
from .files import Kind, too_large, unreadable

MAX_LINE = 2**20
# A workbook's parts other than its sheets are held in memory.
MAX_WORKBOOK_PART = 64 * 2**20
MAX_SHEET_ROWS = 2**20
MAX_COLUMNS = 500
USUAL_WIDTH_WITHIN = 50

# A row that cannot be split into cells is its problem.
Lines = Generator[tuple[int, list[str] | Problem], None, None]


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one delimiter."""

    lines: Callable[[], Lines]
    sheet: str | None = None


def grids_of(path: Path, kind: Kind, options: ImportOptions, tally: Tally) -> list[Grid]:
    if kind == "xlsx":
        with _workbook(path) as workbook:
            names = [sheet.title for sheet in workbook.worksheets]
        if options.sheet and options.sheet not in names:
            raise BadInput(
                "unknown_sheet",
                "There is no sheet “{sheet}”. The workbook has: {names}.",
                sheet=options.sheet,
                names=", ".join(names),
            )
        return [Grid(partial(_sheet, path, name), name) for name in names if options.sheet in (None, name)]
    encoding = encoding_of(path, options.encoding, tally)
    opened = partial(path.open, encoding=encoding, errors="replace", newline="")
    if kind == "json":
        return [Grid(partial(_json, opened))]
    return [Grid(partial(_delimited, opened, delimiter)) for delimiter in ",;\t|"]


def _delimited(opened: Callable[[], TextIO], delimiter: str) -> Lines:
    ahead: deque[str] = deque()
    taken: list[str] = []

    def feed(file: TextIO) -> Iterator[str]:
        while line := ahead.popleft() if ahead else file.readline(MAX_LINE).lstrip("\ufeff"):
            if len(line) >= MAX_LINE - 1:
                raise too_large(Phrase("A line is over the limit of {limit} MB."), MAX_LINE)
            taken.append(line)
            yield line

    number, width = 0, 1
    widths: Counter[int] = Counter()
    with opened() as file:
        while True:
            try:
                for cells in csv.reader(feed(file), delimiter=delimiter, strict=True, skipinitialspace=True):
                    number += 1
                    if len(cells) > 1 and number < USUAL_WIDTH_WITHIN:
                        widths[len(cells)] += 1
                        width = widths.most_common(1)[0][0]
                    # Two stray quotes would otherwise swallow the rows between them.
                    if width > 1 and _has_swallowed_rows(taken, delimiter, width):
                        number -= 1
                        raise csv.Error
                    taken.clear()
                    yield number, cells
                return
            except csv.Error:
                number += 1
                ahead.extendleft(reversed(taken[1:]))
                yield number, _loosely(taken[0], delimiter, width)
                taken.clear()


def _has_swallowed_rows(lines: list[str], delimiter: str, width: int) -> bool:
    return (
        len(lines) > 1
        and lines[0].count('"') == 1
        and all(line.count(delimiter) == width - 1 for line in lines)
    )


def _loosely(line: str, delimiter: str, width: int) -> list[str] | Problem:
    """A line whose quotes break the rules, as those of programs that never escape them do."""
    cells = re.findall(
        rf'(?:^|[{delimiter}])(?: *"((?:[^"]|"")*)" *(?=[{delimiter}]|$)|([^{delimiter}]*))',
        line.rstrip("\r\n"),
    )
    if len(cells) == width and line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
        return [quoted.replace('""', '"') or bare for quoted, bare in cells]
    return BadInput("broken_row", "A quotation mark is not closed, or a cell is over 128 KB long.")


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    # It takes a fifth of a second to import, which every start of the server would pay.
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
            raise too_large(
                Phrase("Unpacked, this workbook is over the limit of {limit} MB."), MAX_FILE_BYTES
            )
        if sum(part.file_size for part in parts if "/worksheets/" not in part.filename) > MAX_WORKBOOK_PART:
            raise too_large(
                Phrase("The text of this workbook is over the limit of {limit} MB."), MAX_WORKBOOK_PART
            )
        if any(part.file_size > max(2**20, 200 * part.compress_size) for part in parts):
            raise unreadable(Phrase("This file is packed over 200 times smaller, as no real workbook is."))
        with path.open("rb") as file:
            # openpyxl warns of styles and extensions, none of which are read here.
            warnings.filterwarnings("ignore", module="openpyxl")
            with closing(openpyxl.load_workbook(file, True, data_only=True, keep_links=False)) as workbook:
                yield workbook
    except Problem:
        raise
    except Exception as error:
        # openpyxl lets through whatever its zip and XML parsers raise.
        raise unreadable(Phrase("This file is not an xlsx workbook, or is a damaged one.")) from error


def _sheet(path: Path, name: str) -> Lines:
    with _workbook(path) as workbook:
        # Some programs record a wrong size, which would cut the sheet short.
        workbook[name].reset_dimensions()
        rows = workbook[name].iter_rows()
        for number, cells in zip(range(1, MAX_SHEET_ROWS + 1), rows, strict=False):
            yield number, [_shown(cell) for cell in cells[:MAX_COLUMNS]]


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.time() == time.min:
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if abs(value) >= 1e15:
        # A spreadsheet keeps 15 digits.
        return f"{value:.14e}"
    if value == int(value):
        return str(int(value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)
    return f"{value:.15g}"


def _objects(opened: Callable[[], TextIO]) -> Iterator[dict[str, Any]]:
    """The objects of a JSON list, or of JSON Lines."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str)
    between = re.compile(r"[\s,\[\]\ufeff]+")
    with opened() as file:
        text, place = "", 0
        while True:
            if gap := between.match(text, place):
                place = gap.end()
            try:
                found, place = decoder.raw_decode(text, place)
            except (ValueError, RecursionError):
                more = file.read(1 << 16)
                if not more and place == len(text):
                    return
                found = None
                if more and len(text) - place < MAX_LINE:
                    text, place = text[place:] + more, 0
                    continue
            if not isinstance(found, dict):
                raise unreadable(Phrase("This file is not a sound JSON list of objects under 1 MB each."))
            yield found


def _json(opened: Callable[[], TextIO]) -> Lines:
    names: dict[str, None] = {}
    for found in _objects(opened):
        names |= dict.fromkeys(found)
        if len(names) > MAX_COLUMNS:
            raise unreadable(Phrase("This file is JSON with over {most} different keys.", most=MAX_COLUMNS))
    yield 0, list(names)
    for number, found in enumerate(_objects(opened), 1):
        # No spreadsheet has touched this text, so an apostrophe in it is its own.
        yield number, [guarded(as_text(found.get(name))) for name in names]
