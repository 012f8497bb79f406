"""Notices of what happened on the ledger, however it was called."""

from collections.abc import Iterator
from itertools import groupby

import sqlalchemy as sa

from ..catalogue.tables import copies, copy_events, titles
from ..chain.events import first_event_id
from ..chain.outbox import WAITING, any_action
from ..chain.tables import actions, events, submissions
from ..circulation.tables import holds, loans
from ..library import Library
from ..members.tables import IS_LINKED, accounts, members
from ..policies.tables import branches
from ..storage.database import Row
from ..storage.server_settings import put_setting, setting
from . import cursor
from .kinds import Facts, notice_kind
from .passwords import welcome
from .queue import HAS_EMAIL, Draft, enqueue
from .tables import notices

KIND_OF = {
    "Lent": "loans",
    "Renewed": "renewals",
    "Returned": "returns",
    "LossConfirmed": "lost",
    "HoldReady": "hold_ready",
    "Enrolled": "welcome",
}


# A self-check machine cancels at once if it cannot switch a tag, so its receipts wait this long.
CANCELLABLE = ("machine_lend", "machine_take_back")
CANCELLING_SECONDS = 60
QUIET_UNTIL = "notices_quiet_until"


def _argument(name: str) -> sa.ColumnElement[int]:
    number: sa.ColumnElement[int] = events.c.args[name].as_integer()
    return number


_acts = events.alias("acts")
_TOLD = (
    sa.select(
        events,
        _acts.c.args.label("act"),
        actions.c.submission_id,
        actions.c.function,
        submissions.c.context,
        accounts.c.id.label("account_id"),
        accounts.c.password_hash,
        titles.c.title,
        copies.c.barcode,
        branches.c.name.label("branch"),
    )
    .join_from(
        events, members, members.c.number == sa.func.coalesce(_argument("patron"), _argument("member"))
    )
    .join(accounts, IS_LINKED & HAS_EMAIL)
    .outerjoin(_acts, _acts.c.id == events.c.act_id)
    .outerjoin(actions, actions.c.event_id == events.c.act_id)
    .outerjoin(submissions, submissions.c.id == actions.c.submission_id)
    .outerjoin(loans, (events.c.name == "Lent") & (loans.c.id == _argument("loan")))
    .outerjoin(copies, copies.c.id == _argument("copy"))
    .outerjoin(titles, titles.c.id == copies.c.title_id)
    .outerjoin(branches, branches.c.id == _argument("branch"))
    .where(events.c.name.in_(KIND_OF), loans.c.migrated.is_not(True))
)


@notice_kind("renewals", path="/loans")
def _is_on_ledger(_library: Library, connection: sa.Connection, notice: Row, _account: Row) -> Facts | None:
    facts: Facts = notice.facts
    recorded = connection.scalar(sa.select(events.c.tx_hash).where(events.c.id == facts["event"]))
    return facts if recorded == facts["transactions"][0] else None


def _last_of(connection: sa.Connection, name: str, notice: Row) -> int:
    """The latest event of this name about the receipt's loan, or 0. A machine's receipt has one item."""
    item = notice.facts["items"][0]
    found = sa.select(sa.func.max(events.c.id)).where(
        events.c.id.in_(sa.select(copy_events.c.id).where(copy_events.c.copy_id == item["copy"])),
        events.c.name == name,
        _argument("loan") == item["loan"],
    )
    return connection.scalar(found) or 0


@notice_kind("loans", path="/loans")
def _was_lent(library: Library, connection: sa.Connection, notice: Row, account: Row) -> Facts | None:
    if _last_of(connection, "LoanCancelled", notice):
        return None
    return _is_on_ledger(library, connection, notice, account)


@notice_kind("returns", path="/loans")
def _was_returned(library: Library, connection: sa.Connection, notice: Row, account: Row) -> Facts | None:
    if _last_of(connection, "ReturnCancelled", notice) > notice.facts["event"]:
        return None
    if _last_of(connection, "LoanCancelled", notice):
        # The ledger ends a cancelled loan with a return, which is news only to one who heard of the loan.
        sent = sa.select(notices.c.facts).filter_by(account_id=account.id, kind="loans", state="sent")
        loan = notice.facts["items"][0]["loan"]
        if all(facts["items"][0]["loan"] != loan for facts in connection.scalars(sent)):
            return None
    return _is_on_ledger(library, connection, notice, account)


@notice_kind("lost", path="/loans")
def _is_still_lost(library: Library, connection: sa.Connection, notice: Row, account: Row) -> Facts | None:
    lost = set(
        connection.scalars(
            sa.select(loans.c.id).where(
                loans.c.id.in_([item["loan"] for item in notice.facts["items"]]), loans.c.found_at.is_(None)
            )
        )
    )
    items = [item for item in notice.facts["items"] if item["loan"] in lost]
    facts = _is_on_ledger(library, connection, notice, account)
    return facts | {"items": items} if facts and items else None


@notice_kind("hold_ready", path="/holds")
def _is_on_shelf(library: Library, connection: sa.Connection, notice: Row, _account: Row) -> Facts | None:
    facts: Facts = notice.facts
    (item,) = facts["items"]
    hold = connection.execute(holds.select().where(holds.c.id == item["hold"])).first()
    waits = hold and (hold.state, hold.copy_id, hold.last_day) == ("ready", item["copy"], item["last_day"])
    return facts if waits and item["last_day"] >= library.clock.today() else None


def _occasion(event: Row) -> str:
    """The same after a replay, which gives an action another block and another transaction."""
    if event.name == "HoldReady":
        return "{hold}:{copy}:{last_day}".format(**event.args)
    if event.submission_id:
        return str(event.submission_id)
    return "{signer}:{nonce}".format(**event.act) if event.act and event.act["nonce"] else str(event.tx_hash)


def _basket(event: Row) -> tuple[str, int, str]:
    return KIND_OF[event.name], event.account_id, _occasion(event)


def _drafts(found: list[Row]) -> Iterator[tuple[Row, Draft]]:
    """Each with the first of its events."""
    for (kind, account_id, occasion), group in groupby(sorted(found, key=_basket), _basket):
        first, *_ = basket = list(group)
        if kind != "welcome":
            facts = {
                "event": first.id,
                "transactions": list(dict.fromkeys(event.tx_hash for event in basket)),
                "items": [
                    event.args | {"title": event.title, "barcode": event.barcode, "branch": event.branch}
                    for event in basket
                ],
            }
            delay = CANCELLING_SECONDS if first.function in CANCELLABLE else 0
            yield first, Draft(kind, account_id, occasion, facts, delay=delay)
        elif first.password_hash is None and not (first.context or {}).get("imported"):
            yield first, welcome(account_id, "enrolled")


def begin(library: Library) -> None:
    """A sandbox's past was made up before it was first served, and nobody is told of it."""
    if library.settings.sandbox:
        with library.database.write() as connection:
            if setting(connection, QUIET_UNTIL) is None:
                # A time and not a block: a sandbox that lost its blocks replays its past.
                put_setting(connection, QUIET_UNTIL, library.clock.now() - 3600)


def collect(library: Library, connection: sa.Connection, after: int, span: Row) -> bool:
    """Queues the notices from block `after` to the end of the read model. False if some must wait."""
    recent = events.c.id >= first_event_id(after + 1), events.c.at > (setting(connection, QUIET_UNTIL) or 0)
    found = connection.execute(_TOLD.where(*recent).order_by(events.c.id)).all()
    drafts = sorted(_drafts(list(found)), key=lambda pair: pair[0].id)
    # A large basket takes several actions, and gets one receipt when the last has ended.
    whole = [
        draft
        for first, draft in drafts
        if not any_action(connection, WAITING & (actions.c.submission_id == first.submission_id))
    ]
    enqueue(library, whole)
    if len(whole) == len(drafts):
        cursor.mark(library, after, span)
    return len(whole) == len(drafts)
