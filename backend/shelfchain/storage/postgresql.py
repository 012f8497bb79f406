"""A database on a PostgreSQL server, with the two promises that SQLite makes.

A read sees one moment. Writes take turns, across all processes, so whatever a write has looked up
stays true until it commits, and ids are given in the order of commits.
"""

import secrets
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import psycopg
import sqlalchemy as sa

from .address import describe
from .dialect import DRIVER, adapt_values
from .outages import DatabaseDown

# A server has hundreds of threads, and PostgreSQL takes a hundred connections unless told otherwise.
READERS = 16
PATIENCE = 30
CHANNEL = "shelfchain"
# Both ends give up on a peer that has been silent for about this long, and its locks are freed.
SILENT_SECONDS = 10


class Lock(IntEnum):
    """The keys of advisory locks, which PostgreSQL keeps apart for each database."""

    WRITING = 0x5348454C46_01
    LEADING = WRITING + 1
    # Shared by the servers, and held alone by work that must have none.
    PRESENT = WRITING + 2


CONNECTION = {
    "application_name": "shelfchain",
    "client_encoding": "utf8",
    "connect_timeout": SILENT_SECONDS,
    "keepalives_idle": SILENT_SECONDS // 2,
    "keepalives_interval": 1,
    "tcp_user_timeout": SILENT_SECONDS * 1000,
}
SESSION = {
    "tcp_keepalives_idle": SILENT_SECONDS // 2,
    "tcp_keepalives_interval": 1,
    "tcp_keepalives_count": SILENT_SECONDS // 2,
    # Compiling a query takes longer than running any of ours.
    "jit": "off",
}
BEGIN_READING = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
# At this level, each statement after the lock sees what the last writer committed.
# A frozen process would keep the lock for ever, and is cut off instead.
# The notification goes out with the commit, and wakes the other servers.
BEGIN_WRITING = f"""BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL idle_in_transaction_session_timeout = '{PATIENCE}s';
    NOTIFY {CHANNEL}, '{{token}}';
    SELECT pg_advisory_xact_lock({Lock.WRITING:d})"""


@dataclass
class _Depth:
    open: int = 0


class Postgresql:
    def __init__(self, url: sa.URL, **options: Any) -> None:
        self.name = describe(url)
        # By this, a process knows its own notifications.
        self.token = secrets.token_hex(8)
        self._begin = {False: BEGIN_READING, True: BEGIN_WRITING.format(token=self.token)}
        self._readers = threading.Semaphore(READERS)
        self._threads = threading.local()
        # Transactions are begun by hand. Nothing is prepared: a search's best plan depends on its words.
        self._options: dict[str, Any] = {"autocommit": True, "prepare_threshold": None}
        self._options |= {name: value for name, value in CONNECTION.items() if name not in url.query}
        self.engine = sa.create_engine(
            url.set(drivername=DRIVER),
            connect_args=self._options,
            pool_size=READERS + 2,
            max_overflow=-1,
            use_native_hstore=False,
            **options,
        )
        sa.event.listen(self.engine, "connect", _configure)
        sa.event.listen(self.engine, "handle_error", _hide_values)

    @contextmanager
    def transaction(self, writing: bool) -> Iterator[sa.Connection]:
        try:
            with self._admitted(writing), self._begun(self._begin[writing]) as begun:
                yield begun
                begun.commit()
        except sa.exc.DBAPIError as error:
            if error.connection_invalidated:
                raise DatabaseDown(error.orig) from None
            raise
        except psycopg.OperationalError as error:
            # From a statement that went straight to the driver.
            raise DatabaseDown(error) from None

    @contextmanager
    def _admitted(self, writing: bool) -> Iterator[None]:
        """A thread that has a connection never waits for another, which could be for ever."""
        depth = vars(self._threads).setdefault("depth", _Depth())
        with ExitStack() as stack:
            if not (writing or depth.open):
                if not self._readers.acquire(timeout=PATIENCE):
                    raise DatabaseDown("every connection is busy")
                stack.callback(self._readers.release)
            depth.open += 1
            try:
                yield
            finally:
                depth.open -= 1

    def session(self) -> psycopg.Connection[Any]:
        """A connection outside the pool, for locks that last as long as it does."""
        arguments, options = self.engine.dialect.create_connect_args(self.engine.url)
        try:
            session = psycopg.connect(*arguments, **{**options, **self._options})
            _configure(session, None)
        except psycopg.Error as error:
            raise DatabaseDown(error) from None
        return session

    def _connect(self) -> sa.Connection:
        try:
            return self.engine.connect()
        except sa.exc.DBAPIError as error:
            raise DatabaseDown(error.orig) from None

    def _begun(self, statement: str, again: bool = True) -> sa.Connection:
        connection = self._connect()
        try:
            connection.exec_driver_sql(statement)
        except BaseException as error:
            connection.close()
            # The pool's connections may date from before a restart. They have all been dropped now.
            if again and isinstance(error, sa.exc.DBAPIError) and error.connection_invalidated:
                return self._begun(statement, again=False)
            raise
        return connection

    def favour_bulk(self) -> None:
        """Its caches and its log are its administrator's to size."""


def _configure(connection: psycopg.Connection[Any], _record: object) -> None:
    adapt_values(connection)
    connection.execute("; ".join(f"SET {name} = {value}" for name, value in SESSION.items()))


def _hide_values(context: sa.engine.ExceptionContext) -> None:
    """Errors reach the log, and PostgreSQL's details quote the row."""
    error, wrapped = context.original_exception, context.sqlalchemy_exception
    if isinstance(error, psycopg.Error) and wrapped and error.diag.message_primary:
        error.args = wrapped.args = (error.diag.message_primary,)
