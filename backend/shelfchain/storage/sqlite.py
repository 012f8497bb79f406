"""A database in one SQLite file."""

import sqlite3
from collections import deque
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa

KEPT_READERS = 16


class Sqlite:
    def __init__(self, path: Path, **options: Any) -> None:
        # SQLite gives its journal files the permissions of this one.
        path.touch(mode=0o600)
        self.name = path.name
        self.engine = sa.create_engine(
            sa.URL.create("sqlite", database=str(path)),
            connect_args={"timeout": 60, "check_same_thread": False, "isolation_level": None},
            pool_size=KEPT_READERS + 8,
            max_overflow=-1,
            **options,
        )
        sa.event.listen(self.engine, "connect", _configure)
        sa.event.listen(self.engine, "engine_disposed", self._close_readers)
        # Taking a connection from the pool and giving it back costs more than most reads do.
        self._readers: deque[sa.Connection] = deque()

    def transaction(self, writing: bool) -> AbstractContextManager[sa.Connection]:
        return self._writing() if writing else self._reading()

    @contextmanager
    def _writing(self) -> Iterator[sa.Connection]:
        with self.engine.begin() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    @contextmanager
    def _reading(self) -> Iterator[sa.Connection]:
        pool = self.engine.pool
        try:
            connection = self._readers.pop()
        except IndexError:
            connection = self.engine.connect()
        try:
            # Neither can fail, so they go straight to the driver, in a tenth of the time.
            connection.connection.cursor().execute("BEGIN")
            yield connection
            connection.connection.commit()
        except BaseException:
            connection.close()
            raise
        if pool is self.engine.pool and len(self._readers) < KEPT_READERS:
            self._readers.append(connection)
        else:
            connection.close()

    def _close_readers(self, _engine: sa.Engine) -> None:
        with suppress(IndexError):
            while True:
                connection = self._readers.pop()
                # Its pool is gone, and would not close it.
                connection.invalidate()
                connection.close()

    def favour_bulk(self) -> None:
        self.engine.dispose()
        sa.event.listen(self.engine, "connect", _configure_for_bulk)


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    # Without secure_delete, a key or a name that was removed would linger in a free page.
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", "secure_delete = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _configure_for_bulk(connection: sqlite3.Connection, _record: object) -> None:
    # The indexes stay in 200 MB of memory, and a page that many commits change is copied to the file once.
    for pragma in ("cache_size = -200000", "wal_autocheckpoint = 100000", "synchronous = NORMAL"):
        connection.execute(f"PRAGMA {pragma}")
    # What is dropped is all on the chain, so there is no call to write zeros over it.
    connection.execute("PRAGMA secure_delete = FAST")
