"""Choosing copies and patrons, and what their labels and cards say."""

import re
from dataclasses import dataclass
from typing import Annotated

import sqlalchemy as sa
from pydantic import BaseModel, Field
from reportlab.pdfgen.canvas import Canvas

from ..catalogue.records import Record
from ..catalogue.tables import IN_STOCK, copies, titles
from ..languages.phrases import say
from ..library import Library
from ..members.accounts import name_of
from ..members.tables import accounts
from ..money import plain_amount
from ..policies.tables import copy_types
from ..problems import BadInput, NotFound
from ..shapes import Id
from ..storage.database import Row
from .barcodes import draw_barcode
from .lettering import draw_centred
from .stationery import CARDS, LABELS, Paper, Size, lay_out

MAX_PRINTED = 5_000
# So many always fit in `Numbers`, which must fit in an address.
MAX_RANGES = 190
MARGIN = 6

_RANGE = r"[0-9]{1,9}(-[0-9]{1,9})?"
Numbers = Annotated[
    str, Field(pattern=f"^{_RANGE}(,{_RANGE})*$", max_length=3_900, description="Such as 1-250,300")
]


class Printing(BaseModel):
    paper: Paper = "single"
    start: int = Field(1, ge=1, le=100, description="The first unused position on the sheet")


class LabelChoice(Printing):
    copy_ids: Numbers | None = None
    book_id: Id | None = Field(None, description="All of this title's copies")


class CardChoice(Printing):
    user_ids: Numbers


@dataclass(frozen=True)
class Pdf:
    name: str
    content: bytes


def _check_count(count: int) -> None:
    if count > MAX_PRINTED:
        raise BadInput("too_many_labels", "Print at most {most} at a time.", most=MAX_PRINTED)


def _numbers(text: str) -> list[int]:
    ends = [sorted(map(int, part.split("-"))) for part in text.split(",")]
    ranges = [range(pair[0], pair[-1] + 1) for pair in ends]
    _check_count(sum(map(len, ranges)))
    return [number for numbers in ranges for number in numbers]


def _file_name(library: Library, rows: list[Row]) -> str:
    """Copies that are alike are named by ISBN, type and price."""
    first = rows[0]
    if len({(row.title_id, row.type_name, row.price) for row in rows}) > 1:
        return "labels.pdf"
    price = plain_amount(first.price, library.settings.currency) if first.price else "no price"
    parts = (first.isbn or f"title {first.title_id}", first.type_name, price)
    return "_".join(re.sub(r"[^\w.]+", "-", part)[:40] for part in parts) + ".pdf"


def _draw_label(canvas: Canvas, copy: Row, cell: Size) -> None:
    middle, centre, room = cell[0] / 2, cell[1] / 2, cell[0] - 2 * MARGIN
    draw_centred(canvas, copy.title, middle, centre + 22, 8, room)
    draw_barcode(canvas, copy.barcode, middle, centre - 11, 28, cell[0])
    draw_centred(canvas, copy.barcode, middle, centre - 20, 8, room)
    draw_centred(canvas, Record.model_validate(copy.record).shelf_mark or "", middle, centre - 30, 7, room)


def copy_labels(library: Library, wanted: LabelChoice) -> Pdf:
    if bool(wanted.copy_ids) == bool(wanted.book_id):
        raise BadInput("choose_copies", "Give either copy_ids or book_id.")
    query = (
        sa.select(copies, *titles.c["title", "isbn", "record"], copy_types.c.name.label("type_name"))
        .join_from(copies, titles, titles.c.id == copies.c.title_id)
        .join(copy_types, copy_types.c.id == copies.c.copy_type)
    )
    with library.database.read() as connection:
        if wanted.copy_ids:
            numbers = _numbers(wanted.copy_ids)
            found = {row.id: row for row in connection.execute(query.where(copies.c.id.in_(numbers)))}
            if missing := [number for number in numbers if number not in found]:
                raise NotFound("unknown_copy", "There is no copy number {number}.", number=missing[0])
            rows = [found[number] for number in numbers]
        else:
            held = query.where(titles.c.id == wanted.book_id, IN_STOCK).order_by(copies.c.id)
            rows = list(connection.execute(held.limit(MAX_PRINTED + 1)))
    if not rows:
        raise NotFound("no_copies", "This title has no copies to label.")
    _check_count(len(rows))
    name = _file_name(library, rows)
    return Pdf(name, lay_out(LABELS[wanted.paper], wanted.start, rows, _draw_label, name))


def patron_cards(library: Library, wanted: CardChoice) -> Pdf:
    """Accounts without a card number are passed over."""

    chosen = accounts.c.id.in_(_numbers(wanted.user_ids)) & accounts.c.card.is_not(None)
    with library.database.read() as connection:
        rows = connection.execute(accounts.select().where(chosen).order_by(accounts.c.id)).all()
    if not rows:
        raise NotFound("no_cards", "None of these accounts has a card number. Give them one first.")

    def draw(canvas: Canvas, patron: Row, cell: Size) -> None:
        middle, centre, room = cell[0] / 2, cell[1] / 2, cell[0] - 4 * MARGIN
        if wanted.paper != "single":
            # A line to cut along.
            canvas.setStrokeGray(0.8)
            canvas.setLineWidth(0.3)
            canvas.rect(0, 0, *cell)
        draw_centred(canvas, library.settings.name, middle, centre + 46, 10, room)
        draw_centred(canvas, name_of(patron), middle, centre + 16, 15, room)
        draw_barcode(canvas, patron.card, middle, centre - 42, 38, room)
        draw_centred(canvas, patron.card, middle, centre - 55, 9, room)

    return Pdf("cards.pdf", lay_out(CARDS[wanted.paper], wanted.start, rows, draw, say("Library cards")))
