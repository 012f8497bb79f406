"""Reading and writing whole rows of one read-model table, by key.

Indexing does this a few times for each event. SQLAlchemy takes ten times as long over such a
statement as SQLite does, so these are written once as SQL and go straight to the driver.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

Values = dict[str, Any]


class RowStore:
    def __init__(self, table: sa.Table, dialect: sa.Dialect) -> None:
        # As plain strings: SQLAlchemy's own kind would take every row off the quick path for dicts.
        self.columns = tuple(str(column.name) for column in table.columns)
        self.key = str(table.primary_key.columns.keys()[0])
        self._quote = dialect.identifier_preparer.quote
        self._table = self._quote(table.name)
        self._mark = "?" if dialect.paramstyle == "qmark" else "%s"
        self._listed = ", ".join(map(self._quote, self.columns))
        self._selects = {
            name: f"SELECT {self._listed} FROM {self._table} WHERE {self._equal(name)}"
            for name in self.columns
        }
        types = {str(column.name): column.type.dialect_impl(dialect) for column in table.columns}
        self._dumpers = {name: own.bind_processor(dialect) for name, own in types.items()}
        self._loaders = [
            (name, load) for name, own in types.items() if (load := own.result_processor(dialect, None))
        ]

    def _equal(self, column: str) -> str:
        return f"{self._quote(column)} = {self._mark}"

    def first(self, cursor: Any, column: str, value: Any) -> Values | None:
        found = cursor.execute(self._selects[column], (value,)).fetchall()
        if not found:
            return None
        row = dict(zip(self.columns, found[0], strict=True))
        for name, load in self._loaders:
            row[name] = load(row[name])
        return row

    def _run(
        self, connection: sa.Connection, sql: str, columns: Sequence[str], rows: Iterable[Values]
    ) -> None:
        listed = list(rows)
        if listed:
            by_column = [map(itemgetter(name), listed) for name in columns]
            dumped = (
                map(dump, values) if (dump := self._dumpers[name]) else values
                for name, values in zip(columns, by_column, strict=True)
            )
            connection.exec_driver_sql(sql, list(zip(*dumped, strict=True)))

    def insert(self, connection: sa.Connection, rows: Iterable[Values]) -> None:
        marks = ", ".join([self._mark] * len(self.columns))
        self._run(
            connection, f"INSERT INTO {self._table} ({self._listed}) VALUES ({marks})", self.columns, rows
        )

    def update(self, connection: sa.Connection, columns: Sequence[str], rows: Iterable[Values]) -> None:
        sql = f"UPDATE {self._table} SET {', '.join(map(self._equal, columns))} WHERE {self._equal(self.key)}"
        self._run(connection, sql, [*columns, self.key], rows)

    def delete(self, connection: sa.Connection, rows: Iterable[Values]) -> None:
        self._run(connection, f"DELETE FROM {self._table} WHERE {self._equal(self.key)}", [self.key], rows)


store_of = lru_cache(maxsize=512)(RowStore)
