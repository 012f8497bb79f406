"""Verifying a library from a node and an address alone."""

from collections.abc import Callable, Sequence

from eth_utils.address import is_address

from ..chain import abi
from ..chain.rpc import Rpc, RpcError
from ..deployment.recognition import code_at
from ..problems import BadInput, NotFound, Unavailable
from .code import check_code
from .findings import Report
from .following import Follower, Progress
from .records import ChainTurned, founding_block
from .storage import StorageCheck
from .witnesses import Witness

ATTEMPTS = 3


def quietly(_stage: str, _done: int, _total: int) -> None:
    """Shows no progress."""


def verify_ledger(
    rpc: Rpc,
    address: str,
    *,
    witnesses: Sequence[Witness] = (),
    from_block: int = 0,
    progress: Progress = quietly,
    further: Callable[[Report], None] | None = None,
) -> Report:
    """Raises a Problem if it cannot be done. `further` adds checks, and is repeated with the rest."""
    if not is_address(address):
        raise BadInput(
            "bad_address", "“{address}” is not an address: 0x and 40 hexadecimal digits.", address=address
        )
    for attempt in range(1, ATTEMPTS + 1):
        report = Report(abi.checksummed(address))
        try:
            _verify(rpc, report, witnesses, from_block, progress)
            if further:
                further(report)
        except ChainTurned:
            if attempt == ATTEMPTS:
                raise
        except RpcError as error:
            raise Unavailable(
                "node_refused", "The node refused to answer: {cause}", cause=str(error)[:300]
            ) from error
        else:
            break
    return report


def _verify(
    rpc: Rpc, report: Report, witnesses: Sequence[Witness], from_block: int, progress: Progress
) -> None:
    report.chain_id = rpc.number("eth_chainId")
    if not code_at(rpc, report.address):
        raise NotFound(
            "no_contract",
            "There is no contract at {address} on this node's chain, {chain_id}. Check both.",
            address=report.address,
            chain_id=report.chain_id,
        )
    report.begin("code", "events", "storage")
    for witness in witnesses:
        witness.begin(report)
    report.block = rpc.head().number
    follower = Follower(rpc, founding_block(rpc, report.address, from_block, report.block), report, witnesses)
    follower.advance(report.block, progress)
    storage = StorageCheck(rpc, follower, report)
    storage.run(progress)
    books = follower.books
    check_code(rpc, books, report)
    for witness in witnesses:
        witness.conclude(rpc, books, report)
    follower.check_unturned()
    report.name, report.last_block, report.last_block_hash = (
        books.name,
        follower.block,
        follower.block_hash or "",
    )
    report.counts = {
        "events": follower.events,
        "titles": len(books.titles),
        "copies": len(books.copies),
        "patrons": len(books.patrons),
        "loans": books.loan_count,
        "open_loans": len(books.loans),
        "holds": len(books.holds),
        "values": storage.values,
    }
    if report.last_block != report.block:
        report.notes.append(
            f"The node no longer had the state of block {report.block:,}, so storage was read as the chain "
            f"grew to block {report.last_block:,}. Each value was compared as of its own block."
        )
