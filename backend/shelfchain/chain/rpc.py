"""A small JSON-RPC client.

web3.py spends most of a call in middleware, and resends transactions unasked; the relayer
needs neither.
"""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol

import urllib3
from pydantic_core import from_json

from ..problems import Unavailable

Request = tuple[str, list[Any]]


class NodeDown(Unavailable):
    def __init__(self) -> None:
        super().__init__(
            "node_down",
            "The ledger's node is not answering, so nothing can be recorded just now. Try again in a moment.",
        )


class RpcError(Exception):
    """The node answered with an error."""

    def __init__(self, error: dict[str, Any]) -> None:
        super().__init__(error.get("message", "unknown error"))
        self.code = error.get("code")
        self.data = error.get("data")

    @property
    def revert_data(self) -> bytes | None:
        """What the contract reverted with, or None if this is some other error."""
        if isinstance(self.data, str) and self.data.startswith("0x"):
            return bytes.fromhex(self.data[2:])
        text = str(self).lower()
        return b"" if "revert" in text or "out of gas" in text or "outofgas" in text else None


class Transport(Protocol):
    def exchange(self, request: bytes) -> bytes:
        """Sends one JSON document and returns the answer. Raises NodeDown."""


class HttpTransport:
    def __init__(self, url: str, timeout: float = 60) -> None:
        self._url = url
        credentials = urllib3.util.parse_url(url).auth
        self._pool = urllib3.PoolManager(
            maxsize=16,
            retries=False,
            timeout=urllib3.Timeout(connect=3, read=timeout),
            headers={"Content-Type": "application/json", **urllib3.make_headers(basic_auth=credentials)},
        )

    def exchange(self, request: bytes) -> bytes:
        try:
            # The node may have closed a kept-alive connection. All calls are safe to repeat.
            with suppress(urllib3.exceptions.ProtocolError):
                return self._post(request)
            return self._post(request)
        except urllib3.exceptions.HTTPError:
            # Without the cause, which would put the address and any key in it into a log.
            raise NodeDown from None

    def _post(self, request: bytes) -> bytes:
        return self._pool.request("POST", self._url, body=request).data


@dataclass(frozen=True)
class Block:
    number: int
    hash: str
    parent_hash: str
    timestamp: int
    gas_limit: int
    base_fee: int | None
    # 0 where the node does not say.
    total_difficulty: int = 0

    @classmethod
    def parse(cls, block: dict[str, Any]) -> "Block":
        base_fee = block.get("baseFeePerGas")
        return cls(
            number=int(block["number"], 16),
            hash=block["hash"],
            parent_hash=block["parentHash"],
            timestamp=int(block["timestamp"], 16),
            gas_limit=int(block["gasLimit"], 16),
            base_fee=None if base_fee is None else int(base_fee, 16),
            total_difficulty=int(block.get("totalDifficulty") or "0x0", 16),
        )


class Rpc:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def forward(self, document: Any) -> Any:
        """Sends a JSON-RPC document as it is, and returns the node's."""
        try:
            return from_json(self._transport.exchange(json.dumps(document).encode()))
        except ValueError as error:
            raise NodeDown from error

    def call(self, method: str, *params: Any) -> Any:
        request = {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
        try:
            return _result(self.forward(request))
        except RpcError as error:
            # anvil keeps no old state, and a block can arrive between its choosing "latest" and reading it.
            if "latest" in params and "BlockOutOfRange" in str(error):
                return _result(self.forward(request))
            raise

    def batch(self, requests: Sequence[Request]) -> list[Any]:
        replies = self.forward(
            [
                {"jsonrpc": "2.0", "id": index, "method": method, "params": params}
                for index, (method, params) in enumerate(requests)
            ]
        )
        if not isinstance(replies, list):
            # Some providers take no batches.
            return [self.call(method, *params) for method, params in requests]
        return [_result(reply) for reply in sorted(replies, key=lambda reply: reply.get("id") or 0)]

    def number(self, method: str, *params: Any) -> int:
        return int(self.call(method, *params), 16)

    def balance(self, address: str) -> int:
        return self.number("eth_getBalance", address, "latest")

    def block(self, number: int) -> Block | None:
        found = self.call("eth_getBlockByNumber", hex(number), False)
        return None if found is None else Block.parse(found)

    def head(self) -> Block:
        return Block.parse(self.call("eth_getBlockByNumber", "latest", False))

    def eth_call(self, sender: str, to: str, data: bytes) -> bytes:
        reply = self.call("eth_call", {"from": sender, "to": to, "data": "0x" + data.hex()}, "latest")
        return bytes.fromhex(reply[2:])


def _result(reply: Any) -> Any:
    if not isinstance(reply, dict) or not reply.keys() & {"result", "error"}:
        raise NodeDown
    if error := reply.get("error"):
        raise RpcError(error if isinstance(error, dict) else {"message": str(error)})
    return reply["result"]
