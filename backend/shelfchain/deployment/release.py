"""Putting this release's code on a chain."""

from ..chain import abi
from ..chain.ledger import Ledger
from ..chain.transactions import Errand, Mined, Sender
from ..problems import Forbidden, Problem
from .funding import founding_cost, require_coin
from .recognition import running_release, selectors_of, this_release


def _creation(name: str, args: dict[str, object]) -> bytes:
    contract = abi.compiled()[name]
    inputs: list[abi.Parameter] = next(
        (entry["inputs"] for entry in contract["abi"] if entry["type"] == "constructor"), []
    )
    return bytes.fromhex(contract["bytecode"][2:]) + abi.encode_arguments(inputs, args)


def deploy_contract(sender: Sender, name: str, **args: object) -> tuple[str, Mined]:
    mined = sender.send(None, _creation(name, args))
    assert mined.contract_address is not None
    return mined.contract_address, mined


def routes_to(facet: str, address: str) -> list[int]:
    return [int.from_bytes(selector) << 160 | int(address, 16) for selector in selectors_of(facet)]


def deploy_release(sender: Sender) -> str:
    """Deploys the facets and their router, and returns the router: a library's implementation."""
    facets = sender.send_all([Errand(None, _creation(facet, {})) for facet in abi.FACETS])
    routes = []
    for facet, mined in zip(abi.FACETS, facets, strict=True):
        assert mined.contract_address is not None
        routes += routes_to(facet, mined.contract_address)
    return deploy_contract(sender, abi.ROUTER, routes=routes)[0]


def facet_address(ledger: Ledger, facet: str) -> str:
    """Where the library's router sends this facet's calls. Raises Reverted if it has no router."""
    return str(ledger.view("facet_of", selector=selectors_of(facet)[0]))


def is_behind(ledger: Ledger, force: bool = False) -> bool:
    """Whether the contracts are to be upgraded. Unknown ones may be newer, so only `force` replaces them."""
    release = running_release(ledger)
    if release is None and not force:
        raise Problem(
            "unknown_contracts",
            "The library's contracts are not those of this Shelfchain or of any earlier one. If a later one "
            "upgraded them, install that. To replace them all the same, add --force.",
        )
    return release is not this_release()


def upgrade_contracts(ledger: Ledger, administrator: Sender) -> str:
    """Points a library at this release's code, and returns its new implementation."""
    check_can_upgrade(ledger, administrator.address)
    router = deploy_release(administrator)
    switch = abi.encode_call("upgradeToAndCall", {"implementation": router, "setup": b""})
    administrator.send(ledger.domain.address, switch)
    return router


def check_can_upgrade(ledger: Ledger, address: str) -> None:
    if (administrator := ledger.view("admin")) != address:
        raise Forbidden(
            "not_administrator",
            "Only the administrator, {administrator}, can upgrade the contracts. This key is {address}.",
            administrator=administrator,
            address=address,
        )
    require_coin(ledger.rpc, address, founding_cost(ledger.rpc))
