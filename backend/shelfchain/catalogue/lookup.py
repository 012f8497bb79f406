"""Filling in a record by ISBN from Open Library. It is off until a manager turns it on."""

import contextlib
import os
import re
import time
from datetime import datetime
from importlib.metadata import version
from typing import Any

import urllib3
from pydantic import BaseModel, TypeAdapter, ValidationError

from ..library import Library
from ..problems import BadInput, NotFound, Problem, Unavailable
from ..shapes import Input, Line
from ..storage.server_settings import put_setting, setting
from .isbn import isbn13
from .records import Record

ADDRESS_VARIABLE = "SHELFCHAIN_OPEN_LIBRARY_URL"
DEFAULT_ADDRESS = "https://openlibrary.org"
SETTING = "isbn_lookup"
TIMEOUT_SECONDS = 8.0
MAX_REPLY_BYTES = 1 << 20
MAX_GENRES = 5
# Open Library's dates are free text. Each spelling, with how much of the ISO date it gives.
DATE_SPELLINGS = {"%Y-%m-%d": 10, "%B %d, %Y": 10, "%b %d, %Y": 10, "%B %Y": 7, "%b %Y": 7}


class LookupSetting(Input):
    enabled: bool


class IsbnQuery(BaseModel):
    isbn: Line


class _Named(BaseModel):
    name: str = ""


class _Edition(BaseModel):
    """What is used of a book in the reply to `/api/books?jscmd=data`."""

    title: str = ""
    subtitle: str = ""
    authors: list[_Named] = []
    publishers: list[_Named] = []
    subjects: list[_Named] = []
    publish_date: str = ""
    number_of_pages: Any = None
    classifications: dict[str, list[str]] = {}


def lookup_enabled(library: Library) -> bool:
    with library.database.read() as connection:
        return bool(setting(connection, SETTING))


def set_lookup(library: Library, wanted: LookupSetting) -> None:
    with library.database.write() as connection:
        put_setting(connection, SETTING, wanted.enabled)


def _failed() -> Unavailable:
    return Unavailable(
        "lookup_failed", "Open Library gave no usable answer. Try again, or type the record in."
    )


def _fetch(isbn: str) -> bytes:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    with urllib3.PoolManager(retries=False, timeout=urllib3.Timeout(total=TIMEOUT_SECONDS)) as pool:
        reply = pool.request(
            "GET",
            f"{os.environ.get(ADDRESS_VARIABLE, DEFAULT_ADDRESS).rstrip('/')}/api/books",
            fields={"bibkeys": f"ISBN:{isbn}", "format": "json", "jscmd": "data"},
            headers={"User-Agent": f"Shelfchain/{version('shelfchain')}"},
            preload_content=False,
            redirect=False,
        )
        with contextlib.closing(reply):
            if reply.status != 200:
                raise _failed()
            content = b""
            while part := reply.read1(1 << 16):
                content += part
                if len(content) > MAX_REPLY_BYTES or time.monotonic() > deadline:
                    raise _failed()
            return content


def _date(text: str) -> str | None:
    for spelling, length in DATE_SPELLINGS.items():
        with contextlib.suppress(ValueError):
            # Only its date is kept, so it needs no zone.
            return datetime.strptime(text, spelling).isoformat()[:length]  # noqa: DTZ007
    return next(iter(re.findall(r"[0-9]{4}", text)), None)


def _record(isbn: str, edition: _Edition) -> Record:
    dewey = edition.classifications.get("dewey_decimal_class") or [""]
    offered = {
        "subtitle": edition.subtitle,
        "authors": [author.name for author in edition.authors if author.name],
        "publisher": edition.publishers[0].name if edition.publishers else None,
        "genres": [subject.name for subject in edition.subjects[:MAX_GENRES]],
        "publish_date": _date(edition.publish_date),
        "pages": edition.number_of_pages,
        # The strokes mark where a number may be cut short.
        "dewey": re.sub("[/']", "", dewey[0]),
    }
    record = Record(title=" ".join(edition.title.split()), isbn=isbn)
    for name, value in offered.items():
        # One odd field should not cost the rest.
        with contextlib.suppress(ValidationError):
            record = Record.model_validate(record.model_dump() | {name: value or None})
    return record


def look_up(library: Library, typed: str) -> Record:
    if not lookup_enabled(library):
        raise Problem("lookup_off", "Fill-in from Open Library is off. A manager can turn it on.")
    isbn = isbn13(typed)
    if isbn is None:
        raise BadInput("bad_isbn", "“{isbn}” is not a valid ISBN. Check its digits.", isbn=typed)
    try:
        edition = TypeAdapter(dict[str, _Edition]).validate_json(_fetch(isbn)).get(f"ISBN:{isbn}")
        if edition is None:
            raise NotFound("isbn_not_found", "Open Library does not know this ISBN. Type the record in.")
        return _record(isbn, edition)
    except (urllib3.exceptions.HTTPError, ValidationError):
        raise _failed() from None
