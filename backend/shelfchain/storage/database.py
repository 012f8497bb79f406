"""The SQL database. Private tables hold what exists nowhere else; the read model can be rebuilt."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import Any, Protocol

import sqlalchemy as sa
from pydantic_core import from_json, to_json

from .sqlite import Sqlite

metadata = sa.MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)

# 64 bits everywhere. SQLite's own are, and only a key declared INTEGER is stored as the row id.
Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Row = sa.Row[*tuple[Any, ...]]
# PostgreSQL refuses a row whose entry in an index would pass 2,704 bytes.
MAX_INDEXED_BYTES = 2_000


def indexable(text: str) -> str:
    """As much of the text as a column with an index can hold."""
    return text.encode()[:MAX_INDEXED_BYTES].decode(errors="ignore")


def read_model_table(name: str, *parts: sa.schema.SchemaItem) -> sa.Table:
    """Declares a table that only the indexer writes.

    It has a one-column key, and no unique or foreign key: the indexer must be able to write
    whatever the chain says, in any order.
    """
    return sa.Table(name, metadata, *parts, info={"read_model": True})


def read_model_tables() -> list[sa.Table]:
    return [table for table in metadata.tables.values() if table.info.get("read_model")]


class Backend(Protocol):
    name: str
    engine: sa.Engine

    def transaction(self, writing: bool) -> AbstractContextManager[sa.Connection]: ...

    def favour_bulk(self) -> None:
        """For a process that only writes, and much, what could be made again."""


def json_text(value: object) -> str:
    # Several times as fast as the json module, and every event is stored through it.
    return to_json(value).decode()


def _backend(where: Path | sa.URL) -> Backend:
    options: dict[str, Any] = {
        "json_deserializer": from_json,
        # The connection that was used last has the warmest caches.
        "pool_use_lifo": True,
        # Errors reach the log, and parameters hold names.
        "hide_parameters": True,
    }
    if isinstance(where, Path):
        return Sqlite(where, json_serializer=json_text, **options)
    # Here, so that a library on SQLite does not wait for the driver to load.
    from .postgresql import Postgresql

    return Postgresql(where, **options)


class Database:
    def __init__(self, where: Path | sa.URL) -> None:
        self.backend = _backend(where)
        # SQLite's own wait for a writer polls with growing sleeps; this one hands over at once.
        self._writer = threading.Lock()
        self._threads = threading.local()
        # For whatever must close with it.
        self.ending = ExitStack()

    def read(self) -> AbstractContextManager[sa.Connection]:
        """A connection that sees one moment of the database."""
        return self.backend.transaction(writing=False)

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        """A transaction, one at a time, committed unless the block raises. It does not nest.

        After a statement has failed, the block must end: PostgreSQL takes no more.
        """
        callbacks: list[Callable[[], None]] = []
        with self._writer, self.backend.transaction(writing=True) as connection:
            if guard := getattr(self._threads, "guard", None):
                guard(connection)
            connection.info["after_commit"] = callbacks
            yield connection
        for callback in callbacks:
            callback()

    def guard_writes(self, guard: Callable[[sa.Connection], None] | None) -> None:
        """From now on each of this thread's writes begins with `guard`, which may raise."""
        self._threads.guard = guard

    def close(self) -> None:
        self.ending.close()
        self.backend.engine.dispose()


def streamed(query: sa.Select[*tuple[Any, ...]]) -> sa.Select[*tuple[Any, ...]]:
    """For very many rows, which PostgreSQL's driver would otherwise fetch all at once."""
    return query.execution_options(yield_per=500)


def is_postgresql(connection: sa.Connection) -> bool:
    return connection.dialect.name == "postgresql"


def after_commit(connection: sa.Connection, callback: Callable[[], None]) -> None:
    connection.info["after_commit"].append(callback)
