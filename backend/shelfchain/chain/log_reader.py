"""Reading the library's logs from the node, a span of blocks at a time."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from ..storage.folder import Settings
from .rpc import Block, NodeDown, Rpc, RpcError

MAX_RANGE = 2_000
# The range shrinks to keep a span near this, which bounds memory and the write lock's hold.
EVENTS_PER_SPAN = 4_000


class Span(NamedTuple):
    last_block: int
    # As it was before the logs were read. If it is still so afterwards, they are of one chain.
    hash: str | None
    logs: list[dict[str, Any]]


class LogReader:
    def __init__(self, rpc: Rpc, settings: Settings) -> None:
        self._rpc = rpc
        self._settings = settings
        self._range = 16
        self._ahead: dict[int, Future[Span | None]] = {}

    def read(self, first: int, head: Block) -> Span | None:
        """The confirmed span that begins at `first`, or None if it must be asked for again."""
        ahead, self._ahead = self._ahead.get(first), {}
        span = ahead.result() if ahead else self._fetch(first, head)
        target = head.number - self._settings.confirmations
        if span and span.last_block > target:
            # The chain has become shorter since it was read ahead.
            return None
        if span and span.last_block < target:
            # The node gathers the next one while this one is indexed.
            worker = ThreadPoolExecutor(1, "logs")
            self._ahead[span.last_block + 1] = worker.submit(self._fetch, span.last_block + 1, head)
            worker.shutdown(wait=False)
        return span

    def logs(self, first: int, until: int) -> list[dict[str, Any]]:
        span = {"address": self._settings.address, "fromBlock": hex(first), "toBlock": hex(until)}
        return list(self._rpc.call("eth_getLogs", span))

    def hash_at(self, number: int, head: Block | None = None) -> str | None:
        block = head if head and head.number == number else self._rpc.block(number)
        return block.hash if block else None

    def _fetch(self, first: int, head: Block) -> Span | None:
        until = min(head.number - self._settings.confirmations, first + self._range - 1)
        end_hash = self.hash_at(until, head)
        try:
            logs = self.logs(first, until)
        except (RpcError, NodeDown):
            # Nodes limit the range or the size of a reply, each in its own words, or just hang up.
            if until == first:
                raise
            self._range = (until - first + 1) // 2
            return None
        if len(logs) > EVENTS_PER_SPAN:
            self._range = max(1, (until - first + 1) // 2)
        elif until - first + 1 == self._range:
            self._range = min(MAX_RANGE, self._range * 2)
        return Span(until, end_hash, logs)
