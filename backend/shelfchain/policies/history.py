"""Who changed which policy, when, and from what."""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from typing import Any, Literal

import sqlalchemy as sa

from ..chain import abi
from ..chain.tables import events
from ..clock import day_date, instant
from ..library import Library
from ..shapes import Output, Page, Paging
from ..storage.database import Row
from .opening import weekdays_in
from .rulebook import SettingChanges, renewals_from_ledger
from .tables import policy_events

Values = dict[str, bool | int | str | list[int] | None]
# People are the business of a higher package.
Naming = Callable[[sa.Connection, Collection[int]], dict[int, str]]

TYPES = ("patron_type", "copy_type")
# The arguments that say which thing an event is about.
IDENTIFYING = (*TYPES, "branch", "version")


class HistoryQuery(Paging):
    subject: Literal["types", "rules", "fees", "rewards", "calendar", "branches", "settings"] | None = None


class PolicyChange(Output):
    event_id: int
    # The ledger's name for it, such as `RuleSet`.
    event: str
    at: datetime
    # Null once the account is erased.
    by: str | None
    tx_hash: str
    # The types that it is about, as they were then named.
    patron_type: str | None
    copy_type: str | None
    version: int | None
    # Empty for something new, and for something deleted.
    before: Values
    after: Values


def _values(row: Row) -> Values:
    args: dict[str, Any] = {name: value for name, value in row.args.items() if name not in IDENTIFYING}
    match row.name:
        case "RuleSet":
            return args | {"renewals": renewals_from_ledger(args["renewals"])}
        case "FeePolicySet":
            return args | {"coin_price": str(args["coin_price"])}
        case "SettingsSet":
            return {name: name in abi.SETTING.names(args["settings"]) for name in SettingChanges.model_fields}
        case "ClosedWeekdaysSet":
            return {"weekdays": weekdays_in(args["weekdays"])}
        case "DatesSet":
            return args | {end: day_date(args[end]).isoformat() for end in ("first_day", "last_day")}
    return args


def _replay(rows: list[Row]) -> Iterator[tuple[Row, PolicyChange]]:
    latest: dict[tuple[Any, ...], Values] = {}
    names: dict[tuple[str, int | None], str] = {}
    for row in rows:
        about = [row.args.get(name) for name in (*TYPES, "branch")]
        thing = (row.name.removesuffix("Set").removesuffix("Deleted"), *about)
        after = _values(row)
        if row.subject == "types" and after:
            names |= {(kind, row.args[kind]): row.args["name"] for kind in TYPES if kind in row.args}
        change = PolicyChange(
            event_id=row.id,
            event=row.name,
            at=instant(row.at),
            by=None,
            tx_hash=row.tx_hash,
            patron_type=names.get(("patron_type", about[0])),
            copy_type=names.get(("copy_type", about[1])),
            version=row.args.get("version"),
            before={} if row.name == "DatesSet" else latest.get(thing, {}),
            after=after,
        )
        latest[thing] = after
        yield row, change


def policy_history(library: Library, query: HistoryQuery, naming: Naming) -> Page[PolicyChange]:
    """The latest first. A library makes some dozens of these a year, so all are read."""
    every = sa.select(events, policy_events.c.subject).where(events.c.id == policy_events.c.id)
    with library.database.read() as connection:
        rows = list(connection.execute(every.order_by(policy_events.c.id)))
        wanted = [pair for pair in _replay(rows) if query.subject in (None, pair[0].subject)][::-1]
        shown = query.of(wanted)
        people = naming(connection, {row.actor for row, _ in shown})
    return Page(
        [change.model_copy(update={"by": people.get(row.actor)}) for row, change in shown], len(wanted)
    )
