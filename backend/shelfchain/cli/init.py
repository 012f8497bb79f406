from typing import Annotated

import typer

from ..problems import BadInput
from .nodes import Confirmations, Nodes
from .terminal import (
    Data,
    DatabaseUrl,
    Preset,
    Timezone,
    admin_password,
    database_address,
    local_timezone,
    output,
    stop_on_terminate,
)


def _given_key() -> bytes | None:
    from eth_account import Account

    from ..storage.secret import from_environment

    text = (from_environment("SHELFCHAIN_ADMIN_KEY") or "").strip()
    try:
        return bytes(Account.from_key(text).key) if text else None
    except ValueError:
        raise BadInput("bad_key", "SHELFCHAIN_ADMIN_KEY must be a private key: 64 hex digits.") from None


def init(
    data: Data,
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="The library's name.")],
    timezone: Timezone = None,
    currency: Annotated[
        str,
        typer.Option(
            metavar="CODE",
            help="The currency of prices and fines, such as EUR. The classic preset counts in wei instead.",
        ),
    ] = "USD",
    preset: Preset = "campus",
    rpc: Nodes = None,
    confirmations: Confirmations = None,
    database: DatabaseUrl = None,
) -> None:
    """Create a real library and deploy its contracts.

    Without --rpc it gets a node of its own, geth, which is built the first time: that can take ten minutes.

    The user admin gets the password in SHELFCHAIN_ADMIN_PASSWORD, or you are asked for one. The
    administrator's key is SHELFCHAIN_ADMIN_KEY, or a new one.

    \b
    Example:
      shelfchain init --data ~/library --name "Hill School" --currency EUR
    """
    from ..deployment.plan import Plan
    from ..founding import ADMIN_USERNAME, check_is_vacant
    from ..operations.creation import choose_postgresql, create_on_chain, create_with_geth
    from ..storage.folder import Folder

    if confirmations and rpc is None:
        raise BadInput("needs_rpc", "--confirmations goes with --rpc. Leave it out, or give a node.")
    plan = Plan(name, timezone or local_timezone(), currency, preset)
    folder = Folder(data)
    check_is_vacant(folder)
    address = None if database is None else database_address(database)
    key, password = _given_key(), admin_password()
    folder.create()
    stop_on_terminate()
    with folder.locked():
        if address:
            choose_postgresql(folder, address)
        if rpc is None:
            settings = create_with_geth(folder, plan, password, key)
        else:
            settings = create_on_chain(folder, plan, password, rpc, confirmations, key)
    output.print(f"{settings.name} is ready in {folder.path}", style="bold")
    output.print(f"Its time zone is {settings.timezone}, and its currency {settings.currency}.")
    output.print(f"Its contracts are at {settings.address} on chain {settings.chain_id}.")
    output.print(f"Run “shelfchain serve --data {data}”, and sign in as {ADMIN_USERNAME}.")


def register(app: typer.Typer) -> None:
    app.command()(init)
