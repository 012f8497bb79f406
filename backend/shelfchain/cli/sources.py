"""`shelfchain sources`."""

from pathlib import Path
from typing import Annotated

import typer

from .terminal import Data, errors, output


def sources(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="Where to write the files.")], data: Data
) -> None:
    """Write the contracts' source for a block explorer.

    The files are what Etherscan, Blockscout or Sourcify needs to verify each deployed contract.

    \b
    Example:
      shelfchain sources ./sources --data ~/library
    """
    from ..chain.abi import PROXY
    from ..explorer.sources import MANIFEST, write_sources
    from ..runtime import attached
    from ..storage.folder import Folder

    with attached(Folder(data)) as library:
        contracts = write_sources(library, folder)
    for contract in contracts:
        output.print(f"{contract.address}  {contract.name}")
    output.print(f"\n{folder / MANIFEST} gives the compiler, and each one's input and constructor arguments.")
    if all(contract.name != PROXY for contract in contracts):
        errors.print(
            "The proxy is left out: another release founded this library. Run this command with that one."
        )


def register(app: typer.Typer) -> None:
    app.command()(sources)
