"""Telling which release's contracts are at an address, byte for byte.

`releases.json` lists the code of every release so far, oldest first. Code that is neither there nor this
Shelfchain's own is a later release's, or somebody's changed copy: nothing on the chain says which.
"""

from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from pydantic import BaseModel, TypeAdapter

from ..chain import abi
from ..chain.ledger import Ledger
from ..chain.rpc import Rpc

RELEASES = Path(__file__).with_name("releases.json")


class Facet(BaseModel):
    digest: str
    # In hexadecimal, with spaces between, in the router's order.
    selectors: str


class Release(BaseModel):
    version: str
    proxy_digest: str
    # Without its routes, which follow the code.
    router_digest: str
    router_size: int
    facets: dict[str, Facet]

    def lacks(self, selector: bytes) -> bool:
        """Whether this is a function of today's facets that came after this release."""
        return selector.hex() in this_release().selectors - self.selectors

    @property
    def selectors(self) -> set[str]:
        return {selector for facet in self.facets.values() for selector in facet.selectors.split()}


ReleaseList = TypeAdapter(list[Release])


def selectors_of(facet: str) -> list[bytes]:
    functions = [entry for entry in abi.compiled()[facet]["abi"] if entry["type"] == "function"]
    # Nearly every call is sealed, so those are searched first.
    functions.sort(key=lambda entry: not any(part["name"] == "seal" for part in entry["inputs"]))
    return [abi.selector(entry) for entry in functions]


def _digest(code: bytes) -> str:
    return sha256(code).hexdigest()


def _compiled(name: str) -> bytes:
    return bytes.fromhex(abi.compiled()[name]["bytecode_runtime"][2:])


@cache
def this_release() -> Release:
    return Release(
        version=version("shelfchain"),
        proxy_digest=_digest(_compiled(abi.PROXY)),
        router_digest=_digest(_compiled(abi.ROUTER)),
        router_size=len(_compiled(abi.ROUTER)),
        facets={
            name: Facet(digest=_digest(_compiled(name)), selectors=b"".join(selectors_of(name)).hex(" ", 4))
            for name in abi.FACETS
        },
    )


def recorded_releases() -> list[Release]:
    return ReleaseList.validate_json(RELEASES.read_bytes())


def _known_releases() -> list[Release]:
    return [this_release(), *reversed(recorded_releases())]


def code_at(rpc: Rpc, address: str) -> bytes:
    return bytes.fromhex(rpc.call("eth_getCode", address, "latest")[2:])


def is_released_proxy(rpc: Rpc, address: str) -> bool:
    """A library keeps the proxy of the release that founded it."""
    return _digest(code_at(rpc, address)) in {release.proxy_digest for release in _known_releases()}


def departures(rpc: Rpc, router: str, release: Release) -> Iterator[tuple[str, str]]:
    """Each contract behind this router that is not as that release has it, and how."""
    code, size = code_at(rpc, router), release.router_size
    if _digest(code[:size]) != release.router_digest:
        yield abi.ROUTER, f"The code of the router at {router} is not this release's."
        return
    # The routes follow the code, after their number. The router is not asked, since it could lie.
    count = int.from_bytes(code[size : size + 32])
    words = [code[at : at + 32] for at in range(size + 32, len(code), 32)][:count]
    routes = [(word[:12].hex().removeprefix("00" * 8), abi.checksummed(word[12:])) for word in words]
    expected = []
    for name, facet in release.facets.items():
        selectors = facet.selectors.split()
        address = dict(routes).get(selectors[0], abi.ZERO_ADDRESS)
        expected += [(selector, address) for selector in selectors]
        if _digest(code_at(rpc, address)) != facet.digest:
            yield name, f"The code of the {name} facet at {address} is not this release's."
    if routes != expected:
        yield abi.ROUTER, f"The router at {router} does not send each function where this release does."


def release_at(rpc: Rpc, router: str) -> Release | None:
    """The latest release that has this code."""
    return next((release for release in _known_releases() if not any(departures(rpc, router, release))), None)


def running_release(ledger: Ledger) -> Release | None:
    return release_at(ledger.rpc, ledger.view("implementation"))


def is_this_release(ledger: Ledger) -> bool:
    return running_release(ledger) is this_release()
