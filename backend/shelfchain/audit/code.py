"""Whether the code at a library's address is a release's, byte for byte."""

from ..chain import abi
from ..chain.rpc import Rpc
from ..clock import instant
from ..deployment.recognition import departures, is_released_proxy, release_at, this_release
from .books import Books
from .findings import Report, Upgrade
from .records import ChainTurned


def check_code(rpc: Rpc, books: Books, report: Report) -> None:
    if not is_released_proxy(rpc, report.address):
        message = f"The code of the proxy at {report.address} is not this release's."
        report.differ("code", message, contract=abi.PROXY)
    release = this_release()
    for router, number, tx_hash in books.upgrades:
        found, block = release_at(rpc, router), rpc.block(number)
        if block is None:
            raise ChainTurned
        version = found.version if found else None
        report.upgrades.append(Upgrade(number, instant(block.timestamp), tx_hash, router, version))
    if not report.upgrades:
        return
    # The last is the code that runs now.
    running = report.upgrades[-1]
    if running.release is None:
        for contract, message in departures(rpc, running.implementation, release):
            report.differ("code", message, contract=contract)
        report.notes.append(
            f"The contracts are not those of any Shelfchain up to {release.version}. If a later one upgraded "
            "them, verify with that one."
        )
    elif running.release != release.version:
        report.notes.append(
            f"The contracts are those of Shelfchain {running.release}. “shelfchain upgrade” brings them up "
            f"to {release.version}."
        )
