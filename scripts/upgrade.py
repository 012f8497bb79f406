"""`ape run upgrade` points a library at this checkout's contracts, with an Ape account as administrator."""

import sys
from pathlib import Path

import click
from ape.api import AccountAPI, ProviderAPI
from ape.cli import ConnectedProviderCommand, account_option
from eth_utils.address import is_address

# Ape loads a script as a lone file, without its package.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts._ape_command import endpoint_of, plain_problems
from scripts._ape_sender import ApeSender
from shelfchain.chain import abi
from shelfchain.chain.ledger import Ledger
from shelfchain.chain.seals import Domain
from shelfchain.deployment.release import is_behind, upgrade_contracts
from shelfchain.nodes.endpoints import connect


@click.command(cls=ConnectedProviderCommand)
@account_option()
@click.option("--address", required=True, help="The library's address, as in its library.json.")
@click.option("--force", is_flag=True, help="Replace contracts that are not those of any earlier release.")
def cli(provider: ProviderAPI, account: AccountAPI, address: str, force: bool) -> None:
    """Upgrade a library's contracts. Back the library up first."""
    with plain_problems():
        rpc = connect(endpoint_of(provider))
        if not is_address(address) or rpc.call("eth_getCode", address, "latest") == "0x":
            raise click.ClickException("There is no library at that --address on this --network.")
        ledger = Ledger(rpc, Domain(provider.chain_id, abi.checksummed(address)))
        if not is_behind(ledger, force):
            click.echo("The contracts are this release's already.")
        else:
            router = upgrade_contracts(ledger, ApeSender(account))
            click.echo(f"The contracts are upgraded. Their new code is at {router}.")
