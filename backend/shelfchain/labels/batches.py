"""Finding the copies that were given a new barcode, such as by an import, in lots that fit one PDF."""

from collections.abc import Iterable, Iterator

import sqlalchemy as sa
from pydantic import Field

from ..catalogue.tables import IN_STOCK, copies, titles
from ..clock import day_number
from ..library import Library
from ..members.cards import issued_barcodes
from ..shapes import Day, LongPaging, Output, Page
from .printing import MAX_PRINTED, MAX_RANGES, Numbers


class BatchFilter(LongPaging):
    first_day: Day = Field(description="Copies added on this day or later")


class LabelBatch(Output):
    copy_ids: Numbers
    count: int


def _batch(runs: list[list[int]]) -> LabelBatch:
    spelt = (f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return LabelBatch(copy_ids=",".join(spelt), count=sum(map(len, runs)))


def in_batches(numbers: Iterable[int]) -> Iterator[LabelBatch]:
    runs: list[list[int]] = []
    count = 0
    for number in numbers:
        follows = bool(runs) and runs[-1][-1] == number - 1
        if count == MAX_PRINTED or (len(runs) == MAX_RANGES and not follows):
            yield _batch(runs)
            runs, count, follows = [], 0, False
        if not follows:
            runs.append([])
        runs[-1].append(number)
        count += 1
    if runs:
        yield _batch(runs)


def list_batches(library: Library, wanted: BatchFilter) -> Page[LabelBatch]:
    """A copy that brought its own barcode has a label already, and is left out."""
    added = (
        sa.select(copies.c.id, copies.c.barcode)
        .join_from(copies, titles, titles.c.id == copies.c.title_id)
        .where(copies.c.added_at >= library.clock.first_second(day_number(wanted.first_day)), IN_STOCK)
        .order_by(copies.c.id)
    )
    with library.database.read() as connection:
        issued = issued_barcodes(connection)
        found = list(in_batches(row.id for row in connection.execute(added) if issued.fullmatch(row.barcode)))
    return Page(list(wanted.of(found)), len(found))
