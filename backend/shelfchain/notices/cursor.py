"""How far the ledger has been read for notices. It steps back when the chain does."""

import sqlalchemy as sa

from ..chain.indexer import indexed_block
from ..chain.outbox import REPLAYING, any_action
from ..chain.tables import spans
from ..library import Library
from ..storage.database import Row
from ..storage.outages import is_catching_up
from .tables import notice_marks

# After a rewind past them all, the ledger is read from its start; the keys prevent repeats.
MARKS_KEPT = 200


def _is_on_chain(library: Library, connection: sa.Connection, mark: Row) -> bool:
    indexed = connection.scalar(sa.select(spans.c.hash).where(spans.c.last_block == mark.block))
    if indexed is not None:
        return bool(indexed == mark.hash)
    # A rebuilt read model has other spans, over the same blocks.
    block = library.ledger.rpc.block(mark.block)
    return block is not None and block.hash == mark.hash


def read_up_to(library: Library, connection: sa.Connection) -> int:
    """The latest marked block that the chain still has, or -1."""
    with connection.execute(notice_marks.select().order_by(notice_marks.c.block.desc())) as marks:
        return next((mark.block for mark in marks if _is_on_chain(library, connection, mark)), -1)


def mark(library: Library, after: int, span: Row) -> None:
    """Moves the cursor from `after` to the end of a span, forgetting the marks of a lost fork."""
    newest = sa.select(notice_marks.c.block).order_by(notice_marks.c.block.desc()).limit(MARKS_KEPT)
    with library.database.write() as connection:
        connection.execute(
            notice_marks.delete().where((notice_marks.c.block > after) | notice_marks.c.block.not_in(newest))
        )
        if span.last_block > after:
            connection.execute(notice_marks.insert(), {"block": span.last_block, "hash": span.hash})


def is_steady(library: Library, connection: sa.Connection) -> bool:
    """False while the read model is behind what was acknowledged, and so may say untrue things."""
    if is_catching_up(library.outbox.trouble) or any_action(connection, REPLAYING):
        return False
    return indexed_block(connection) >= (connection.scalar(sa.select(sa.func.max(notice_marks.c.block))) or 0)
