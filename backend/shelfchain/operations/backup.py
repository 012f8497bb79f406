"""A whole library in one archive, taken whether or not it is being served."""

import gzip
import io
import json
import os
import shutil
import sqlite3
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime
from pathlib import Path

import sqlalchemy as sa

from ..chain.indexer import last_span
from ..chain.outbox import REPLAYING, any_action
from ..chain.rpc import NodeDown, Rpc, RpcError
from ..problems import BadInput, Problem, Unavailable
from ..runtime import node_beside, node_started, take_lock
from ..storage.database import Database
from ..storage.folder import Folder, Settings, replace_durably
from ..storage.migrate import is_current
from ..storage.outages import explained

FORMAT = 1
MANIFEST = "backup.json"
BLOCKS = "chain/blocks.rlp"
# How long to wait for a server that is replaying its outbox or rebuilding its read model.
PATIENCE = 60


def archive_name(label: str = "shelfchain") -> str:
    return f"{label}-{datetime.now(UTC):%Y%m%d-%H%M%S}.tar.gz"


def has_current_schema(folder: Folder) -> bool:
    """Raises if a newer Shelfchain made it."""
    with closing(Database(folder.database)) as database:
        return is_current(database)


def back_up(folder: Folder, archive: Path) -> None:
    settings = folder.read_settings()
    # An older library can be saved as it is. A newer one may keep something where this would not look.
    has_current_schema(folder)
    with ExitStack() as stack:
        alone = take_lock(stack, folder)
        rpc = (
            stack.enter_context(node_started(folder, settings))[1] if alone else node_beside(folder, settings)
        )
        write_backup(folder, rpc, archive, alone)


def write_backup(folder: Folder, rpc: Rpc, archive: Path, alone: bool) -> None:
    """`alone` says that nothing else is writing to the library."""
    archive = archive.expanduser().resolve()
    if archive.exists():
        raise BadInput("file_exists", "{path} exists already. Choose another name.", path=archive)
    settings = folder.read_settings()
    try:
        folder.chain.mkdir(mode=0o700, exist_ok=True)
        # Inside the folder, where the node can write too.
        with (
            tempfile.TemporaryDirectory(prefix=".backup-", dir=archive.parent) as beside,
            tempfile.TemporaryDirectory(prefix="backup-", dir=folder.chain) as scratch,
        ):
            staged = Folder(Path(scratch))
            staged.chain.mkdir()
            head = _stage(folder, settings, rpc, staged, alone)
            draft = Path(beside) / archive.name
            files = [*_files_in(staged, []), *_files_in(folder, [*_left_out(folder), Path(beside)])]
            _pack(draft, {"format": FORMAT, "taken_at": int(time.time()), "head": head}, files)
            replace_durably(draft, archive)
    except (OSError, sqlite3.Error, sa.exc.DBAPIError, RpcError) as error:
        raise Problem(
            "backup_failed", "The backup could not be written to {path}: {cause}", path=archive, cause=error
        ) from error


def _stage(folder: Folder, settings: Settings, rpc: Rpc, staged: Folder, alone: bool) -> str | None:
    """Copies the database, and a chain that is not ahead of it: the outbox can replay the rest.

    Returns the hash of the last block, if the chain is geth's.
    """
    if settings.node == "anvil":
        state = gzip.decompress(bytes.fromhex(rpc.call("anvil_dumpState")[2:]))
        for name in ("state.json", "founded.json"):
            (staged.chain / name).write_bytes(state)
    if settings.node != "geth":
        _copy_database(folder, staged)
        return None
    shutil.copy(folder.chain / "genesis.json", staged.chain)
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        _copy_database(folder, staged)
        with suppress(NodeDown):
            head = rpc.head()
            last = (head.number, head.hash) if alone else _settled_block(staged)
            if last and _export(rpc, staged.path / BLOCKS, *last):
                return last[1]
        time.sleep(0.5)
    raise Unavailable("backup_busy", "The library is not in step with its node. Run “shelfchain doctor”.")


def _copy_database(folder: Folder, staged: Folder) -> None:
    """An archive always holds a SQLite file, so it restores to either database without PostgreSQL's tools."""
    if folder.address_file.exists():
        _copy_from_postgresql(folder, staged)
        return
    with (
        closing(sqlite3.connect(f"{folder.database_file.as_uri()}?mode=rw", uri=True, timeout=60)) as live,
        closing(sqlite3.connect(staged.database_file)) as copy,
    ):
        live.backup(copy)


def _copy_from_postgresql(folder: Folder, staged: Folder) -> None:
    from ..storage.copying import copy_to_sqlite

    staged.database_file.unlink(missing_ok=True)
    with (
        closing(Database(folder.database)) as live,
        closing(Database(staged.database_file)) as copy,
        explained(live.backend.name),
        live.read() as source,
        copy.write() as target,
    ):
        copy_to_sqlite(source, target)


def _settled_block(staged: Folder) -> tuple[int, str] | None:
    with closing(Database(staged.database_file)) as database, database.read() as connection:
        span = last_span(connection)
        return None if span is None or any_action(connection, REPLAYING) else (span.last_block, span.hash)


def _export(rpc: Rpc, file: Path, number: int, block_hash: str) -> bool:
    """False if the chain does not hold that block. In parts, each of which the node answers in time."""
    part = file.with_name("part.rlp")
    with file.open("wb") as whole:
        for first in range(1, number + 1, 10_000):
            part.unlink(missing_ok=True)
            if rpc.head().number < number:
                return False
            rpc.call("admin_exportChain", str(part), first, min(number, first + 9_999))
            with part.open("rb") as blocks:
                shutil.copyfileobj(blocks, whole)
    part.unlink()
    block = rpc.block(number)
    return block is not None and block.hash == block_hash


def _left_out(folder: Folder) -> list[Path]:
    database = [Path(f"{folder.database_file}{suffix}") for suffix in ("", "-wal", "-shm")]
    # Earlier backups, wherever in the folder they were put.
    archives = [folder.backups, *folder.path.glob("*.tar.gz")]
    # A restored library must not take the live one's database for its own.
    return [folder.chain, *database, folder.address_file, *archives, *folder.passing_files]


def _files_in(folder: Folder, left_out: list[Path]) -> Iterator[tuple[str, Path]]:
    """Everything that is not left out, so that a new kind of file is never forgotten."""
    for parent, folders, files in os.walk(folder.path, followlinks=True):
        folders[:] = [name for name in folders if Path(parent, name) not in left_out]
        for path in (Path(parent, name) for name in files):
            if path not in left_out and path.is_file():
                yield path.relative_to(folder.path).as_posix(), path


def _pack(draft: Path, manifest: dict[str, object], files: list[tuple[str, Path]]) -> None:
    draft.touch(mode=0o600)
    with draft.open("wb") as output:
        with tarfile.open(fileobj=output, mode="w:gz", compresslevel=3) as tar:

            def add(name: str, size: int, content: io.BufferedIOBase) -> None:
                entry = tarfile.TarInfo(name)
                entry.size, entry.mode, entry.mtime = size, 0o600, int(time.time())
                tar.addfile(entry, content)

            described = json.dumps(manifest).encode()
            add(MANIFEST, len(described), io.BytesIO(described))
            for name, path in files:
                # The server may remove a file, such as a cover, at any time.
                with suppress(FileNotFoundError), path.open("rb") as content:
                    add(name, os.fstat(content.fileno()).st_size, content)
        output.flush()
        os.fsync(output.fileno())
