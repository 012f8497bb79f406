from pathlib import Path
from typing import Annotated

import typer

from .terminal import Data, DatabaseUrl, database_address, output, stop_on_terminate


def backup(
    data: Data,
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="FILE", help="The archive, or a folder for it.", show_default="the current folder"
        ),
    ] = None,
) -> None:
    """Save the whole library in one archive.

    It can be done while the library is served. The archive holds people's details and the library's keys:
    keep it as safe as the server.

    \b
    Example:
      shelfchain backup --data ~/library /mnt/backups
    """
    from ..operations.backup import archive_name, back_up
    from ..storage.folder import Folder

    file = file or Path()
    archive = file / archive_name() if file.is_dir() else file
    stop_on_terminate()
    back_up(Folder(data), archive)
    output.print(f"The library is saved in {archive.resolve()}")


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An archive that backup made.")],
    data: Data,
    database: DatabaseUrl = None,
) -> None:
    """Make a library's folder from a backup.

    The folder must be new or empty. The library is in SQLite, wherever it was before, unless --database names
    an empty database.

    \b
    Example:
      shelfchain restore shelfchain-20270423-020000.tar.gz --data ~/library
    """
    from ..clock import instant
    from ..operations import restore as restoring
    from ..storage.folder import Folder

    folder = Folder(data)
    stop_on_terminate()
    restored = restoring.restore(file, folder, None if database is None else database_address(database))
    settings, taken_at = restored.settings, instant(restored.taken_at)
    output.print(f"{settings.name} is restored in {folder.path}, as of {taken_at:%Y-%m-%d %H:%M} UTC.")
    if restored.needs_upgrade:
        output.print(f"An earlier Shelfchain made this backup. Run “shelfchain upgrade --data {data}” first.")
    if settings.node == "rpc":
        output.print(
            "Its chain has gone on: members enrolled since then are on the ledger, but have no account."
        )
    output.print(f"Stop any other copy of it, then run “shelfchain serve --data {data}”.")


def register(app: typer.Typer) -> None:
    app.command()(backup)
    app.command()(restore)
