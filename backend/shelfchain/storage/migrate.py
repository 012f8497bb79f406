"""Bringing a database to this release's schema."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from ..problems import Problem
from .database import Database, is_postgresql, metadata, read_model_tables
from .outages import explained

MIGRATIONS = Path(__file__).parent / "migrations"


def alembic_config(connection: sa.Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    with database.write() as connection:
        migrate_within(connection)


def migrate_within(connection: sa.Connection, revision: str = "head") -> None:
    command.upgrade(alembic_config(connection), revision)


def revision_of(connection: sa.Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def is_current(database: Database) -> bool:
    """False for an older schema. Raises for a newer one, and for a database that holds no library."""
    try:
        with explained(database.backend.name), database.read() as connection:
            found = revision_of(connection)
            scripts = ScriptDirectory.from_config(alembic_config(connection))
    except sa.exc.DatabaseError as error:
        raise _damaged(database, str(error.orig)) from None
    if found is None:
        raise _damaged(database, "it is empty")
    if found not in {script.revision for script in scripts.walk_revisions()}:
        raise Problem(
            "newer_schema",
            "The library's database has schema {found}, and this Shelfchain knows up to {known}. "
            "Install a newer Shelfchain.",
            found=found,
            known=scripts.get_current_head(),
        )
    return found == scripts.get_current_head()


def _damaged(database: Database, cause: str) -> Problem:
    return Problem(
        "database_damaged",
        "{name} cannot be used: {cause}. Restore a backup.",
        name=database.backend.name,
        cause=cause,
    )


def mend_read_model(database: Database) -> bool:
    """If a table of the read model is gone, makes them all anew, empty. Returns whether it did."""
    with database.read() as connection:
        missing = metadata.tables.keys() - set(sa.inspect(connection).get_table_names())
    if private := missing - {table.name for table in read_model_tables()}:
        raise _damaged(database, f"its table {min(private)} is missing")
    if missing:
        remake_read_model(database)
    _make_missing_indexes(database)
    return bool(missing)


@contextmanager
def indexes_put_off(database: Database) -> Iterator[None]:
    """SQLite builds an index at once much faster than row by row. `mend_read_model` ends a broken run."""
    drop_optional_indexes(database)
    yield
    _make_missing_indexes(database)


def drop_optional_indexes(database: Database) -> None:
    with database.write() as connection:
        if not is_postgresql(connection):
            for index in _optional_indexes():
                index.drop(connection)


def _optional_indexes() -> list[sa.Index]:
    """Those that the indexer does not read by."""
    return [
        index for table in read_model_tables() for index in table.indexes if "lookup" not in index.columns
    ]


def _make_missing_indexes(database: Database) -> None:
    with database.read() as connection:
        if is_postgresql(connection):
            return
        present = _objects(connection)
    for index in _optional_indexes():
        if index.name not in present:
            with database.write() as connection:
                index.create(connection)


def remake_read_model(database: Database) -> None:
    # The migrations are the one description of indexes and triggers, so a new database is the pattern.
    with database.write() as connection:
        (_remake_in_postgresql if is_postgresql(connection) else _remake_in_sqlite)(connection)


def _remake_in_sqlite(connection: sa.Connection) -> None:
    with sa.create_engine("sqlite://").begin() as pattern:
        migrate_within(pattern)
        wanted = _objects(pattern)
    indexes = [name for name, statement in wanted.items() if statement.startswith("CREATE VIRTUAL")]
    for name in (*(table.name for table in read_model_tables()), *indexes):
        connection.exec_driver_sql(f'DROP TABLE IF EXISTS "{name}"')
    for name, statement in wanted.items():
        # Asked each time: a full-text index brings tables of its own.
        if name not in _objects(connection):
            connection.exec_driver_sql(statement)


def _remake_in_postgresql(connection: sa.Connection) -> None:
    """The pattern is made of temporary tables."""
    run = connection.exec_driver_sql
    home = run("SELECT quote_ident(current_schema())").scalar()
    run("SET LOCAL search_path = pg_temp")
    migrate_within(connection)
    for table in read_model_tables():
        own, pattern = f'{home}."{table.name}"', f'pg_temp."{table.name}"'
        run(f"DROP TABLE IF EXISTS {own}")
        run(f"CREATE TABLE {own} (LIKE {pattern} INCLUDING ALL EXCLUDING INDEXES)")
        indexes = f"SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid = '{pattern}'::regclass"
        for statement in run(indexes).scalars().all():
            run(re.sub(r" ON \S+", f" ON {own}", statement, count=1))
        key = f"pk_{table.name}"
        run(f"ALTER TABLE {own} ADD CONSTRAINT {key} PRIMARY KEY USING INDEX {key}")
    run("DISCARD TEMP")


def _objects(connection: sa.Connection) -> dict[str, str]:
    listed = "SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY rowid"
    return {row.name: row.sql for row in connection.exec_driver_sql(listed)}
