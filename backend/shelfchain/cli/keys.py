from pathlib import Path
from typing import Annotated

import typer

from ..problems import NotFound
from .terminal import KEYSTORE_PASSPHRASE, Data, output, secret, stopped_library

keys = typer.Typer(help="Lock, export and replace the library's keys.", no_args_is_help=True)


@keys.command()
def passphrase(
    data: Data, remove: Annotated[bool, typer.Option("--remove", help="Take the passphrase off.")] = False
) -> None:
    """Lock the keys with a passphrase, or change it.

    Stop the server first. The new passphrase is SHELFCHAIN_NEW_PASSPHRASE, or you are asked. From then on,
    commands take it from SHELFCHAIN_PASSPHRASE, or ask.

    \b
    Example:
      shelfchain keys passphrase --data ~/library
    """
    from ..storage.secret import read_secret, write_secret

    with stopped_library(data) as folder:
        held = read_secret(folder.secret_file)
        new = None if remove else secret("SHELFCHAIN_NEW_PASSPHRASE", "The new passphrase", new=True)
        write_secret(folder.secret_file, held, new)
    if remove:
        output.print("The passphrase is off.")
    else:
        output.print(
            "The keys are locked. Without this passphrase, the library and its new backups cannot be used."
        )


@keys.command()
def export_admin(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The keystore to write.")],
    data: Data,
    remove: Annotated[bool, typer.Option("--remove", help="Then remove the key from the server.")] = False,
) -> None:
    """Write the administrator's key to a keystore.

    Wallets and Ape can import the file. It is encrypted under SHELFCHAIN_KEYSTORE_PASSPHRASE, or you are
    asked for a passphrase.

    \b
    Example:
      shelfchain keys export-admin admin.json --data ~/library --remove
    """
    from ..operations.keys import export_administrator
    from ..runtime import attached
    from ..storage.folder import Folder

    with attached(Folder(data)) as library:
        chosen = secret(KEYSTORE_PASSPHRASE, "A passphrase for the keystore", new=True)
        export_administrator(library, file, chosen, remove)
    output.print(f"The administrator's key is in {file.resolve()}")
    if remove:
        output.print("It is no longer on the server, though earlier backups still hold it.")
        output.print("Keep two copies of that file elsewhere: the key cannot be replaced.")


@keys.command()
def replace_relayer(data: Data) -> None:
    """Give the relayer a new key.

    The relayer sends the library's transactions and pays for them. Its purse and timekeeping move to the new
    key. Stop the server first.

    \b
    Example:
      shelfchain keys replace-relayer --data ~/library
    """
    from ..operations import keys as operations

    with stopped_library(data) as folder:
        output.print(f"The relayer is now {operations.replace_relayer(folder)}. Take a new backup.")


@keys.command()
def replace_member(
    username: Annotated[str, typer.Argument(metavar="USERNAME", help="Whose key to replace.")], data: Data
) -> None:
    """Give a patron or a member of staff a new key.

    It is for those whose key the server holds. They keep their number, loans and debt.

    \b
    Example:
      shelfchain keys replace-member ada --data ~/library
    """
    from ..members.accounts import find_person, operator, username_key
    from ..members.rekeying import replace_key
    from ..members.tables import accounts
    from ..runtime import attached
    from ..storage.folder import Folder
    from ..submissions import finish

    with attached(Folder(data)) as library:
        with library.database.read() as connection:
            found = find_person(connection, accounts.c.username_key == username_key(username))
        if found is None or found.number is None:
            raise NotFound("unknown_user", "No member has the username “{username}”.", username=username)
        moved = finish(library, replace_key(library, operator(library), found.number))
    output.print(f"Member {found.number} is now at {moved.address}.")


def register(app: typer.Typer) -> None:
    app.add_typer(keys, name="keys")
