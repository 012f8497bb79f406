"""Keeping the ledger's table of UTC offsets ahead of the clock, and equal to the law."""

from bisect import bisect_right
from dataclasses import replace
from operator import itemgetter

from ..clock import YEAR
from ..deployment.zones import time_zone_call
from ..library import Library
from ..members.accounts import operator
from ..policies.tables import ledger_fact
from ..submissions import submit_alone
from .acting import refuse_if_under_way, settle

# In years from now: how far the table must be right, and the span of a new one.
CHECKED = 2
BACK, AHEAD = 3, 25

Table = list[dict[str, int]]


def offset_at(table: Table, at: int) -> int:
    """In minutes east of UTC."""
    return table[bisect_right(table, at, lo=1, key=itemgetter("at")) - 1]["minutes"]


def _is_right(table: Table, timezone: str, now: int) -> bool:
    until = now + CHECKED * YEAR
    # A table may miss a change in its very last days, so the one to compare with is longer.
    law = time_zone_call(timezone, now, until + YEAR).args["changes"]
    instants = [change["at"] for change in (*table, *law) if now <= change["at"] <= until]
    return table[-1]["at"] > until and all(offset_at(table, at) == offset_at(law, at) for at in instants)


def keep_zone_table(library: Library) -> None:
    timezone, now = library.settings.timezone, library.clock.now()
    refuse_if_under_way(library, "set_time_zone")
    with library.database.read() as connection:
        held = ledger_fact(connection, "time_zone")
    # A manager who has given the ledger another zone is not overruled.
    if held and held["name"] == timezone and not _is_right(held["changes"], timezone, now):
        call = time_zone_call(timezone, now - BACK * YEAR, now + AHEAD * YEAR)
        actor, call = operator(library), replace(call, summary="Bring the time zone's table up to date")
        ticket = submit_alone(library, actor, call)
        settle(library, ticket.id)
