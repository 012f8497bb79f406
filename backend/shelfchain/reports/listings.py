"""A report that is a list of rows, which can be read a page at a time or whole."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sqlalchemy as sa

from ..library import Library
from ..shapes import Output, Page, Paging
from ..storage.database import Row, streamed

Item = TypeVar("Item", bound=Output)


@dataclass(frozen=True)
class Listing(Generic[Item]):
    model: type[Item]
    query: sa.Select[*tuple[Any, ...]]
    # Makes items of rows. Without it, the query's columns are the model's fields.
    describe: Callable[[sa.Connection, Sequence[Row]], list[Item]] | None = None
    # Counts the rows, where that can be done faster than by the query's own joins.
    total: sa.Select[int] | None = None

    def _items(self, connection: sa.Connection, rows: Sequence[Row]) -> list[Item]:
        if self.describe:
            return self.describe(connection, rows)
        return [self.model(**row._asdict()) for row in rows]

    def first(self, connection: sa.Connection, count: int) -> list[Item]:
        return self._items(connection, connection.execute(self.query.limit(count)).all())

    def page(self, library: Library, paging: Paging) -> Page[Item]:
        with library.database.read() as connection:
            if self.total is None:
                rows, total = paging.rows(connection, self.query)
            else:
                shown = self.query.limit(paging.page_size).offset(paging.offset)
                rows, total = list(connection.execute(shown)), connection.scalar(self.total) or 0
            return Page(self._items(connection, rows), total)

    def whole(self, library: Library) -> Iterator[Item]:
        with library.database.read() as connection:
            found = connection.execute(streamed(self.query))
            for rows in found.partitions():
                yield from self._items(connection, rows)
