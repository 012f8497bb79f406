"""Base classes and field types for what services take and give."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, Generic, TypeVar

import sqlalchemy as sa
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    InstanceOf,
    PlainSerializer,
    StringConstraints,
    WithJsonSchema,
)

from .clock import FIRST_DAY, LAST_DAY
from .languages.catalogues import LANGUAGES
from .languages.phrases import Phrase
from .storage.database import Row

T = TypeVar("T")

MAX_ID = 2**31 - 1
MAX_PAGE_SIZE = 500

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Input(BaseModel):
    # A misspelt field is an error: ignoring it would lose what was meant.
    model_config = ConfigDict(extra="forbid")


class Output(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)


def _one_line(text: str) -> str:
    if _CONTROL.search(text):
        raise ValueError(Phrase("must not contain line breaks or control characters"))
    return unicodedata.normalize("NFC", text)


def _many_lines(text: str) -> str:
    if "\0" in text:
        raise ValueError(Phrase("must not contain a NUL character"))
    return unicodedata.normalize("NFC", text)


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(Phrase("must be a number"))
    return value


def _spoken(language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError(Phrase("must be one of: {known}", known=", ".join(LANGUAGES)))
    return language


def at_most_bytes(limit: int) -> AfterValidator:
    """For text that the contracts store, which they measure in bytes."""

    def check(text: str) -> str:
        if len(text.encode()) > limit:
            raise ValueError(Phrase("must be at most {limit:,} bytes long", limit=limit))
        return text

    return AfterValidator(check)


def _line(shortest: int, longest: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, min_length=shortest, max_length=longest)


Name = Annotated[str, _line(1, 200), AfterValidator(_one_line)]
Line = Annotated[str, _line(0, 200), AfterValidator(_one_line)]
Heading = Annotated[str, _line(1, 1000), AfterValidator(_one_line)]
LongLine = Annotated[str, _line(0, 1000), AfterValidator(_one_line)]
Prose = Annotated[str, _line(0, 10_000), AfterValidator(_many_lines)]
Reason = Annotated[str, _line(0, 1000), AfterValidator(_many_lines)]
Id = Annotated[int, Field(ge=1, le=MAX_ID), BeforeValidator(_not_boolean)]
Signature = Annotated[str, Field(pattern=r"^0x[0-9a-fA-F]{130}$")]
Language = Annotated[str, Field(examples=list(LANGUAGES)), AfterValidator(_spoken)]
# Put into words as it is sent, for what is made before its reader is known.
Sentence = Annotated[
    InstanceOf[Phrase], PlainSerializer(str, return_type=str), WithJsonSchema({"type": "string"})
]
Day = Annotated[date, Field(ge=FIRST_DAY, le=LAST_DAY)]
# A whole number of the currency's smallest unit.
Price = Annotated[int, Field(ge=0, lt=2**48), BeforeValidator(_not_boolean)]
Amount = Annotated[int, Field(ge=1, lt=2**53), BeforeValidator(_not_boolean)]


class Paging(BaseModel):
    page: int = Field(1, ge=1, le=10**6)
    page_size: int = Field(50, ge=1, le=MAX_PAGE_SIZE)

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.page_size

    def of(self, every: Sequence[T]) -> Sequence[T]:
        """This page of a list that is in memory."""
        return every[self.offset : self.offset + self.page_size]

    def rows(self, connection: sa.Connection, query: sa.Select[*tuple[Any, ...]]) -> tuple[list[Row], int]:
        """This page of a query's rows, and how many there are in all."""
        rows = connection.execute(query.limit(self.page_size).offset(self.offset)).all()
        if self.page == 1 and len(rows) < self.page_size:
            return list(rows), len(rows)
        counted = query.with_only_columns(sa.func.count(), maintain_column_froms=True).order_by(None)
        return list(rows), connection.scalar(counted) or 0


class LongPaging(Paging):
    """For a list that is short, and usually wanted whole."""

    page_size: int = Field(MAX_PAGE_SIZE, ge=1, le=MAX_PAGE_SIZE)


@dataclass(frozen=True)
class Page(Generic[T]):
    items: list[T]
    total: int


class OptionalPaging(BaseModel):
    """For a list that is always short."""

    page: int = Field(1, ge=1, le=10**6)
    page_size: int | None = Field(None, ge=1, le=MAX_PAGE_SIZE, description="Without it, the whole list")

    def of(self, items: list[T]) -> Page[T]:
        size = self.page_size or len(items)
        return Page(items[(self.page - 1) * size : self.page * size], len(items))
