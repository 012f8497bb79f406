"""A unit of work on the read model: rows are changed in memory, then written together."""

from collections import defaultdict
from functools import cached_property
from typing import Any

import sqlalchemy as sa

from ..storage.database import metadata
from .row_store import RowStore, store_of
from .row_store import Values as Values

# For each table, the keys that were changed, with the values that were lost (None for a new row).
Undo = dict[str, list[tuple[Any, Values | None]]]


class _Table:
    """One table's rows: as stored, and as they now stand. None is a row that is not there."""

    def __init__(self, store: RowStore) -> None:
        self.store = store
        self.blank = dict.fromkeys(store.columns)
        self.stored: dict[Any, Values | None] = {}
        self.changed: dict[Any, Values | None] = {}
        self.key_by_lookup: dict[str, Any] = {}
        self.last_id: int | None = None

    def set(self, key: Any, row: Values) -> Values:
        self.changed[key] = row
        if "lookup" in row:
            self.key_by_lookup[row["lookup"]] = key
        return row


class _Tables(dict[sa.Table, _Table]):
    def __init__(self, dialect: sa.Dialect) -> None:
        self._dialect = dialect

    def __missing__(self, table: sa.Table) -> _Table:
        return self.setdefault(table, _Table(store_of(table, self._dialect)))


class Changes:
    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection
        self._tables = _Tables(connection.dialect)

    @cached_property
    def _cursor(self) -> Any:
        return self._connection.connection.cursor()

    def get(self, table: sa.Table, key: Any) -> Values | None:
        own = self._tables[table]
        if key in own.changed:
            return own.changed[key]
        if key not in own.stored:
            own.stored[key] = own.store.first(self._cursor, own.store.key, key)
        return own.stored[key]

    def row(self, table: sa.Table, key: Any) -> Values:
        """A row that an earlier event is sure to have made."""
        found = self._tables[table].changed.get(key) or self.get(table, key)
        if found is None:
            raise LookupError(f"{table.name} has no row {key}; the read model needs `shelfchain reindex`")
        return found

    def find(self, table: sa.Table, lookup: str) -> Values | None:
        """The row whose `lookup` column has this value."""
        own = self._tables[table]
        if lookup not in own.key_by_lookup:
            stored = own.store.first(self._cursor, "lookup", lookup)
            own.key_by_lookup[lookup] = stored[own.store.key] if stored else None
            if stored:
                own.stored[stored[own.store.key]] = stored
        key = own.key_by_lookup[lookup]
        found = None if key is None else self.get(table, key)
        return found if found and found["lookup"] == lookup else None

    def next_id(self, table: sa.Table) -> int:
        own = self._tables[table]
        if own.last_id is None:
            own.last_id = self._connection.scalar(sa.select(sa.func.max(table.c[own.store.key]))) or 0
        own.last_id += 1
        return own.last_id

    def add(self, table: sa.Table, /, **values: Any) -> Values:
        """Adds a row whose key is sure to be new. Columns left out are NULL."""
        own = self._tables[table]
        return own.set(values[own.store.key], own.blank | values)

    def put(self, table: sa.Table, key: Any, /, **values: Any) -> Values:
        """Changes some columns of a row, adding it if there is none."""
        own = self._tables[table]
        old = own.changed.get(key) or self.get(table, key) or own.blank | {own.store.key: key}
        return own.set(key, old | values)

    def delete(self, table: sa.Table, key: Any) -> None:
        if self.get(table, key) is not None:
            self._tables[table].changed[key] = None

    def write(self) -> Undo:
        undo = {str(table.name): self._write(own, table) for table, own in self._tables.items()}
        return {name: lost for name, lost in undo.items() if lost}

    def _write(self, own: _Table, table: sa.Table) -> list[tuple[Any, Values | None]]:
        lost: list[tuple[Any, Values | None]] = []
        gone, fresh, updated = [], [], defaultdict(list)
        for key, new in own.changed.items():
            old = own.stored.get(key)
            if old == new:
                continue
            if old and new and not table.info.get("never_updated"):
                # Only what differs, which leaves the other columns' indexes alone.
                before = {name: value for name, value in old.items() if value != new[name]}
                updated[tuple(before)].append(new)
                lost.append((key, before))
                continue
            lost.append((key, old))
            if old:
                gone.append(old)
            if new:
                fresh.append(new)
        own.store.delete(self._connection, gone)
        own.store.insert(self._connection, fresh)
        for columns, rows in updated.items():
            own.store.update(self._connection, columns, rows)
        return lost


def revert(connection: sa.Connection, undo: Undo) -> None:
    changes = Changes(connection)
    for name, lost in undo.items():
        for key, values in lost:
            if values is None:
                changes.delete(metadata.tables[name], key)
            else:
                changes.put(metadata.tables[name], key, **values)
    changes.write()
