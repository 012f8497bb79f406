"""Comparing every row of a library's read model with an index made afresh from the chain."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from ..chain.indexer import Indexer, indexed_block, last_span
from ..chain.rpc import Block, Rpc
from ..chain.tables import spans
from ..library import Library
from ..storage.database import Database, Row, read_model_tables
from ..storage.migrate import drop_optional_indexes, migrate
from .findings import Report
from .following import Progress
from .records import ChainTurned, hash_at
from .row_words import changed_field, extra_row, missing_row
from .search_index import check_search_index

PAGE = 900


class _RpcUpTo(Rpc):
    """A node whose chain seems to end at a chosen block."""

    def __init__(self, rpc: Rpc) -> None:
        self._node = rpc
        self.last = 0

    def forward(self, document: Any) -> Any:
        return self._node.forward(document)

    def head(self) -> Block:
        if block := self.block(self.last):
            return block
        raise ChainTurned


def check_rows(library: Library, report: Report, progress: Progress) -> None:
    report.begin("database")
    rpc = _RpcUpTo(library.ledger.rpc)
    # The founding block is taken from the node, so that a chain that was replaced is compared too.
    first = library.settings.first_block
    settings = library.settings.model_copy(
        update={"confirmations": 0, "first_block_hash": hash_at(rpc, first)}
    )
    with (
        tempfile.TemporaryDirectory(prefix="verify-") as scratch,
        closing(Database(Path(scratch) / "fresh.db")) as fresh,
    ):
        migrate(fresh)
        # Its rows are only ever looked up by key.
        drop_optional_indexes(fresh)
        indexer = Indexer(fresh, rpc, settings)

        def index_up_to(block: int) -> None:
            rpc.last = block
            indexer.sync(lambda done, total: progress("Indexing afresh", done - first, total - first))

        # Most of the way first, so that the library's database is held at one moment only briefly.
        with library.database.read() as live:
            reached = indexed_on_this_chain(library, live)
        if reached is not None:
            index_up_to(reached)
        with library.database.read() as live:
            index_up_to(_block_to_compare_at(library, live, reached, report))
            with fresh.read() as ledger:
                _compare(live, ledger, library.settings.currency, report, progress)
        if indexer.rewinds > 1:
            raise ChainTurned


def indexed_on_this_chain(library: Library, live: sa.Connection) -> int | None:
    span = last_span(live) if sa.inspect(live).has_table(spans.name) else None
    if span is None or hash_at(library.ledger.rpc, span.last_block) != span.hash:
        return None
    return indexed_block(live)


def _block_to_compare_at(library: Library, live: sa.Connection, earlier: int | None, report: Report) -> int:
    block = indexed_on_this_chain(library, live)
    if earlier is not None and (block is None or block < earlier):
        raise ChainTurned
    head = library.ledger.rpc.head().number
    if block is None:
        report.differ(
            "database",
            "The database was not built from this chain: the last block that it indexed is not there. "
            "If the node has crashed, start the server, which records the lost actions again, and then "
            "verify once more. Otherwise the chain has been replaced.",
            table=spans.name,
        )
        return head
    if block < report.block - library.settings.confirmations:
        report.notes.append(f"The database has indexed up to block {block:,}, and was compared as of that.")
    return block


def _compare(
    live: sa.Connection, ledger: sa.Connection, currency: str, report: Report, progress: Progress
) -> None:
    # How the blocks were grouped for indexing is up to each run. Loans and money come before the rest.
    tables = [table for table in read_model_tables() if table is not spans]
    tables.sort(key=lambda table: table.name not in ("loans", "entries"))
    total = sum(_count(ledger, table) for table in tables)
    report.counts |= {"tables": len(tables), "rows": total}
    done = 0
    for table in tables:
        try:
            # A failed statement would otherwise end PostgreSQL's transaction.
            with live.begin_nested():
                for rows in _compare_table(live, ledger, table, currency, report):
                    done += rows
                    progress("Comparing rows", done, total)
        except sa.exc.DBAPIError as error:
            message = f"The database's table {table.name} cannot be read: {error.orig}"
            report.differ("database", message, table=table.name)
    check_search_index(live, ledger, report)


def _count(connection: sa.Connection, table: sa.Table) -> int:
    return connection.scalar(sa.select(sa.func.count()).select_from(table)) or 0


def _select(table: sa.Table) -> sa.Select[*tuple[Any, ...]]:
    """JSON is read as text, which is quicker, and works even if it is no longer JSON."""
    return sa.select(
        *(sa.cast(c, sa.Text).label(c.name) if isinstance(c.type, sa.JSON) else c for c in table.columns)
    )


def _paired(
    ours: sa.Connection, theirs: sa.Connection, table: sa.Table
) -> Iterator[list[tuple[Row, Row | None]]]:
    """Each of our rows with theirs of the same key. Two kinds of database need not sort keys alike."""
    (key,) = table.primary_key
    place = table.columns.keys().index(key.name)
    query = first = _select(table).order_by(key).limit(PAGE)
    while page := ours.execute(query).all():
        found = theirs.execute(_select(table).where(key.in_([row[place] for row in page])))
        by_key = {row[place]: row for row in found}
        yield [(row, by_key.get(row[place])) for row in page]
        query = first.where(key > page[-1][place])


def _values(table: sa.Table, row: Row) -> dict[str, Any]:
    values = dict(zip(table.columns.keys(), row, strict=True))
    for column in table.columns:
        if isinstance(column.type, sa.JSON):
            with suppress(ValueError, TypeError, RecursionError):
                values[column.name] = json.loads(values[column.name])
    return values


def _compare_table(
    live: sa.Connection, ledger: sa.Connection, table: sa.Table, currency: str, report: Report
) -> Iterator[int]:
    """Yields how many rows it has just compared."""
    (key,) = table.primary_key.columns.keys()
    matched = 0
    for pairs in _paired(ledger, live, table):
        for true_row, live_row in pairs:
            matched += live_row is not None
            if true_row == live_row:
                continue
            true = _values(table, true_row)
            where = {"table": table.name, "row": true[key]}
            if live_row is None:
                report.differ("database", missing_row(table, true, currency), **where)
                continue
            for field, found in _values(table, live_row).items():
                if found != true[field]:
                    message = changed_field(table, true, field, found, currency)
                    report.differ("database", message, **where, field=field)
        yield len(pairs)
    if _count(live, table) != matched:
        for pairs in _paired(live, ledger, table):
            for live_row, counterpart in pairs:
                if counterpart is None:
                    extra = _values(table, live_row)
                    report.differ(
                        "database", extra_row(table, extra, currency), table=table.name, row=extra[key]
                    )
