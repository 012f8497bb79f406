"""Gets the relayer's transactions mined, through drops, rising fees and rewinds."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import sqlalchemy as sa
from eth_account import Account

from ..problems import Unavailable
from ..storage.database import Database, Row
from ..storage.statements import among
from .indexer import indexed_block
from .landing import end_flights, in_flight
from .ledger import Ledger
from .rpc import Block, RpcError
from .tables import actions, flights
from .transactions import Fees, look_up, sign_transaction

# Bumps stop at this multiple of the going fee.
MAX_OVERBID = 8
# How long the tip that the node suggested is used before it is asked again.
TIP_SECONDS = 10

_FORGET_ATTEMPT = flights.delete().where(flights.c.hash == sa.bindparam("same"))
_BOARD = actions.update().where(among(actions.c.id), actions.c.state == "queued").values(state="sent")

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Pace:
    # Seconds before a transaction that is not mined is broadcast again, and before it is outbid.
    resend_after: float = 1
    bump_after: float = 30
    # Where each block moves the chain's clock on, how many seconds ahead it may get.
    max_lead: int | None = None
    # Where a block follows each transaction at once, how many seconds to stand by for it.
    stand_by: float = 0


class Courier:
    def __init__(self, database: Database, ledger: Ledger, key: bytes, pace: Pace) -> None:
        self._database = database
        self._rpc = ledger.rpc
        self._domain = ledger.domain
        self._key = key
        self._pace = pace
        self._broadcast_at = float("-inf")
        self._node_said = ""
        self._tip: int | None = None
        self._tip_asked_at = float("-inf")
        # As `watch` last found.
        self.has_flights = False
        self.address: str = Account.from_key(key).address

    def launch(self, head: Block, gas: int, data: bytes, action_ids: list[int]) -> None:
        self._attempt(self._next_nonce(), gas, self._fees(head), data, action_ids)

    def stand_by(self, head: Block) -> bool:
        """Whether a block follows `head` soon. Asking only that is quicker than a round of `watch`."""
        started = time.monotonic()
        while (waited := time.monotonic() - started) < self._pace.stand_by:
            time.sleep(max(0.0005, waited / 10))
            if self._rpc.number("eth_blockNumber") != head.number:
                return True
        return False

    def _fees(self, head: Block) -> Fees:
        if time.monotonic() - self._tip_asked_at > TIP_SECONDS:
            self._tip = None
        fees = Fees.current(self._rpc, head, self._tip)
        if self._tip is None:
            self._tip, self._tip_asked_at = fees.tip, time.monotonic()
        return fees

    def watch(self, head: Block) -> bool:
        """Moves the flights on, and returns whether the next must wait. The indexer has just seen `head`.

        It follows the nonce and not a hash, so it is the same whichever attempt is mined. A flight that
        is mined holds nothing up, but is kept until it is confirmed: its block may yet be replaced.
        """
        with self._database.read() as connection:
            attempts = in_flight(connection)
        self.has_flights = bool(attempts)
        if not attempts:
            return False
        nonce = self._next_nonce()
        unmined = [attempt for attempt in attempts if attempt.nonce >= nonce]
        if attempts[0].sender != self.address:
            # The key was replaced.
            self._end(attempts, failed=False)
        elif unmined and unmined[0].nonce > nonce:
            # A rewind opened a gap below them.
            self._end(unmined, failed=False)
        elif self._land([attempt for attempt in attempts if attempt.nonce < nonce], head):
            if not unmined:
                return False
            self._press([attempt for attempt in unmined if attempt.nonce == nonce][-1])
        return True

    def _press(self, latest: Row) -> None:
        if time.time() - latest.sent_at > self._pace.bump_after:
            self._bump(latest)
        elif time.monotonic() - self._broadcast_at > self._pace.resend_after:
            self._check_purse(latest.gas * int(latest.most_fee))
            self._broadcast(latest.raw)

    def _next_nonce(self) -> int:
        return self._rpc.number("eth_getTransactionCount", self.address, "latest")

    def _check_purse(self, cost: int) -> None:
        if self._rpc.balance(self.address) < cost:
            raise Unavailable(
                "purse_empty",
                "The library's purse is too low to pay for recording. Ask the administrator to send coin "
                "to {address}; what is waiting will then go through.",
                address=self.address,
            )

    def _attempt(self, nonce: int, gas: int, fees: Fees, data: bytes, action_ids: list[int]) -> None:
        self._check_purse(gas * fees.most)
        domain = self._domain
        fields = {"chainId": domain.chain_id, "nonce": nonce, "to": domain.address, "gas": gas, "data": data}
        tx_hash, raw = sign_transaction(self._key, fees, fields)
        attempt = {
            "hash": tx_hash,
            "sender": self.address,
            "nonce": nonce,
            "gas": gas,
            "most_fee": str(fees.most),
            "tip": None if fees.tip is None else str(fees.tip),
            "data": data,
            "raw": raw,
            "action_ids": action_ids,
            "sent_at": time.time(),
        }
        with self._database.write() as connection:
            connection.execute(_FORGET_ATTEMPT, {"same": tx_hash})
            connection.execute(flights.insert(), attempt)
            connection.execute(_BOARD, {"among": action_ids})
        self._broadcast(raw)

    def _broadcast(self, raw: bytes) -> None:
        self._broadcast_at = time.monotonic()
        try:
            self._rpc.call("eth_sendRawTransaction", "0x" + raw.hex())
            self._node_said = ""
        except RpcError as error:
            # "Already known", "nonce too low" and "underpriced" all resolve as the flight is watched.
            self._node_said = f" The node says: {error}"

    def _land(self, mined: Sequence[Row], head: Block) -> bool:
        """Ends the flights whose blocks are indexed. Returns False if the indexer should look again."""
        if not mined:
            return True
        with self._database.read() as connection:
            indexed = indexed_block(connection)
        for _, group in groupby(mined, lambda attempt: attempt.nonce):
            attempts = list(group)
            receipts = (look_up(self._rpc, "eth_getTransactionReceipt", attempt.hash) for attempt in attempts)
            receipt = next(filter(None, receipts), None)
            if receipt is None:
                # An earlier transaction came back from a reorganisation and took the nonce.
                self._end(attempts, failed=False)
                return False
            if (block := int(receipt["blockNumber"], 16)) > indexed:
                return block <= head.number
            self._end(attempts, failed=True)
        return True

    def _end(self, attempts: Sequence[Row], failed: bool) -> None:
        with self._database.write() as connection:
            end_flights(connection, attempts, failed)

    def _bump(self, latest: Row) -> None:
        self._tip = None
        going = Fees.current(self._rpc, self._rpc.head())
        old = Fees(int(latest.most_fee), None if latest.tip is None else int(latest.tip))
        fees = going.outbidding(old)
        if fees.most > MAX_OVERBID * going.most:
            fees = old
        log.warning(
            "A transaction has waited %d s to be mined.%s", time.time() - latest.sent_at, self._node_said
        )
        self._attempt(latest.nonce, latest.gas, fees, latest.data, latest.action_ids)
