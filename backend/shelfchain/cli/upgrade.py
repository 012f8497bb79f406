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
    """Bring the database and the contracts to this release, after a backup. Stop the server first."""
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
