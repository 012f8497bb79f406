"""What the full-text index holds, and how matches are ranked. Each database has an `Index` of its own."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sqlalchemy as sa

from ..folding import MAX_WORD_LETTERS, other_spellings, words
from ..storage.database import indexable
from .languages import language_code, language_name
from .records import Record
from .tables import title_stock, titles

# No word holds this, so it can end a title and begin a key.
MARK = "§"

COLUMNS = TITLE, AUTHORS, REST = "search_title", "search_authors", "search_rest"
ARTICLES = ("", "the ", "a ", "an ")

Ids = sa.Select[*tuple[Any, ...]]


@dataclass(frozen=True)
class Conditions:
    """What a search is narrowed by. Those on `title_stock` are much the quicker to check."""

    on_stock: Sequence[sa.ColumnElement[bool]] = ()
    on_titles: Sequence[sa.ColumnElement[bool]] = ()

    def narrow(self, found: Ids, source: sa.FromClause, number: sa.ColumnElement[int]) -> Ids:
        """`found` reads `source`, in which a title's number is `number`."""
        for table, conditions in ((title_stock, self.on_stock), (titles, self.on_titles)):
            if conditions and table is not source:
                found = found.join_from(source, table, table.c.id == number)
        return found.where(*self.on_stock, *self.on_titles)


UNCONDITIONAL = Conditions()


@dataclass(frozen=True)
class Term:
    """One word of a query. A title needs a word that begins with it, or one of the other two."""

    word: str
    # Whole words that it may be a typo for.
    near: Sequence[str] = ()
    keys: Sequence[str] = ()


@dataclass(frozen=True)
class Within:
    """Titles that have every term in these columns, or anywhere."""

    terms: Sequence[Term]
    columns: Sequence[str] = ()
    # Whether a term's word must be a whole word there.
    whole: bool = False


@dataclass(frozen=True)
class Beginning:
    """Titles in which a column begins with one of the phrases. Each phrase ends with the first."""

    column: str
    phrases: Sequence[str]
    whole: bool = True


class Index(ABC):
    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection

    @abstractmethod
    def select(self, match: Within | Beginning, conditions: Conditions = UNCONDITIONAL) -> Ids:
        """The numbers of the titles that match, without the removed ones."""

    @abstractmethod
    def rising(self, found: Ids) -> Ids:
        """What `select` gave, in rising order."""

    @abstractmethod
    def indexed_words(self, candidates: Collection[str]) -> list[str]:
        """Those of the candidates that some title has as a whole word, in order."""


def key(kind: str, value: object) -> str:
    """Stands in the index for a heading or a language, whatever that is called."""
    return f"{MARK}{kind[0]}{''.join(filter(str.isalnum, str(value)))}"[:MAX_WORD_LETTERS]


def indexed_text(record: Record, author_ids: list[int], category_id: int | None) -> dict[str, str]:
    """The values of a title's `search_` columns."""
    subtitle, names = record.subtitle or "", " ; ".join(record.authors)
    rest = [record.shelf_mark, record.year, record.publisher, *record.genres]
    keys = [key("author", number) for number in author_ids]
    if category_id:
        keys.append(key("category", category_id))
    if record.language:
        code = language_code(record.language)
        rest.append(language_name(code))
        keys.append(key("language", code))
    title = [*words(record.title), MARK, *words(subtitle), *other_spellings(f"{record.title} {subtitle}")]
    whole_title = " ".join(title)
    # Titles are sorted by this column, so what its index cannot hold is searched among the rest.
    kept = indexable(f"{whole_title} ").rpartition(" ")[0]
    rest_words = words(" ; ".join(str(part) for part in rest if part)) + whole_title[len(kept) :].split()
    return {
        TITLE: kept,
        AUTHORS: " ".join(words(names) + other_spellings(names)),
        REST: " ".join(rest_words + keys),
    }


def tiers(terms: Sequence[Term]) -> list[Within | Beginning]:
    """From the best matches down. They overlap, and the last is all of them."""
    phrase = " ".join(term.word for term in terms)
    unkeyed = [replace(term, keys=()) for term in terms]
    return [
        # People leave out an article when they search.
        Beginning(TITLE, [f"{article}{phrase} {MARK}" for article in ARTICLES]),
        Beginning(TITLE, [f"{article}{phrase}" for article in ARTICLES]),
        Within(unkeyed, [TITLE], whole=True),
        Within(unkeyed, [TITLE, AUTHORS], whole=True),
        # A call number comes first among the rest.
        Beginning(REST, [phrase]),
        Beginning(TITLE, [phrase], whole=False),
        Within(unkeyed, [TITLE, AUTHORS]),
        Within(terms),
    ]
