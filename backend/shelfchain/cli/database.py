from pathlib import Path
from typing import Annotated

import typer

from .terminal import Data, database_address, output, stopped_library

database = typer.Typer(help="Move a library to PostgreSQL, or add a second server.", no_args_is_help=True)


@database.command()
def move(
    url: Annotated[
        str, typer.Argument(metavar="URL", help="An empty database: postgresql://USER@HOST/NAME.")
    ],
    data: Data,
) -> None:
    """Move a library from SQLite to PostgreSQL.

    Stop the server first. Every row is read back and compared. The database's password is
    SHELFCHAIN_DATABASE_PASSWORD.

    \b
    Example:
      shelfchain database move postgresql://library@db/hill --data ~/library
    """
    from ..operations.moving import move_to_postgresql
    from ..storage.address import describe

    address = database_address(url)
    with stopped_library(data) as folder:
        count, kept = move_to_postgresql(folder, address)
    output.print(f"The library is now in {describe(address)}. All {count:,} rows were read back and match.")
    output.print(f"The old file is {kept}. It holds people's details: delete it after your next backup.")


@database.command()
def share(
    second: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="A new folder, to take to the other machine.")
    ],
    data: Data,
) -> None:
    """Make the folder for a second server.

    The library must be in PostgreSQL, and have been created with “init --rpc”.

    \b
    Example:
      shelfchain database share ~/second --data ~/library
    """
    from ..operations import moving
    from ..storage.folder import Folder

    folder = Folder(second)
    moving.share(Folder(data), folder)
    output.print(f"Take {folder.path} to the other machine, and run “shelfchain serve --data” on it there.")
    output.print("It opens the library's keys: carry it by ssh, and leave no copy behind.")
    output.print("Check that the addresses in its database.url and library.json hold on that machine.")


def register(app: typer.Typer) -> None:
    app.add_typer(database, name="database")
