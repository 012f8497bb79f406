"""Contracts other than this release's."""

from shelfchain.chain import abi
from shelfchain.deployment import recognition
from shelfchain.deployment.release import deploy_contract, facet_address, routes_to

EARLIER_VERSION = "0.0.1"
# The facet's last function, and a view that `verify` reads.
LACKING_FACET, LACKING = "Debts", "get_rewards"


def switch_to_other_code(ledger, administrator):
    """Points a library at a router that lacks one of this release's functions."""
    routes = []
    for facet in abi.FACETS:
        routes += routes_to(facet, facet_address(ledger, facet))[: -1 if facet == LACKING_FACET else None]
    router, _ = deploy_contract(administrator, abi.ROUTER, routes=routes)
    switch = abi.encode_call("upgradeToAndCall", {"implementation": router, "setup": b""})
    administrator.send(ledger.domain.address, switch)


def record_as_released(monkeypatch):
    """Makes that code an earlier release's."""
    earlier = recognition.this_release().model_copy(update={"version": EARLIER_VERSION}, deep=True)
    facet = earlier.facets[LACKING_FACET]
    facet.selectors, _, lacking = facet.selectors.rpartition(" ")
    assert bytes.fromhex(lacking) == abi.encode_call(LACKING, {})
    monkeypatch.setattr(recognition, "recorded_releases", lambda: [earlier])
