"""Bringing a library's database and contracts to this release."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from ..chain.ledger import Ledger
from ..chain.seals import Domain
from ..chain.tables import spans
from ..deployment.release import check_can_upgrade, is_behind, upgrade_contracts
from ..nodes.outside import careful_sender
from ..problems import Problem
from ..read_model import load_subjects
from ..runtime import node_started
from ..storage.database import Database
from ..storage.folder import Folder
from ..storage.keyring import Keyring
from ..storage.migrate import is_current, migrate_within, remake_read_model
from ..storage.vault import Vault
from .backup import archive_name, write_backup


@dataclass(frozen=True)
class Upgraded:
    backup: Path
    database: bool
    # The contracts' new implementation, if they were behind.
    implementation: str | None


def upgrade(
    folder: Folder, outside_key: Callable[[], bytes] | None = None, force: bool = False
) -> Upgraded | None:
    """None if nothing was behind. The caller holds the lock.

    `outside_key` gives the administrator's key, and is asked only if the contracts are behind.
    """
    load_subjects()
    settings = folder.read_settings()
    with closing(Database(folder.database)) as database:
        old_schema = not is_current(database)
        with node_started(folder, settings) as (_, rpc):
            ledger = Ledger(rpc, Domain(settings.chain_id, settings.address))
            administrator = None
            if is_behind(ledger, force):
                key = outside_key() if outside_key else _held_key(folder, database)
                administrator = careful_sender(rpc, key, settings.confirmations)
                check_can_upgrade(ledger, administrator.address)
            elif not old_schema:
                return None
            folder.backups.mkdir(mode=0o700, exist_ok=True)
            backup = folder.backups / archive_name("before-upgrade")
            write_backup(folder, rpc, backup, alone=True)
            # The database comes last: while it is old, nothing will run on a half-upgraded library.
            implementation = upgrade_contracts(ledger, administrator) if administrator else None
            if old_schema:
                _migrate(database)
            return Upgraded(backup, old_schema, implementation)


def _migrate(database: Database) -> None:
    """A release may project events differently, so the next start builds the read model again."""
    with database.write() as connection:
        migrate_within(connection)
        # Without these it is built again even if the rest of this is cut short.
        connection.execute(spans.delete())
    remake_read_model(database)


def _held_key(folder: Folder, database: Database) -> bytes:
    with database.read() as connection:
        key = Keyring(Vault.open(folder.secret_file)).key_for(connection, "administrator")
    if key is None:
        raise Problem(
            "administrator_key_needed",
            "The contracts are behind this release, and the administrator's key is not on the server. "
            "Give it with --keystore FILE, or use “ape run upgrade”.",
        )
    return key
