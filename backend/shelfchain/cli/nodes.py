from typing import Annotated

import typer

from ..problems import BadInput
from .terminal import Data, output, stopped_library

Nodes = Annotated[
    list[str] | None,
    typer.Option(
        "--rpc",
        metavar="URL",
        help="A node that someone else runs. Repeat it for others to fall back on.",
    ),
]
Confirmations = Annotated[
    int | None,
    typer.Option(
        min=0,
        max=1000,
        metavar="N",
        help="On an outside chain: how many blocks must follow an action's own before it counts as done.",
    ),
]


def nodes(data: Data, rpc: Nodes = None, confirmations: Confirmations = None) -> None:
    """Show or change the outside nodes that a library uses.

    It is for a library created with “init --rpc”. The nodes that you give replace the earlier ones. Stop the
    server before a change.

    \b
    Examples:
      shelfchain nodes --data ~/library
      shelfchain nodes --data ~/library --rpc https://node.example.org
    """
    from ..nodes.outside import outside_nodes
    from ..operations.nodes import change_nodes
    from ..storage.folder import Folder

    folder = Folder(data)
    if folder.read_settings().node != "rpc":
        raise BadInput("own_node", "This library runs its own node, and cannot move to another chain.")
    if rpc or confirmations is not None:
        with stopped_library(data):
            change_nodes(folder, rpc, confirmations)
    settings = folder.read_settings()
    outside = outside_nodes(settings)
    outside.survey()
    for sentence in outside.described(in_use=False):
        output.print(sentence)
    output.print(f"Confirmations: {settings.confirmations}.")


def register(app: typer.Typer) -> None:
    app.command()(nodes)
