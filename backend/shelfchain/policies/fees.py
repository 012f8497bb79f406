"""The fee policy and its versions."""

from typing import Annotated

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor
from ..chain.outbox import Submission
from ..chain.seals import Call
from ..library import Library
from ..problems import Problem
from ..shapes import Input, Output, Price
from ..storage.folder import Starting
from ..submissions import Ticket, answers, submit
from .tables import ledger_fact


class FeeForm(Input):
    fine_per_day: Price
    grace_days: Price
    cap_percent: Price = Field(description="The most that a fine can be, of the copy's price; 0 for no cap")
    lost_percent: Price = Field(description="The fee for a lost copy, of its price")
    default_price: Price = Field(description="For a copy that has no price")
    coin_price: Annotated[str, Field(pattern=r"^(0|[1-9][0-9]{0,29})$")] = Field(
        description="Wei for the currency's smallest unit, as text; 0 to take no coin"
    )


class FeeVersion(Output):
    version: int


class Fees(FeeVersion):
    fine_per_day: int
    grace_days: int
    cap_percent: int
    lost_percent: int
    default_price: int
    coin_price: str


def fees_from_ledger(args: dict[str, int]) -> Fees:
    # Wei overflow the numbers of JavaScript.
    return Fees.model_validate({**args, "coin_price": str(args["coin_price"])})


def current_fees(connection: sa.Connection) -> Fees:
    args = ledger_fact(connection, "fees")
    if args is None:
        raise Starting
    return fees_from_ledger(args)


@answers("fee_policy")
def _begun(_library: Library, submission: Submission) -> FeeVersion:
    (policy,) = submission.events("FeePolicySet")
    return FeeVersion(version=policy["version"])


def set_fees(library: Library, actor: Actor, form: FeeForm) -> Ticket[FeeVersion]:
    with library.database.write() as connection:
        if form.model_dump() == current_fees(connection).model_dump(exclude={"version"}):
            raise Problem("fees_unchanged", "These are the fees in force already, so no version was added.")
        args = form.model_dump() | {"coin_price": int(form.coin_price)}
        call = Call("set_fee_policy", args, "Start a new version of the fee policy")
        return submit(library, connection, actor, _begun, [call])
