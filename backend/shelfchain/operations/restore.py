"""Making a library's folder from a backup."""

import json
import logging
import os
import shutil
import tarfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import sqlalchemy as sa

from ..nodes.geth import Geth
from ..problems import BadInput, Problem
from ..storage.folder import Folder, Settings, replace_durably
from ..storage.vacancy import check_is_empty
from .backup import BLOCKS, FORMAT, MANIFEST, has_current_schema
from .moving import copy_into_postgresql

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Restored:
    settings: Settings
    taken_at: int
    needs_upgrade: bool


def restore(archive: Path, folder: Folder, url: sa.URL | None = None) -> Restored:
    """Into SQLite, unless there is a `url`."""
    if url:
        check_is_empty(url)
    folder.create_empty()
    # The settings come last, so that half a library is never taken for a whole one.
    held_back = folder.path / "restoring.json"
    with folder.locked():
        try:
            manifest = _unpack(archive, folder, held_back)
            is_current = has_current_schema(folder)
            if manifest["head"]:
                _rebuild_chain(folder, manifest["head"])
            if url:
                copy_into_postgresql(folder, url)
                folder.database_file.unlink()
            replace_durably(held_back, folder.settings_file)
            return Restored(folder.read_settings(), manifest["taken_at"], not is_current)
        except BaseException:
            for path in folder.path.iterdir():
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            raise


def _not_a_backup(archive: Path, cause: object) -> Problem:
    return BadInput("bad_backup", "{path} cannot be restored: {cause}.", path=archive, cause=cause)


def _unpack(archive: Path, folder: Folder, held_back: Path) -> dict[str, Any]:
    try:
        with tarfile.open(archive, "r:gz") as tar:
            manifest = _manifest(archive, tar)
            for entry in tar.getmembers()[1:]:
                name = PurePosixPath(entry.name)
                if not entry.isreg() or entry.issparse() or name.is_absolute() or ".." in name.parts:
                    raise _not_a_backup(
                        archive, f"it holds {entry.name!r}, which is not a plain file in the folder"
                    )
                path = folder.path / name
                _write(tar, entry, held_back if path == folder.settings_file else path)
            # gzip checks its checksum only on reaching the end.
            while tar.fileobj.read(1 << 20):
                pass
    except OSError as error:
        raise _not_a_backup(archive, error.strerror or error) from None
    except (tarfile.TarError, EOFError, zlib.error, ValueError, KeyError, TypeError):
        raise _not_a_backup(archive, "it is damaged, or is not a Shelfchain backup") from None
    if not all(path.exists() for path in (held_back, folder.database_file, folder.secret_file)):
        raise _not_a_backup(archive, "part of the library is missing from it")
    return manifest


def _manifest(archive: Path, tar: tarfile.TarFile) -> dict[str, Any]:
    first = tar.next()
    content = first and first.name == MANIFEST and first.isreg() and tar.extractfile(first)
    if not content:
        raise _not_a_backup(archive, "it is not a Shelfchain backup")
    manifest = json.loads(content.read(4096))
    if manifest["format"] > FORMAT:
        raise _not_a_backup(archive, f"it is in format {manifest['format']}, which needs a newer Shelfchain")
    return {"head": manifest["head"], "taken_at": int(manifest["taken_at"])}


def _write(tar: tarfile.TarFile, entry: tarfile.TarInfo, path: Path) -> None:
    for parent in reversed(path.parents):
        if not parent.exists():
            parent.mkdir(mode=0o700)
    path.touch(mode=0o600)
    content = tar.extractfile(entry)
    assert content is not None
    with path.open("wb") as file:
        shutil.copyfileobj(content, file)
        file.flush()
        os.fsync(file.fileno())


def _rebuild_chain(folder: Folder, head: str) -> None:
    log.info("Executing the chain's blocks again, which also checks them.")
    node, blocks = Geth(folder.chain), folder.path / BLOCKS
    node.create(json.loads(node.genesis_file.read_bytes()))
    node.import_blocks(blocks)
    with node:
        if node.rpc.head().hash != head:
            raise BadInput("bad_backup", "The backup's chain is not whole. Restore another backup.")
    blocks.unlink()
