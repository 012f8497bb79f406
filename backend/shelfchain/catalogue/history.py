"""What happened to a copy, and a title's past versions. These name people, so they are for staff."""

from datetime import date, datetime

import sqlalchemy as sa

from ..chain import abi
from ..chain.refusals import refusal
from ..chain.tables import events
from ..clock import day_date, instant
from ..library import Library
from ..members.accounts import name_of, people_numbered
from ..policies.tables import branches, copy_types
from ..reasons import reasons
from ..shapes import Output, Page, Paging
from ..storage.database import Row
from .records import Record
from .tables import copy_events, title_events


class Happening(Output):
    event_id: int
    # The ledger's name for it, such as `Lent`. A `LossReported` that takes a report back is `LossWithdrawn`.
    event: str
    at: datetime
    # Null once the account is erased.
    by: str | None
    tx_hash: str
    status: str | None


class CopyHappening(Happening):
    user_id: int | None
    patron_name: str | None
    due_day: date | None
    fine: int | None
    copy_type: str | None
    branch_name: str | None
    price: int | None


class TitleVersion(Happening):
    # Null where only the status changed.
    record: Record | None
    reason: str | None


def _latest_first(
    connection: sa.Connection, owner: sa.Column[int], number: int, paging: Paging
) -> tuple[list[Row], int]:
    query = sa.select(events).join_from(owner.table, events, events.c.id == owner.table.c.id)
    return paging.rows(connection, query.where(owner == number).order_by(owner.table.c.id.desc()))


def _name(person: Row | None) -> str | None:
    return name_of(person) if person else None


def _happening(row: Row, people: dict[int | None, Row], statuses: abi.Flag) -> Happening:
    return Happening(
        event_id=row.id,
        event=row.name if row.args.get("lost", True) else "LossWithdrawn",
        at=instant(row.at),
        by=_name(people.get(row.actor)),
        tx_hash=row.tx_hash,
        status=statuses.one(row.args["status"]) if "status" in row.args else None,
    )


def copy_history(library: Library, copy_id: int, paging: Paging) -> Page[CopyHappening]:
    with library.database.read() as connection:
        rows, total = _latest_first(connection, copy_events.c.copy_id, copy_id, paging)
        people = people_numbered(connection, {n for row in rows for n in (row.actor, row.args.get("patron"))})
        type_names = {row.id: row.name for row in connection.execute(copy_types.select())}
        branch_names = {row.id: row.name for row in connection.execute(branches.select())}
    if not total:
        raise refusal("unknown_copy")

    def describe(row: Row) -> CopyHappening:
        patron = people.get(row.args.get("patron"))
        return CopyHappening(
            **dict(_happening(row, people, abi.COPY_STATUS)),
            user_id=patron.id if patron else None,
            patron_name=_name(patron),
            due_day=day_date(row.args["due_day"]) if "due_day" in row.args else None,
            fine=row.args.get("fine"),
            copy_type=type_names.get(row.args.get("copy_type")),
            branch_name=branch_names.get(row.args.get("branch")),
            price=row.args.get("price"),
        )

    return Page([describe(row) for row in rows], total)


def title_versions(library: Library, title_id: int, paging: Paging) -> Page[TitleVersion]:
    """Of a removed title too."""
    with library.database.read() as connection:
        rows, total = _latest_first(connection, title_events.c.title_id, title_id, paging)
        people = people_numbered(connection, {row.actor for row in rows})
        given = reasons.select().where(reasons.c.hash.in_({row.args.get("reason") for row in rows}))
        texts = {row.hash: row.text for row in connection.execute(given)}
    if not total:
        raise refusal("unknown_title")
    versions = [
        TitleVersion(
            **dict(_happening(row, people, abi.TITLE_STATUS)),
            record=Record.from_ledger(row.args["record"]) if "record" in row.args else None,
            reason=texts.get(row.args.get("reason")),
        )
        for row in rows
    ]
    return Page(versions, total)
