"""Deciding whether an entry is a title that the library, or an earlier row, already has.

The same file must lead to the same titles however much of it is in already. So a row claims its
title, and a later row joins a claimed title only if it says the same.
"""

import json
import re
import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa
from rapidfuzz.fuzz import ratio

from ...catalogue.isbn import isbn13
from ...catalogue.tables import IS_LISTED, titles
from ...folding import fold
from ...storage.database import streamed

# How alike, out of 100, a corrected title is to the one it replaces.
CORRECTION = 80


def _plain(text: str | None) -> str:
    return " ".join(re.sub(r"""[-–—.,:;'’"“”()\[\]/]""", " ", fold(text or "")).split()) or text or ""


class Marks(NamedTuple):
    """What tells one title from another."""

    source_id: str
    isbn: str
    name: str
    author: str
    subtitle: str
    edition: str
    publisher: str
    year: str
    language: str

    @classmethod
    def of(cls, fields: dict[str, Any]) -> "Marks":
        year = re.match("-?[0-9]+", fields.get("publish_date") or "")
        return cls(
            fields.get("source_id") or "",
            fields.get("isbn") or "",
            _plain(fields["title"]),
            " ".join(sorted(_plain(next(iter(fields.get("authors") or ()), "")).split())),
            _plain(fields.get("subtitle")),
            _plain(fields.get("edition")),
            _plain(fields.get("publisher")),
            year[0] if year else "",
            _plain(fields.get("language")),
        )

    @property
    def heading(self) -> str:
        return f"{self.name}/{self.author}"

    @property
    def volume(self) -> list[str]:
        return re.findall(r"[0-9]+|\b[ivx]+\b", f"{self.name} {self.subtitle} {self.edition}")


@dataclass(frozen=True)
class Known:
    key: int
    # None until the ledger has numbered it.
    title_id: int | None
    marks: Marks
    claimed_by: int | None


def _conflict(ours: object, theirs: object) -> bool:
    return bool(ours and theirs and ours != theirs)


def _sameness(marks: Marks, group: str | None) -> str:
    """What two rows of one file share if they are one title."""
    is_identified = group or isbn13(marks.isbn)
    return json.dumps(
        [group, marks.isbn, marks.name, marks.subtitle, marks.edition] if is_identified else marks
    )


def _is_correction(new: Marks, old: Marks) -> bool:
    pairs = ((new.volume, old.volume), (new.author, old.author), (new.isbn, old.isbn))
    return ratio(new.name, old.name) >= CORRECTION and not any(_conflict(*pair) for pair in pairs)


def _likeness(new: Marks, old: Marks) -> int:
    """Zero for different titles. The surer, the higher."""
    same_isbn = new.isbn == old.isbn and bool(isbn13(new.isbn))
    # Every system numbers from 1, so an identifier alone proves nothing.
    same_source = new.source_id and new.source_id == old.source_id
    if same_source and (same_isbn or new.name == old.name or _is_correction(new, old)):
        return 5
    if same_isbn and not _conflict(new.volume, old.volume):
        # With neither title nor author in common, one of the two has the wrong ISBN.
        is_other = _conflict(new.source_id, old.source_id) or _conflict(new.author, old.author)
        return 4 if new.name == old.name else 0 if is_other else 2
    if new.source_id and not old.source_id:
        # Another system's record, and a name alone does not make it the book catalogued here.
        return 0
    if (new.name, new.author) == (old.name, old.author) and not any(map(_conflict, new, old)):
        return 3 if new.volume == old.volume else 0
    return 0


class Matcher:
    def __init__(self, connection: sa.Connection, scratch: sqlite3.Connection) -> None:
        self._scratch = scratch
        # Partial indexes keep a thousand titles named “Annual report” from being compared pair by pair.
        scratch.executescript(
            """CREATE TABLE known
                (key INTEGER PRIMARY KEY, title_id, marks, isbn, source_id, name, claimed_by, sameness);
            CREATE INDEX by_title ON known (title_id);
            CREATE INDEX by_isbn ON known (isbn);
            CREATE INDEX by_marks ON known (marks) WHERE claimed_by IS NULL;
            CREATE INDEX by_source ON known (source_id) WHERE source_id IS NOT NULL;
            CREATE INDEX by_name ON known (name) WHERE name IS NOT NULL;
            CREATE INDEX by_sameness ON known (sameness) WHERE sameness IS NOT NULL;"""
        )
        listed = sa.select(titles.c.id, titles.c.record).where(IS_LISTED)
        for title_id, record in connection.execute(streamed(listed.order_by(titles.c.id))):
            marks = Marks.of(record)
            scratch.execute(
                "INSERT INTO known VALUES (NULL, ?, ?, ?, ?, ?, NULL, NULL)",
                (title_id, json.dumps(marks), marks.isbn or None, marks.source_id or None, marks.heading),
            )

    def _where(self, condition: str, *values: object) -> Iterator[Known]:
        query = f"SELECT key, title_id, marks, claimed_by FROM known WHERE {condition}"
        for key, title_id, marks, claimed_by in self._scratch.execute(query, values):
            yield Known(key, title_id, Marks(*json.loads(marks)), claimed_by)

    def find(self, marks: Marks, group: str | None, holder: int | None) -> Known | None:
        """`holder` is the title that already has one of the entry's barcodes."""
        for known in self._where("title_id = ?", holder) if holder else ():
            if (
                marks.name == known.marks.name
                or _is_correction(marks, known.marks)
                or _likeness(marks, known.marks)
            ):
                return known
        for known in self._where("sameness = ?", _sameness(marks, group)):
            return known
        for known in self._where("marks = ? AND claimed_by IS NULL", json.dumps(marks)):
            return known
        near = self._where(
            "claimed_by IS NULL AND (source_id = ? OR isbn = ? OR name = ?)",
            marks.source_id,
            marks.isbn,
            marks.heading,
        )
        ranked = ((_likeness(marks, known.marks), -known.key, known) for known in near)
        likeness, _, best = max(ranked, default=(0, 0, None))
        return best if likeness else None

    def has_isbn(self, isbn: str) -> bool:
        return self._scratch.execute("SELECT 1 FROM known WHERE isbn = ?", (isbn,)).fetchone() is not None

    def claim(self, known: Known | None, marks: Marks, row: int, group: str | None) -> int:
        """Returns the key of the title, which is new if `known` is None."""
        key, title_id = (known.key, known.title_id) if known else (None, None)
        claimed = self._scratch.execute(
            "REPLACE INTO known VALUES (?, ?, ?, ?, NULL, NULL, ?, ?)",
            (key, title_id, json.dumps(marks), marks.isbn or None, row, _sameness(marks, group)),
        )
        return claimed.lastrowid or 0

    def numbered(self, key: int, title_id: int) -> None:
        self._scratch.execute("UPDATE known SET title_id = ? WHERE key = ?", (title_id, key))

    def forget(self, key: int) -> None:
        self._scratch.execute("UPDATE known SET isbn = NULL, sameness = NULL WHERE key = ?", (key,))
