"""The compiled contracts, and the encoding of their calls and events.

Arguments and results are plain dicts and lists, keyed by the names in the contracts.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from itertools import count
from typing import Any

from eth_abi.abi import decode, encode
from eth_utils.abi import collapse_if_tuple
from eth_utils.address import to_checksum_address
from eth_utils.crypto import keccak

Args = Mapping[str, Any]
Parameter = dict[str, Any]

ZERO_ADDRESS = "0x" + "00" * 20
ZERO_HASH = bytes(32)
PROXY = "Library"
ROUTER = "Router"
# In the order in which the router searches them: the busiest first.
FACETS = (
    "Circulation",
    "Returns",
    "Debts",
    "Holds",
    "Catalogue",
    "Membership",
    "Losses",
    "Rulebook",
    "Almanac",
    "Migration",
    "Stations",
    "Shelves",
    "MachineLoans",
    "MachineReturns",
)

checksummed = lru_cache(maxsize=4096)(to_checksum_address)


@cache
def compiled() -> dict[str, Any]:
    contracts: dict[str, Any] = json.loads(files(__package__).joinpath("contracts.json").read_text())
    return contracts


@cache
def library_abi() -> list[Parameter]:
    """Every function and event that the library's address answers to."""
    entries = {
        (entry["type"], signature(entry)): entry
        for name in (PROXY, ROUTER, *FACETS)
        for entry in compiled()[name]["abi"]
        if entry["type"] in ("function", "event")
    }
    return list(entries.values())


def signature(entry: Parameter) -> str:
    return f"{entry['name']}({','.join(_types(entry['inputs']))})"


def selector(entry: Parameter) -> bytes:
    return keccak(text=signature(entry))[:4]


def _types(parameters: list[Parameter]) -> list[str]:
    return [collapse_if_tuple(parameter) for parameter in parameters]


def _positional(parameter: Parameter, value: Any) -> Any:
    if parameter["type"] == "tuple[]":
        return [_positional({**parameter, "type": "tuple"}, item) for item in value]
    if parameter["type"] == "tuple":
        return [_positional(part, value[part["name"]]) for part in parameter["components"]]
    # As text, its checksum would be checked twice over.
    return bytes.fromhex(value[2:]) if parameter["type"] == "address" else value


def _named(parameter: Parameter, value: Any) -> Any:
    if parameter["type"].endswith("[]"):
        return [_named({**parameter, "type": parameter["type"][:-2]}, item) for item in value]
    if parameter["type"] == "tuple":
        parts = zip(parameter["components"], value, strict=True)
        return {part["name"]: _named(part, item) for part, item in parts}
    return checksummed(value) if parameter["type"] == "address" else value


def encode_arguments(parameters: list[Parameter], args: Args) -> bytes:
    return encode(_types(parameters), [_positional(p, args[p["name"]]) for p in parameters])


@cache
def _function(name: str, sealed: bool) -> tuple[bytes, Parameter]:
    for entry in library_abi():
        takes_seal = any(parameter["name"] == "seal" for parameter in entry["inputs"])
        if (entry["type"], entry["name"], takes_seal) == ("function", name, sealed):
            return selector(entry), entry
    raise KeyError(name)


def encode_call(function: str, args: Args) -> bytes:
    """The calldata of a direct call, or of a sealed one if `args` has a `seal`."""
    prefix, entry = _function(function, "seal" in args)
    return prefix + encode_arguments(entry["inputs"], args)


def decode_result(function: str, data: bytes) -> Any:
    outputs = _function(function, False)[1]["outputs"]
    return _named(outputs[0], decode(_types(outputs), data)[0]) if outputs else None


# Reads the value whose word is at this position of an event's data.
Reader = Callable[[bytes, int], Any]
_from_bytes = int.from_bytes


def _number(data: bytes, position: int) -> int:
    return _from_bytes(data[position : position + 32])


def _content(data: bytes, position: int) -> bytes:
    start = _number(data, position) + 32
    return data[start : start + _number(data, start - 32)]


# Several times quicker than `eth_abi`, which would set reindexing's pace.
_READERS: dict[str, Reader] = {
    "uint256": _number,
    "bool": lambda data, position: _number(data, position) != 0,
    "address": lambda data, position: checksummed(data[position + 12 : position + 32]),
    "bytes32": lambda data, position: "0x" + data[position : position + 32].hex(),
    "bytes": lambda data, position: "0x" + _content(data, position).hex(),
    # A direct caller can log any bytes; none may stop the indexer.
    "string": lambda data, position: (
        _content(data, position).decode(errors="replace").replace("\0", "\ufffd")
    ),
}


def _reader(parameter: Parameter) -> Reader:
    def read_any(data: bytes, position: int) -> Any:
        alone = (32).to_bytes(32) + data[_number(data, position) :]
        return _named(parameter, decode(_types([parameter]), alone)[0])

    return _READERS.get(parameter["type"], read_any)


@cache
def _events() -> dict[str, Parameter]:
    events = (entry for entry in library_abi() if entry["type"] == "event")
    return {"0x" + keccak(text=signature(entry)).hex(): entry for entry in events}


@cache
def _layout(topic: str) -> tuple[str, list[tuple[str, Reader, bool, int]]]:
    """For each argument: its name, its reader, whether it is a topic, and its position."""
    entry = _events()[topic]
    positions = {True: count(0, 32), False: count(0, 32)}
    return entry["name"], [
        (one["name"], _reader(one), one["indexed"], next(positions[one["indexed"]]))
        for one in entry["inputs"]
    ]


def decode_event(topics: list[str], data: str) -> tuple[str, dict[str, Any]]:
    """An event's name and its arguments, as JSON values. Raises KeyError for an unknown one."""
    event, layout = _layout(topics[0])
    parts = bytes.fromhex(data[2:]), bytes.fromhex("".join(topics[1:]).replace("0x", ""))
    return event, {name: read(parts[indexed], position) for name, read, indexed, position in layout}


@dataclass(frozen=True)
class Flag:
    """A Vyper flag, whose members are named here in lower case."""

    name: str

    @property
    def members(self) -> list[str]:
        return _flag_members(self.name)

    def bits(self, *members: str) -> int:
        return sum(1 << self.members.index(member) for member in set(members))

    def names(self, bits: int) -> list[str]:
        return [member for index, member in enumerate(self.members) if bits >> index & 1]

    def one(self, bits: int) -> str:
        return self.members[bits.bit_length() - 1]


@cache
def _flag_members(name: str) -> list[str]:
    holders: Iterable[dict[str, list[str]]] = (compiled()[facet]["flags"] for facet in FACETS)
    return [member.lower() for member in next(flags[name] for flags in holders if name in flags)]


ROLE = Flag("Role")
TITLE_STATUS = Flag("TitleStatus")
COPY_STATUS = Flag("CopyStatus")
HOLD_STATE = Flag("HoldState")
REFUSAL = Flag("Refusal")
SETTING = Flag("Setting")
