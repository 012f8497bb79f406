"""Hashing and signing typed data and transactions.

eth-account spends about 2 ms on each, most of it checking and converting its arguments, and a checkout
needs two. These give the same bytes, which tests/chain/test_signing.py holds them to.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import rlp
from coincurve import PrivateKey
from eth_hash.auto import keccak

# For each struct, its fields' names and types.
Types = dict[str, list[dict[str, str]]]

# For what is the same in every action: types, and the domain.
_constant_hash = lru_cache(maxsize=256)(keccak)


def _structs_in(types: Types, name: str) -> set[str]:
    inner = {field["type"].removesuffix("[]") for field in types[name]} & types.keys()
    return inner.union(*(_structs_in(types, one) for one in inner))


def _type_hash(types: Types, name: str) -> bytes:
    def declared(struct: str) -> str:
        fields = (f"{field['type']} {field['name']}" for field in types[struct])
        return f"{struct}({','.join(fields)})"

    return _constant_hash("".join(map(declared, [name, *sorted(_structs_in(types, name))])).encode())


def typed_data_hash(data: dict[str, Any]) -> bytes:
    """EIP-712's digest, for the types that the contracts' actions use."""
    types: Types = data["types"]
    type_hashes = {name: _type_hash(types, name) for name in types}

    def word(kind: str, value: Any, digest: Callable[[bytes], bytes] = keccak) -> bytes:
        if kind in ("uint256", "int256", "bool"):
            return int(value).to_bytes(32, signed=kind == "int256")
        if kind == "string":
            return digest(value.encode())
        if kind in ("address", "bytes32"):
            return bytes.fromhex(value[2:]).rjust(32, b"\0")
        if kind.endswith("[]"):
            return keccak(b"".join(word(kind[:-2], item) for item in value))
        fields = (word(field["type"], value[field["name"]], digest) for field in types[kind])
        return digest(type_hashes[kind] + b"".join(fields))

    domain = word("EIP712Domain", data["domain"], _constant_hash)
    return keccak(b"\x19\x01" + domain + word(data["primaryType"], data["message"]))


def signature(digest: bytes, key: bytes) -> bytes:
    """r, s, and the recovery id as 0 or 1."""
    return PrivateKey(key).sign_recoverable(digest, hasher=None)


def signed_transaction(key: bytes, most_fee: int, tip: int | None, fields: dict[str, Any]) -> bytes:
    """As EIP-1559 has it, or without a tip as EIP-155 does."""
    chain_id, to = fields["chainId"], bytes.fromhex(fields.get("to", "0x")[2:])
    call = [fields["gas"], to, fields.get("value", 0), fields["data"]]
    if tip is None:
        prefix, body, unsigned, v = (
            b"",
            [fields["nonce"], most_fee, *call],
            [chain_id, 0, 0],
            35 + 2 * chain_id,
        )
    else:
        prefix, body, unsigned, v = b"\x02", [chain_id, fields["nonce"], tip, most_fee, *call, []], [], 0
    signed = signature(keccak(prefix + _rlp(body + unsigned)), key)
    r, s = int.from_bytes(signed[:32]), int.from_bytes(signed[32:64])
    return prefix + _rlp([*body, v + signed[64], r, s])


def _rlp(items: list[Any]) -> bytes:
    plain = [one.to_bytes((one.bit_length() + 7) // 8) if isinstance(one, int) else one for one in items]
    return bytes(rlp.encode(plain, infer_serializer=False))
