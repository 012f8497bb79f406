"""What one row or record says of a title and its copies, whatever the format."""

import re
from dataclasses import dataclass, field
from typing import Any, get_args

from pydantic import BaseModel, Field

from ...catalogue.copies import MAX_COPIES, Barcode, PriceNote, Tag
from ...catalogue.isbn import isbn13
from ...catalogue.records import TitleStatus
from ...problems import BadInput
from ...shapes import Price
from ..reading.cells import bare_code, is_rounded
from ..report import Tally

TITLE_STATUSES = get_args(TitleStatus)


class Holding(BaseModel):
    """One copy with a barcode, or several without. What is None or empty is left as it is."""

    count: int = Field(1, ge=1, le=MAX_COPIES)
    barcode: Barcode | None = None
    copy_type: str = ""
    # The type is another system's code, which this library is not expected to have.
    foreign_type: bool = False
    branch: str = ""
    price: Price | None = None
    price_note: PriceNote | None = None
    status: str | None = None
    tag: Tag | None = None


@dataclass
class Entry:
    # The fields of the title's record that the file gives.
    fields: dict[str, Any]
    # Entries of one file are one title only if this is the same.
    group: str | None
    status: str | None = None
    holdings: list[Holding] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.fields = {name: value for name, value in self.fields.items() if value}
        if "title" not in self.fields:
            raise BadInput("title_required", "The title is missing.")
        if self.status not in (None, *TITLE_STATUSES):
            raise BadInput(
                "bad_status",
                "“{status}” is not a title's status. Use one of: {known}.",
                status=self.status,
                known=", ".join(TITLE_STATUSES),
            )


def best_isbn(texts: list[str], row: int, tally: Tally) -> str | None:
    """The first valid ISBN among these, or else the first that was typed, with a warning."""
    codes = [bare_code(text) for text in texts if re.search("[0-9]", text)]
    typed = [code for code in codes if not is_rounded(code)]
    for text in typed:
        for candidate in (text, *re.findall(r"[0-9][0-9-]{5,15}[0-9Xx]", text)):
            # A spreadsheet drops up to three leading zeros.
            if found := isbn13(
                candidate.zfill(10) if re.fullmatch("[0-9]{6,8}[0-9Xx]", candidate) else candidate
            ):
                return found
    if typed:
        tally.warn("“{isbn}” is not a valid ISBN. It was kept as typed.", row, isbn=typed[0][:200])
        return typed[0]
    if codes:
        tally.warn("A spreadsheet has rounded the ISBN to {isbn}, so it was left out.", row, isbn=codes[0])
    return None
