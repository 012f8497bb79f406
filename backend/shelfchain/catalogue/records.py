"""A title's bibliographic record, as it stands in the ledger's events.

A record names its authors, publisher and category in words, so it can be read on its own.
"""

import calendar
import json
import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field, ValidationError

from ..folding import fold
from ..languages.phrases import Phrase
from ..problems import BadInput
from ..shapes import Heading, Line, LongLine, Name, Prose

MAX_RECORD_BYTES = 16_384
MAX_CATEGORY_DEPTH = 10
MAX_NAMES = 100


def _is_a_date(text: str) -> str:
    parts = [int(part) for part in text.removeprefix("-").split("-")]
    if len(parts) == 3 and parts[2] > calendar.monthrange(parts[0], parts[1])[1]:
        raise ValueError(Phrase("that month has no such day"))
    return text


TitleStatus = Literal["in_circulation", "out_of_circulation", "library_use_only", "discarded"]
PublishDate = Annotated[
    str,
    Field(
        pattern=r"^-?[0-9]{1,4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12][0-9]|3[01]))?)?$",
        description="A year, a month or a day: 2008, 2008-09 or 2008-09-14. A year BCE is negative.",
    ),
    AfterValidator(_is_a_date),
]
Names = Annotated[list[Name], Field(max_length=MAX_NAMES)]
CategoryPath = Annotated[
    list[Name], Field(max_length=MAX_CATEGORY_DEPTH, description="From the top category down")
]

CoverHash = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$", description="The SHA-256 of an uploaded cover")]


def cover_url(cover: str | None) -> str | None:
    return f"/api/cover/{cover}" if cover else None


class Description(BaseModel):
    """The optional fields of a title that refer to nothing else."""

    subtitle: LongLine | None = None
    edition: Line | None = None
    isbn: Line | None = None
    genres: Names = []
    publish_date: PublishDate | None = None
    language: Line | None = None
    pages: int | None = Field(None, ge=1, le=1_000_000)
    description: Prose | None = None
    dewey: Line | None = None
    call_number: Line | None = None


class Record(Description):
    title: Heading
    authors: Names = []
    publisher: Name | None = None
    category: CategoryPath = []
    cover: CoverHash | None = None
    # What identified the record in the system it was imported from.
    source_id: Line | None = None

    @property
    def year(self) -> int | None:
        found = re.match(r"-?[0-9]+", self.publish_date or "")
        return int(found[0]) if found else None

    @property
    def shelf_mark(self) -> str | None:
        """The call number, or by default the Dewey number, three letters of the author, and the year."""
        if self.call_number or not self.dewey:
            return self.call_number
        author = self.authors[0] if self.authors else ""
        surname = author.partition(",")[0] if "," in author else author.rpartition(" ")[2]
        letters = "".join(filter(str.isalpha, fold(surname)))[:3].upper()
        return " ".join(str(part) for part in (self.dewey, letters, self.year) if part)

    def to_ledger(self) -> str:
        fields = {name: value for name, value in self.model_dump().items() if value}
        text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
        if len(text.encode()) > MAX_RECORD_BYTES:
            raise BadInput(
                "record_too_long",
                "A title's record can be at most {limit} bytes. Shorten its description.",
                limit=MAX_RECORD_BYTES,
            )
        return text

    @classmethod
    def from_ledger(cls, text: str) -> "Record":
        try:
            return cls.model_validate_json(text)
        except ValidationError:
            # A direct caller can write anything. Show it, so that staff can mend it.
            return cls(title="".join(filter(str.isprintable, text))[:200].strip() or "?")
