"""How long accounts are kept once their membership has ended, and who is past that."""

from datetime import date
from typing import Annotated, Any, Literal

import sqlalchemy as sa
from pydantic import Field

from ..circulation.tables import loans
from ..clock import DAY, day_date
from ..library import Library
from ..members.accounts import PEOPLE, name_of
from ..members.appointments import IS_APPOINTED
from ..members.tables import accounts, members
from ..shapes import Input, Output, Page, Paging
from ..storage.database import Row
from ..storage.server_settings import put_setting, setting
from .tables import membership_changes

SETTING = "retention_days"
# A mistyped year can be put right within this time, and an imported patron's loans can follow them.
GRACE_SECONDS = 7 * DAY

Days = Annotated[int, Field(ge=30, le=7300)]

_HAS_LOANS = sa.exists().where(loans.c.patron == members.c.number, loans.c.returned_at.is_(None))


class Retention(Input):
    days: Days | None = Field(description="After a membership has expired or ended. Null keeps accounts")


class RetentionSetting(Output):
    days: int | None


class Forecast(Paging):
    days: Days


class Lapsed(Output):
    user_id: int
    name: str
    ended_on: date
    # Why they stay for now. Null for those who would be erased.
    kept_for: Literal["loans", "debt", "credit", "recent_change"] | None


def retention_of(library: Library) -> RetentionSetting:
    with library.database.read() as connection:
        return RetentionSetting(days=setting(connection, SETTING))


def set_retention(library: Library, wanted: Retention) -> None:
    with library.database.write() as connection:
        put_setting(connection, SETTING, wanted.days)


def _kept_for(library: Library) -> sa.ColumnElement[str]:
    """For loans and debt it is a forecast: the contracts judge when the time comes."""
    return sa.case(
        (_HAS_LOANS, "loans"),
        (members.c.debt > 0, "debt"),
        (members.c.credit > 0, "credit"),
        (membership_changes.c.at > library.clock.now() - GRACE_SECONDS, "recent_change"),
    )


def _lapsed(library: Library, days: int) -> sa.Select[*tuple[Any, ...]]:
    last_day = library.clock.today() - days - 1
    left_by = library.clock.last_second(last_day)
    return (
        PEOPLE.add_columns(membership_changes.c.at.label("left_at"), _kept_for(library).label("kept_for"))
        .outerjoin(membership_changes, membership_changes.c.number == members.c.number)
        .where(
            (members.c.expiry_day <= last_day)
            | (members.c.role.is_(None) & (membership_changes.c.at <= left_by)),
            ~IS_APPOINTED,
        )
        .order_by(accounts.c.id)
    )


def due_for_erasure(library: Library, connection: sa.Connection, most: int, *only: int) -> list[Row]:
    """Among all accounts, or `only` these."""
    days = setting(connection, SETTING)
    if days is None:
        return []
    due = _lapsed(library, days).where(_kept_for(library).is_(None)).limit(most)
    return list(connection.execute(due.where(accounts.c.id.in_(only)) if only else due))


def forecast(library: Library, wanted: Forecast) -> Page[Lapsed]:
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, _lapsed(library, wanted.days))
    lapsed = [
        Lapsed(
            user_id=row.id,
            name=name_of(row),
            ended_on=day_date(row.expiry_day or library.clock.day_of(row.left_at)),
            kept_for=row.kept_for,
        )
        for row in rows
    ]
    return Page(lapsed, total)
