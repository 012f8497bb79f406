"""The ways in which a search can be narrowed, with how many titles each would leave."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sqlalchemy as sa

from ..languages.reader import reader_language
from ..library import Library
from ..policies.tables import branches
from ..shapes import Output
from ..storage.database import Row
from .headings import shown_name
from .languages import language_name
from .search import Criteria, Search
from .tables import branches_in, title_stock, titles

# Counting takes time for each title, so a wider search gets its choices without counts.
MAX_COUNTED = 3_000
MAX_CHOICES = 50
COUNTED = title_stock.c["available_at", "held_at", "category_id", "language_code"]


class FacetChoice(Output):
    value: str
    name: str
    count: int | None


class Facets(Output):
    """A count is null where there are too many titles to count while someone types."""

    available: int | None
    branches: list[FacetChoice]
    # Those just below the chosen category, which `category_path` leads to.
    categories: list[FacetChoice]
    category_path: list[FacetChoice]
    languages: list[FacetChoice]


def _choices(names: dict[Any, str], counts: Counter[Any] | None) -> list[FacetChoice]:
    choices = [
        FacetChoice(value=str(value), name=name, count=None if counts is None else counts[value])
        for value, name in names.items()
        if counts is None or counts[value]
    ]
    return sorted(choices, key=lambda choice: (-(choice.count or 0), choice.name.casefold()))[:MAX_CHOICES]


def _languages_in_use(connection: sa.Connection) -> list[str]:
    """Steps through the index from one language to the next, which spares reading every title."""
    first = sa.select(sa.func.min(titles.c.language_code).label("code")).cte(recursive=True)
    following = sa.select(sa.func.min(titles.c.language_code)).where(titles.c.language_code > first.c.code)
    codes = first.union_all(sa.select(following.scalar_subquery()).where(first.c.code.is_not(None)))
    return [code for code in connection.scalars(sa.select(codes)) if code]


def facets(library: Library, wanted: Criteria) -> Facets:
    with library.database.read() as connection:
        search = Search(connection, wanted)
        found: dict[str, Sequence[Row]] = {}

        def count(values: Callable[[Row], Iterable[Any]], **lifted: object) -> Counter[Any] | None:
            """A facet leaves its own choice out, so that the others stay on offer."""
            criteria = wanted.model_copy(update=lifted)
            if (name := criteria.model_dump_json()) not in found:
                numbers = search.everything(criteria).limit(MAX_COUNTED + 1).subquery()
                alike = sa.select(*COUNTED, sa.func.count().label("titles")).group_by(*COUNTED)
                stock = alike.join_from(numbers, title_stock, title_stock.c.id == numbers.c.id)
                found[name] = connection.execute(stock).all()
            if sum(row.titles for row in found[name]) > MAX_COUNTED:
                return None
            counts: Counter[Any] = Counter()
            for row in found[name]:
                for value in values(row):
                    counts[value] += row.titles
            return counts

        def is_available(row: Row) -> list[bool]:
            at = branches_in(row.available_at)
            return [wanted.branch_id in at if wanted.branch_id else bool(at)]

        by_branch = count(
            lambda row: branches_in(row.available_at if wanted.available else row.held_at), branch_id=None
        )
        by_language = count(lambda row: [row.language_code], language="")
        by_category = count(lambda row: [row.category_id])
        available = count(is_available, available=False)
        branch_names = {row.id: row.name for row in connection.execute(branches.select())}
        codes = _languages_in_use(connection) if by_language is None else filter(None, by_language)

    tree = search.tree
    below = {row.id: shown_name(row) for row in tree.rows.values() if row.parent_id == wanted.category_id}
    if by_category is not None:
        by_category = Counter(row.id for number in by_category.elements() for row in tree.path(number))
    return Facets(
        available=None if available is None else available[True],
        branches=_choices(branch_names, by_branch),
        categories=_choices(below, by_category),
        category_path=[
            FacetChoice(value=str(row.id), name=shown_name(row), count=None)
            for row in tree.path(wanted.category_id)
        ],
        languages=_choices({code: language_name(code, reader_language()) for code in codes}, by_language),
    )
