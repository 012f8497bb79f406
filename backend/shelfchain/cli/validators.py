import shlex
from pathlib import Path
from typing import Annotated

import typer

from ..problems import BadInput
from .terminal import log_times, output, stop_on_terminate

validators = typer.Typer(help="Run a network of validators on this machine.", no_args_is_help=True)

NetworkData = Annotated[
    Path, typer.Option("--data", metavar="DIR", help="The network's folder.", show_default=False)
]
COUNT, PERIOD = 3, 2
GIFT_IN_COIN = 10**9


@validators.command()
def start(
    data: NetworkData,
    count: Annotated[
        int | None,
        typer.Option(min=3, max=15, metavar="N", help="How many validators.", show_default=str(COUNT)),
    ] = None,
    period: Annotated[
        int | None,
        typer.Option(
            min=1, max=20, metavar="SECONDS", help="The time between blocks.", show_default=str(PERIOD)
        ),
    ] = None,
) -> None:
    """Run the validators until Ctrl-C.

    The first start creates the network in the folder, and prints the command that creates a library on it. It
    is for trials: this one machine holds every validator's key.

    \b
    Example:
      shelfchain validators start --data ~/network --count 4
    """
    from ..nodes.geth_program import CLIQUE, geth_program
    from ..nodes.network import Network
    from ..storage.folder import Folder

    folder = Folder(data)
    if folder.has_library:
        raise BadInput(
            "library_exists", "{path} holds a library already. Choose another --data.", path=folder.path
        )
    geth_program(CLIQUE)
    folder.create()
    stop_on_terminate()
    with folder.locked():
        network = Network(folder.path)
        if not network.exists:
            network.create(count or COUNT, period or PERIOD)
        layout = network.layout()
        if count not in (None, len(layout.seats)) or period not in (None, layout.period):
            raise BadInput(
                "network_differs",
                "This network was made with --count {count} --period {period}, which cannot change. "
                "Leave them out, or choose another --data.",
                count=len(layout.seats),
                period=layout.period,
            )
        with network.running() as watch:
            for number, validator in enumerate(watch.validators, 1):
                output.print(f"Validator {number} is process {validator.pid}, at {validator.endpoint}")
            nodes = " ".join(f"--rpc {validator.endpoint}" for validator in watch.validators)
            # A late block in turn can displace two that were sealed out of turn.
            nodes += f" --confirmations {max(2, len(layout.seats) // 2)}"
            key = shlex.quote(str(network.administrator_key))
            output.print(f"They seal a block every {layout.period} s. To create a library on them:\n")
            output.print(
                f"  SHELFCHAIN_ADMIN_KEY_FILE={key} shelfchain init --data DIR --name NAME {nodes}\n"
            )
            output.print("Ctrl-C stops them.")
            log_times()
            watch.run()


@validators.command()
def fund(
    address: Annotated[
        str, typer.Argument(metavar="ADDRESS", help="An administrator, a relayer's purse or a wallet.")
    ],
    data: NetworkData,
) -> None:
    """Send the network's coin to an address.

    The network must be running.

    \b
    Example:
      shelfchain validators fund 0x… --data ~/network
    """
    from eth_utils.address import is_address

    from ..chain.abi import checksummed
    from ..chain.transactions import COIN
    from ..nodes.network import Network
    from ..storage.folder import Folder

    if not is_address(address):
        raise BadInput("bad_address", "“{address}” is not an address. Copy it again.", address=address)
    Network(Folder(data).path).fund(checksummed(address), GIFT_IN_COIN * COIN)
    output.print(f"{address} has been sent {GIFT_IN_COIN:,} coin.")


def register(app: typer.Typer) -> None:
    app.add_typer(validators, name="validators")
