"""Hold (15): placing and cancelling one."""

import sqlalchemy as sa

from ..catalogue.tables import titles
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..circulation.holding import cancelling_call, placing_call
from ..circulation.queues import holds_by_id
from ..circulation.tables import holds
from ..policies.choices import choices, pick
from ..policies.tables import branches
from ..problems import Problem
from ..storage.database import Row
from . import recording
from .exchange import Exchange


def open_holds(exchange: Exchange, patron: Row) -> list[Row]:
    query = sa.select(holds, titles.c.title).join_from(holds, titles, titles.c.id == holds.c.title_id)
    own = query.where(holds.c.patron == patron.number, holds.c.ended_at.is_(None)).order_by(holds.c.id)
    with exchange.library.database.read() as connection:
        return list(connection.execute(own))


def _pickup(exchange: Exchange) -> int:
    """A branch's name or number. The default is the machine's own."""
    named = exchange.request["BS"].strip()
    if not named:
        return exchange.machine.station.branch_id
    with exchange.library.database.read() as connection:
        found = pick(choices(connection, branches), named)
    if found is None:
        raise refusal("unknown_branch")
    return found


def _place(exchange: Exchange, patron: Row) -> None:
    copy = exchange.copy()
    call = placing_call(patron.number, copy.title_id, copy.title, _pickup(exchange))
    submission = recording.ask(exchange, f"holds of {patron.number}", lambda: [call])
    (placed,) = recording.granted(submission, "HoldPlaced")
    with exchange.library.database.read() as connection:
        hold = holds_by_id(connection, [placed["hold"]])[placed["hold"]]
    exchange.flags = "1Y" if copy.shown == "available" else "1N"
    exchange.fields |= {"BR": str(hold.place or 1), "BS": hold.pickup.name}


def _cancel(exchange: Exchange, patron: Row) -> None:
    title_id = exchange.copy().title_id if exchange.item else None
    named = [
        hold
        for hold in open_holds(exchange, patron)
        if (hold.title_id == title_id if title_id else exchange.names_title(hold.title))
    ]

    def calls() -> list[Call]:
        if not named:
            raise refusal("unknown_hold")
        return [cancelling_call(named[0].id, named[0].title)]

    recording.granted(recording.ask(exchange, f"holds of {patron.number}", calls))
    exchange.flags = "1N"


def hold(exchange: Exchange) -> None:
    change = {"+": _place, "-": _cancel}.get(exchange.request["mode"])
    patron = exchange.patron()
    if change is None:
        raise Problem("hold_fixed", "A hold cannot be changed. Cancel it, and place another.")
    change(exchange, patron)
