"""Coin: how a wallet pays it in, and how the administrator takes it out.

Wei are written as decimal text, since JSON readers round numbers that large.
"""

from pydantic import BaseModel, Field

from ..actors import Actor
from ..chain import abi
from ..chain.addresses import Address
from ..chain.refusals import Reverted
from ..chain.seals import Call
from ..library import Library
from ..members.accounts import person
from ..problems import Problem
from ..shapes import Amount, Input, Output
from ..submissions import Ticket, submit_alone
from .previews import Verdict, refused


class CoinPayment(BaseModel):
    amount: Amount


class Transaction(Output):
    chain_id: int
    sender: str
    to: str
    data: str
    value: str


class CoinQuote(Verdict):
    # For the patron's wallet to send. It holds until a manager changes the coin price.
    transaction: Transaction | None = None


class Takings(Output):
    coin: str


class Withdrawal(Input):
    recipient: Address
    coin: str = Field(pattern=r"^[0-9]{1,60}$", description="In wei")


def quote(library: Library, actor: Actor, payment: CoinPayment) -> CoinQuote:
    with library.database.read() as connection:
        if person(connection, actor.account_id).key_is_held:
            return refused(
                CoinQuote, Problem("no_wallet", "Link a wallet to pay in coin, or pay at the desk.")
            )
    ledger = library.ledger
    data = abi.encode_call("pay", {"amount": payment.amount})
    try:
        ledger.call(data, actor.address)
    except Reverted as reverted:
        # It is tried without coin, and the coin is the last thing that the contract checks.
        if reverted.problem.name != "wrong_coin_amount":
            return refused(CoinQuote, reverted.problem)
    value = payment.amount * ledger.view("get_fee_policy", version=ledger.view("fee_version"))["coin_price"]
    if ledger.rpc.balance(actor.address) < value:
        problem = Problem("not_enough_coin", "Your wallet has too little coin. Add some, or pay at the desk.")
        return refused(CoinQuote, problem)
    transaction = Transaction(
        chain_id=ledger.domain.chain_id,
        sender=actor.address,
        to=ledger.domain.address,
        data="0x" + data.hex(),
        value=str(value),
    )
    return CoinQuote(ok=True, transaction=transaction)


def takings(library: Library) -> Takings:
    return Takings(coin=str(library.ledger.rpc.balance(library.settings.address)))


def withdraw(library: Library, actor: Actor, withdrawal: Withdrawal) -> Ticket[None]:
    coin, recipient = int(withdrawal.coin), withdrawal.recipient
    call = Call("withdraw", {"recipient": recipient, "coin": coin}, f"Withdraw {coin} wei to {recipient}")
    return submit_alone(library, actor, call)
