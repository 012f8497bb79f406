from pathlib import Path
from typing import Annotated

import typer

from .terminal import KEYSTORE_PASSPHRASE, Data, output, secret, stopped_library


def upgrade(
    data: Data,
    keystore: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The administrator's key, if it is not on the server.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace contracts that are not those of any earlier release.")
    ] = False,
) -> None:
    """Bring a library up to this release of Shelfchain.

    Stop the server first. If the database or the contracts are behind, it writes a backup into the library's
    folder and then upgrades them. A keystore's passphrase is SHELFCHAIN_KEYSTORE_PASSPHRASE, or you are
    asked.

    \b
    Example:
      shelfchain upgrade --data ~/library
    """
    from ..operations import upgrade as upgrading
    from ..storage.secret import from_keystore

    def outside_key() -> bytes:
        assert keystore is not None
        return from_keystore(keystore, secret(KEYSTORE_PASSPHRASE, "The keystore's passphrase"))

    with stopped_library(data) as folder:
        done = upgrading.upgrade(folder, outside_key if keystore else None, force)
    if done is None:
        output.print("The database and the contracts are this release's already.")
        return
    output.print(f"The library as it was is saved in {done.backup}")
    if done.database:
        output.print("The database is upgraded. The next start rebuilds the read model.")
    if done.implementation:
        output.print(f"The contracts are upgraded. Their new code is at {done.implementation}.")


def register(app: typer.Typer) -> None:
    app.command()(upgrade)
