"""Pricing, signing and sending plain transactions."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from eth_account import Account
from eth_hash.auto import keccak

from ..problems import Problem
from .abi import checksummed
from .rpc import Block, Rpc, RpcError
from .signing import signed_transaction

# EIP-7825 caps every transaction at this.
MAX_GAS = 2**24
COIN = 10**18
SPARE_GAS = 50_000
RESEND_SECONDS = 5


@dataclass(frozen=True)
class Fees:
    most: int
    # None on a chain without EIP-1559, where `most` is the gas price.
    tip: int | None

    @classmethod
    def current(cls, rpc: Rpc, head: Block, tip: int | None = None) -> "Fees":
        if head.base_fee is None:
            return cls(rpc.number("eth_gasPrice"), None)
        if tip is None:
            tip = rpc.number("eth_maxPriorityFeePerGas")
        return cls(2 * head.base_fee + tip, tip)

    def outbidding(self, old: "Fees") -> "Fees":
        """At least these fees, and enough to replace `old`: nodes want both 10% higher."""
        tip = None if self.tip is None else max(self.tip, (old.tip or 0) * 5 // 4 + 1)
        return Fees(max(self.most, old.most * 5 // 4 + 1, tip or 0), tip)


def sign_transaction(key: bytes, fees: Fees, fields: dict[str, Any]) -> tuple[str, bytes]:
    """Returns the transaction's hash and its signed bytes."""
    raw = signed_transaction(key, fees.most, fees.tip, fields)
    return "0x" + keccak(raw).hex(), raw


def look_up(rpc: Rpc, method: str, tx_hash: str) -> Any:
    """A transaction or its receipt, or None if the node has none."""
    try:
        return rpc.call(method, tx_hash)
    except RpcError:
        # geth answers with an error while it is still indexing transactions.
        return None


@dataclass(frozen=True)
class Mined:
    block_number: int
    block_hash: str
    contract_address: str | None


class Errand(NamedTuple):
    # None for a deployment.
    to: str | None
    data: bytes = b""
    value: int = 0


class Sender(Protocol):
    """An account that pays for its own transactions."""

    address: str

    def send(self, to: str | None, data: bytes = b"", value: int = 0) -> Mined:
        """Sends a transaction (a deployment if `to` is None) and waits until it has succeeded."""

    def send_all(self, errands: Sequence[Errand]) -> list[Mined]:
        """The same for several, in order. One may need an earlier one, if it is refused without it."""
        return [self.send(*errand) for errand in errands]


class KeySender(Sender):
    def __init__(self, rpc: Rpc, key: bytes, depth: int = 0, patience: float = 600) -> None:
        """A transaction is done once `depth` blocks follow its own."""
        self._depth = depth
        self._rpc = rpc
        self._key = key
        self._patience = patience
        self.address: str = Account.from_key(key).address

    def send(self, to: str | None, data: bytes = b"", value: int = 0) -> Mined:
        return self.send_all([Errand(to, data, value)])[0]

    def send_all(self, errands: Sequence[Errand]) -> list[Mined]:
        """As many at a time as the node accepts, since each wait can take several blocks."""
        mined: list[Mined] = []
        while len(mined) < len(errands):
            sent = self._launch(errands[len(mined) :])
            mined += [self._wait(*signed) for signed in sent]
        return mined

    def _launch(self, errands: Sequence[Errand]) -> list[tuple[str, bytes]]:
        rpc = self._rpc
        sent: list[tuple[str, bytes]] = []
        try:
            chain_id, fees = rpc.number("eth_chainId"), Fees.current(rpc, rpc.head())
            first = rpc.number("eth_getTransactionCount", self.address, "latest")
            for nonce, (to, data, value) in enumerate(errands, first):
                target = {"to": to} if to else {}
                call = {"from": self.address, "data": "0x" + data.hex(), "value": hex(value), **target}
                # Those before it may leave it a few more slots to write.
                gas = rpc.number("eth_estimateGas", call) * 5 // 4 + (SPARE_GAS if sent else 0)
                fields = {"chainId": chain_id, "nonce": nonce, "data": data, "value": value, **target}
                signed = sign_transaction(self._key, fees, {**fields, "gas": min(gas, MAX_GAS)})
                self._broadcast(*signed)
                sent.append(signed)
        except RpcError as error:
            if not sent:
                raise Problem(
                    "transaction_refused",
                    "The node refused a transaction from {address}: {cause}",
                    address=self.address,
                    cause=error,
                ) from error
        return sent

    def _broadcast(self, tx_hash: str, raw: bytes) -> None:
        try:
            self._rpc.call("eth_sendRawTransaction", "0x" + raw.hex())
        except RpcError:
            # The transport may have repeated a request that had arrived.
            if look_up(self._rpc, "eth_getTransactionByHash", tx_hash) is None:
                raise

    def _wait(self, tx_hash: str, raw: bytes) -> Mined:
        started = sent_at = time.monotonic()
        while (waited := time.monotonic() - started) < self._patience:
            receipt = look_up(self._rpc, "eth_getTransactionReceipt", tx_hash)
            if receipt is None:
                time.sleep(min(0.002 + waited / 10, 0.5))
                if time.monotonic() - sent_at > RESEND_SECONDS:
                    # The node that had it may have been restarted, or have given way to another.
                    sent_at = time.monotonic()
                    with suppress(RpcError):
                        self._broadcast(tx_hash, raw)
            elif self._depth and self._rpc.head().number < int(receipt["blockNumber"], 16) + self._depth:
                time.sleep(0.2)
            elif int(receipt["status"], 16) != 1:
                raise Problem("transaction_failed", "Transaction {hash} was mined but failed.", hash=tx_hash)
            else:
                created = receipt.get("contractAddress")
                return Mined(
                    int(receipt["blockNumber"], 16), receipt["blockHash"], created and checksummed(created)
                )
        raise Problem("transaction_stuck", "Transaction {hash} has not been mined.", hash=tx_hash)
