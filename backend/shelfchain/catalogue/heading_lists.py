"""Listing authors, publishers and categories."""

import sqlalchemy as sa
from pydantic import Field

from ..folding import plain_words
from ..library import Library
from ..shapes import Line, LongPaging, Output, Page, Paging
from ..storage.database import Row
from .headings import CategoryTree, shown_name
from .search import containing
from .tables import authors, categories, publishers


class HeadingFilter(Paging):
    name: Line = Field("", description="Part of the name")


class CategoryFilter(LongPaging, HeadingFilter):
    pass


class AuthorRow(Output):
    author_id: int
    name: str
    country: str | None
    title_count: int


class PublisherRow(Output):
    publisher_id: int
    name: str
    address: str | None
    contact: str | None
    title_count: int


class CategoryRow(Output):
    category_id: int
    # In the language asked for, as is `path`.
    category_name: str
    own_name: str
    translations: dict[str, str]
    description: str | None
    colour: str | None
    parent_id: int | None
    child_ids: list[int]
    # The names from the top category down to this one.
    path: list[str]
    # Without those in its subcategories.
    title_count: int


def _by_name(library: Library, table: sa.Table, wanted: HeadingFilter) -> tuple[list[Row], int]:
    query = sa.select(table).order_by(table.c.words, table.c.id)
    if wanted.name:
        query = query.where(containing(table.c.words, table.c.name, wanted.name))
    with library.database.read() as connection:
        return wanted.rows(connection, query)


def list_authors(library: Library, wanted: HeadingFilter) -> Page[AuthorRow]:
    rows, total = _by_name(library, authors, wanted)
    return Page([AuthorRow(**row._asdict(), author_id=row.id) for row in rows], total)


def list_publishers(library: Library, wanted: HeadingFilter) -> Page[PublisherRow]:
    rows, total = _by_name(library, publishers, wanted)
    return Page([PublisherRow(**row._asdict(), publisher_id=row.id) for row in rows], total)


def list_categories(library: Library, wanted: CategoryFilter) -> Page[CategoryRow]:
    """Each category is followed by those below it."""
    with library.database.read() as connection:
        tree = CategoryTree(connection)
        rows = connection.execute(categories.select()).all()
    paths = {row.id: tree.path(row.id) for row in rows}
    part = plain_words(wanted.name)
    found = [row for row in rows if any(part in step.words for step in paths[row.id])]
    found.sort(key=lambda row: [(plain_words(shown_name(step)), step.id) for step in paths[row.id]])
    return Page(
        [
            CategoryRow(
                **row._asdict(),
                category_id=row.id,
                category_name=shown_name(row),
                own_name=row.name,
                path=[shown_name(step) for step in paths[row.id]],
            )
            for row in wanted.of(found)
        ],
        len(found),
    )
