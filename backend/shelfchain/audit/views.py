"""Reading the contracts' storage through their views, hundreds to a call."""

from dataclasses import dataclass
from functools import cache

from eth_abi.abi import decode, encode
from eth_abi.exceptions import DecodingError

from ..chain import abi
from ..chain.rpc import Rpc, RpcError
from ..problems import Unavailable

# As in contracts/Reader.vy.
MAX_CALLS = 400
MAX_INPUT = 46_000

# A view's numbers, or its one string.
Key = tuple[int, ...] | bytes
# A reply's words by name, those of a struct within it as “loan.patron”. None for a refusal.
Fields = dict[str, int] | None
VALUE = "value"


@dataclass(frozen=True)
class Reading:
    block: int
    coin: int
    replies: list[Fields]


def _names(parameter: abi.Parameter, name: str) -> list[str]:
    if parameter["type"] != "tuple":
        return [name or VALUE]
    prefix = f"{name}." if name else ""
    return [inner for part in parameter["components"] for inner in _names(part, prefix + part["name"])]


@cache
def _view(function: str) -> tuple[bytes, list[str]]:
    entry = next(one for one in abi.library_abi() if (one["type"], one["name"]) == ("function", function))
    return abi.selector(entry), _names(entry["outputs"][0], "")


def selector_of(function: str) -> bytes:
    return _view(function)[0]


def _arguments(key: Key) -> bytes:
    if isinstance(key, bytes):
        return (32).to_bytes(32) + len(key).to_bytes(32) + key + bytes(-len(key) % 32)
    return b"".join(number.to_bytes(32) for number in key)


def _fields(names: list[str], reply: bytes) -> Fields:
    if len(reply) != 32 * len(names):
        return None
    return {name: int.from_bytes(reply[32 * index : 32 * index + 32]) for index, name in enumerate(names)}


class Views:
    def __init__(self, rpc: Rpc, address: str) -> None:
        self._rpc = rpc
        self._address = address
        self._most = MAX_CALLS

    def read(self, function: str, keys: list[Key], block: int) -> Reading:
        """At that block, or at the newest if the node has let go of that one's state.

        It answers only the first of the keys if they are long, or the node allows a call little gas.
        """
        selector, names = _view(function)
        while True:
            calls = [selector + _arguments(key) for key in keys[: self._most]]
            del calls[MAX_INPUT // max(map(len, calls)) :]
            answer, _ = self._ask(calls, hex(block))
            if not answer:
                answer, error = self._ask(calls, "latest")
            if answer:
                number, coin, replies = answer
                return Reading(number, coin, [_fields(names, reply) for reply in replies])
            if len(calls) == 1:
                raise Unavailable(
                    "storage_unreadable",
                    "The node would not read the library's storage ({cause}). It must take an eth_call "
                    "without a recipient, and pass on what it reverts with. Try another node.",
                    cause=error,
                )
            self._most = len(calls) // 2

    def _ask(self, calls: list[bytes], block: str) -> tuple[tuple[int, int, list[bytes]] | None, str]:
        size = max(map(len, calls))
        packed = b"".join(call.ljust(size, b"\0") for call in calls)
        arguments = encode(["address", "uint256", "bytes"], [self._address, size, packed])
        try:
            self._rpc.call(
                "eth_call", {"data": abi.compiled()["Reader"]["bytecode"] + arguments.hex()}, block
            )
        except RpcError as error:
            try:
                number, coin, replies = decode(["uint256", "uint256", "bytes[]"], error.revert_data or b"")
            except DecodingError:
                return None, str(error)[:200]
            return (number, coin, replies), ""
        return None, "it gave no answer"
