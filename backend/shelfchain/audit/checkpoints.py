"""Making and keeping a library's checkpoints."""

import threading
from datetime import date, datetime

from pydantic import Field

from ..chain.indexer import last_span
from ..clock import day_date, instant
from ..library import Library
from ..problems import NotFound
from ..shapes import Input, Output, Page, Paging
from ..storage.folder import Starting
from ..storage.server_settings import put_setting, setting
from .checkpoint_files import Checkpoint, Statement
from .digests import History, is_content
from .records import ChainTurned, hash_at, records
from .tables import checkpoints

SCHEDULE = "checkpoint_schedule"
DEFAULT_DAYS = 1
# After a rewind past this many checkpoints, the ledger is read from its start.
TRIED_AS_BASE = 20
_NEWEST_FIRST = checkpoints.select().order_by(checkpoints.c.id.desc())
# The first one after a large import reads for a while, and those who ask meanwhile can share it.
_making = threading.Lock()


class CheckpointSummary(Output):
    checkpoint_id: int
    made_at: datetime
    block: int
    events: int
    loans: int
    digest: str
    file_name: str


class NewCheckpointSchedule(Input):
    every_days: int = Field(ge=1, le=366, strict=True)


class CheckpointSchedule(Output):
    every_days: int
    next_day: date


def summary(number: int, checkpoint: Checkpoint) -> CheckpointSummary:
    statement = checkpoint.statement
    return CheckpointSummary(
        checkpoint_id=number,
        made_at=instant(statement.made_at),
        block=statement.block,
        events=statement.history.events,
        loans=statement.history.counts.get("loans", 0),
        digest=statement.history.digest,
        file_name=checkpoint.file_name,
    )


def _base(library: Library, up_to: int) -> tuple[int, Checkpoint] | None:
    """The newest checkpoint whose block the chain still has."""
    with library.database.read() as connection:
        rows = connection.execute(_NEWEST_FIRST.limit(TRIED_AS_BASE)).all()
    for row in rows:
        checkpoint = Checkpoint.model_validate(row.document)
        block = checkpoint.statement.block
        if block <= up_to and hash_at(library.ledger.rpc, block) == checkpoint.statement.block_hash:
            return row.id, checkpoint
    return None


def make_checkpoint(library: Library) -> tuple[int, Checkpoint]:
    """Signs the ledger as far as it is indexed, or gives the last checkpoint if nothing has happened since.

    What is indexed has been acknowledged, so it is what the outbox would put back after a crash.
    """
    rpc, settings = library.ledger.rpc, library.settings
    with _making:
        with library.database.read() as connection:
            span, key = last_span(connection), library.keyring.key_for(connection, "relayer")
        if span is None or key is None:
            raise Starting
        base = _base(library, span.last_block)
        before = base[1].statement if base else None
        history = before.history.model_copy(deep=True) if before else History()
        first = before.block + 1 if before else settings.first_block
        for record in filter(is_content, records(rpc, settings.address, first, span.last_block)):
            history.add(record)
        if hash_at(rpc, span.last_block) != span.hash:
            raise ChainTurned
        if base and history == base[1].statement.history:
            return base
        statement = Statement(
            format="shelfchain-checkpoint-1",
            chain_id=settings.chain_id,
            library=settings.address,
            made_at=library.clock.now(),
            block=span.last_block,
            block_hash=span.hash,
            history=history,
        )
        checkpoint = Checkpoint.sign(statement, key)
        with library.database.write() as connection:
            added = checkpoints.insert().values(document=checkpoint.model_dump()).returning(checkpoints.c.id)
            return connection.execute(added).scalar_one(), checkpoint


def list_checkpoints(library: Library, paging: Paging) -> Page[CheckpointSummary]:
    with library.database.read() as connection:
        rows, total = paging.rows(connection, _NEWEST_FIRST)
    return Page([summary(row.id, Checkpoint.model_validate(row.document)) for row in rows], total)


def get_checkpoint(library: Library, number: int | None) -> Checkpoint:
    """Without a number, the newest."""
    query = _NEWEST_FIRST.limit(1) if number is None else _NEWEST_FIRST.where(checkpoints.c.id == number)
    with library.database.read() as connection:
        row = connection.execute(query).first()
    if row is None:
        raise NotFound("unknown_checkpoint", "There is no such checkpoint.")
    return Checkpoint.model_validate(row.document)


def schedule(library: Library) -> CheckpointSchedule:
    with library.database.read() as connection:
        chosen = setting(connection, SCHEDULE) or {}
    every_days, last_day = chosen.get("every_days", DEFAULT_DAYS), chosen.get("last_day")
    due = 0 if last_day is None else last_day + every_days
    return CheckpointSchedule(every_days=every_days, next_day=day_date(max(due, library.clock.today())))


def change_schedule(library: Library, **values: int) -> None:
    with library.database.write() as connection:
        put_setting(connection, SCHEDULE, (setting(connection, SCHEDULE) or {}) | values)
