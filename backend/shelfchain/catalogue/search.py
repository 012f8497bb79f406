"""Which titles answer a search, and in what order."""

import re
from typing import Literal

import sqlalchemy as sa
from pydantic import BaseModel, Field

from ..folding import plain_words
from ..shapes import Id, Line, Paging
from ..storage.database import is_postgresql
from .fulltext import Conditions, Ids, Within, tiers
from .fulltext_postgresql import PostgresqlIndex
from .fulltext_sqlite import SqliteIndex
from .headings import CategoryTree
from .isbn import isbn13, stored_isbn
from .languages import language_code
from .tables import authors, branch_list, copies, title_authors, title_stock, titles
from .terms import Vocabulary

# Up to this many matches, the shorter of two equally good titles comes first. Beyond, the older.
FINELY_RANKED = 2_000
# The most titles that the beginning of an ISBN finds.
MAX_BY_NUMBER = 200


class Criteria(BaseModel):
    q: Line = Field("", description="Words, a year, a language, a call number, an ISBN or a barcode")
    title: Line = Field("", description="Part of the title")
    author: Line = Field("", description="Part of an author's name")
    isbn: Line = ""
    language: Line = Field("", description="A code or an English name")
    year: int | None = Field(None, ge=-9999, le=9999)
    author_id: Id | None = None
    publisher_id: Id | None = None
    category_id: Id | None = Field(None, description="Its subcategories count too")
    branch_id: Id | None = None
    available: bool = Field(False, description="With a copy that can be borrowed now, at the branch if given")


class BookFilter(Criteria, Paging):
    sort: Literal["best", "title", "newest"] = "best"


def _written_by(author: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    named = title_authors.c.author_id.in_(sa.select(authors.c.id).where(author))
    return titles.c.id.in_(sa.select(title_authors.c.title_id).where(named))


def containing(folded: sa.Column[str], as_written: sa.Column[str], text: str) -> sa.ColumnElement[bool]:
    plain = plain_words(text)
    return folded.contains(plain) if plain else as_written.icontains(text, autoescape=True)


def _on_stock(wanted: Criteria, tree: CategoryTree) -> list[sa.ColumnElement[bool]]:
    conditions: list[sa.ColumnElement[bool]] = []
    if wanted.category_id:
        conditions.append(title_stock.c.category_id.in_(tree.within(wanted.category_id)))
    if wanted.language:
        conditions.append(title_stock.c.language_code == language_code(wanted.language))
    branches = title_stock.c.available_at if wanted.available else title_stock.c.held_at
    if wanted.branch_id:
        conditions.append(branches.like(f"%{branch_list([wanted.branch_id])}%"))
    elif wanted.available:
        conditions.append(branches != "")
    return conditions


def _on_titles(wanted: Criteria) -> list[sa.ColumnElement[bool]]:
    exact = [
        (titles.c.isbn, stored_isbn(wanted.isbn)),
        (titles.c.publisher_id, wanted.publisher_id),
        (titles.c.year, wanted.year),
    ]
    conditions = [column == value for column, value in exact if value not in (None, "")]
    if wanted.title:
        conditions.append(containing(titles.c.search_title, titles.c.title, wanted.title))
    if wanted.author:
        conditions.append(_written_by(containing(authors.c.words, authors.c.name, wanted.author)))
    if wanted.author_id:
        conditions.append(_written_by(authors.c.id == wanted.author_id))
    return conditions


def _by_number(query: str) -> Ids:
    """A barcode, an ISBN, or enough of an ISBN's beginning in either form."""
    found = titles.c.isbn == stored_isbn(query)
    digits = re.sub(r"[ -]", "", query)
    if re.fullmatch(r"[0-9]{7,12}", digits) and not isbn13(query):
        for start in (digits, f"978{digits}"):
            found |= titles.c.isbn.between(start, start + "9" * 6)
    # A union, since PostgreSQL reads every title for an OR with a subquery.
    either = sa.union(
        sa.select(titles.c.id).where(found), sa.select(copies.c.title_id).where(copies.c.barcode == query)
    ).subquery()
    return sa.select(either).order_by(either.c.id + 0).limit(MAX_BY_NUMBER)


class Search:
    def __init__(self, connection: sa.Connection, wanted: Criteria) -> None:
        self._connection = connection
        self.tree = CategoryTree(connection)
        self._query = wanted.q
        self._index = (PostgresqlIndex if is_postgresql(connection) else SqliteIndex)(connection)
        self._terms = Vocabulary(self._index, self.tree).terms(wanted.q) if wanted.q else []
        self._numbered = list(connection.scalars(_by_number(wanted.q))) if wanted.q else []

    def _conditions(self, wanted: Criteria) -> Conditions:
        return Conditions(_on_stock(wanted, self.tree), _on_titles(wanted))

    def _listed(self, wanted: Criteria, source: sa.Table = titles) -> Ids:
        listed = sa.select(source.c.id)
        # A removed title has no copy anywhere, and not asking saves a quarter of the time.
        if not (wanted.available or wanted.branch_id):
            listed = listed.where(source.c.status != "removed")
        return self._conditions(wanted).narrow(listed, source, source.c.id)

    def everything(self, wanted: Criteria) -> Ids:
        """The titles that answer this search's query and the other criteria given, in no order."""
        if not self._query:
            return self._listed(wanted, titles if _on_titles(wanted) else title_stock)
        listed = self._listed(wanted)
        if not self._terms:
            # Punctuation alone was typed.
            typed = titles.c.title.icontains(self._query, autoescape=True)
            return listed.where(typed | titles.c.id.in_(self._numbered))
        by_words = self._index.select(Within(self._terms), self._conditions(wanted))
        if not self._numbered:
            return by_words
        return sa.select(by_words.union(listed.where(titles.c.id.in_(self._numbered))).subquery())

    def page(self, wanted: BookFilter) -> tuple[list[int], int]:
        """The numbers of the titles on one page, and how many titles there are in all."""
        everything = self.everything(wanted)
        total = self._connection.scalar(sa.select(sa.func.count()).select_from(everything.subquery())) or 0
        start = wanted.offset
        if start >= total:
            return [], total
        if self._terms and wanted.sort == "best":
            return self._ranked(wanted, min(total, start + wanted.page_size), total)[start:], total
        if self._query:
            everything = _titles_among(everything)
        elif wanted.sort == "title":
            everything = self._listed(wanted)
        number = everything.selected_columns[0]
        if wanted.sort == "title":
            everything = everything.order_by(titles.c.search_title)
        ordered = everything.order_by(number.desc() if wanted.sort == "newest" else number)
        return list(self._connection.scalars(ordered.limit(wanted.page_size).offset(start))), total

    def _ranked(self, wanted: Criteria, needed: int, total: int) -> list[int]:
        conditions = self._conditions(wanted)
        ranked = [self._index.select(tier, conditions) for tier in tiers(self._terms)]
        if total <= FINELY_RANKED:
            ranked = [_titles_among(tier).order_by(sa.func.length(titles.c.title), "id") for tier in ranked]
        else:
            ranked = [self._index.rising(tier) for tier in ranked]
        if self._numbered:
            ranked.insert(
                0, self._listed(wanted).where(titles.c.id.in_(self._numbered)).order_by(titles.c.id)
            )
        found: dict[int, None] = {}
        for tier in ranked:
            found |= dict.fromkeys(self._connection.scalars(tier.limit(needed)))
            if len(found) >= needed:
                break
        return list(found)[:needed]


def _titles_among(numbers: Ids) -> Ids:
    return sa.select(titles.c.id).where(titles.c.id.in_(numbers.correlate(None)))
