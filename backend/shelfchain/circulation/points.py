"""Reward points: what they are worth, and spending them."""

from typing import Annotated

from pydantic import Field

from ..actors import Actor
from ..chain.seals import Call
from ..library import Library
from ..members.patrons import patron_number, visible_person
from ..policies.tables import ledger_fact
from ..shapes import Amount, Id, Input, Output, Price
from ..submissions import Ticket, submit, submit_alone
from .payments import Debt, debt_after


class Rewards(Output):
    points_per_return: int
    point_value: int


class NewRewards(Input):
    points_per_return: Annotated[Price, Field(description="For each return on time")]
    point_value: Annotated[Price, Field(description="What a point takes off a debt; 0 to take no points")]


class Spending(Input):
    points: Amount
    user_id: Id | None = Field(None, description="Staff name the patron")


def get_rewards(library: Library) -> Rewards:
    with library.database.read() as connection:
        return Rewards(**ledger_fact(connection, "rewards"))


def set_rewards(library: Library, actor: Actor, rewards: NewRewards) -> Ticket[None]:
    call = Call("set_rewards", rewards.model_dump(), "Set what a return earns, and what a point is worth")
    return submit_alone(library, actor, call)


def spend_points(library: Library, actor: Actor, spending: Spending) -> Ticket[Debt]:
    with library.database.write() as connection:
        patron = patron_number(visible_person(connection, actor, spending.user_id or actor.account_id))
        summary = f"Spend {spending.points} points on the debt of patron {patron}"
        call = Call("spend_points", {"patron": patron, "count": spending.points}, summary)
        return submit(library, connection, actor, debt_after, [call])
