"""Which days and which branch a report is about."""

from dataclasses import dataclass

import sqlalchemy as sa
from pydantic import Field

from ..clock import day_date, day_number
from ..library import Library
from ..policies.tables import branches
from ..problems import BadInput, NotFound
from ..shapes import Day, Id, Input

USUAL_DAYS = 30
# Three years.
MOST_DAYS = 1_096


class ScopeFilter(Input):
    first_day: Day | None = Field(None, description=f"By default, {USUAL_DAYS} days are covered")
    last_day: Day | None = Field(None, description="Today, if left out or later than today")
    branch_id: Id | None = None


@dataclass(frozen=True)
class Scope:
    first: int
    last: int
    branch_id: int | None

    @property
    def days(self) -> range:
        return range(self.first, self.last + 1)

    def at_branch(self, table: sa.Table) -> sa.ColumnElement[bool]:
        return table.c.branch_id == self.branch_id if self.branch_id else sa.true()


def check_branch(connection: sa.Connection, branch_id: int | None) -> None:
    if branch_id and not connection.scalar(sa.select(branches.c.id).where(branches.c.id == branch_id)):
        raise NotFound(
            "unknown_branch", "There is no branch number {number}. Choose another.", number=branch_id
        )


def scope_of(library: Library, wanted: ScopeFilter) -> Scope:
    today = library.clock.today()
    last = min(today, day_number(wanted.last_day)) if wanted.last_day else today
    first = day_number(wanted.first_day) if wanted.first_day else last + 1 - USUAL_DAYS
    if first > last:
        raise BadInput(
            "bad_range",
            "The first day is after the last, or after today. Choose {last} or an earlier day.",
            last=day_date(last),
        )
    if last - first >= MOST_DAYS:
        raise BadInput(
            "range_too_long", "A report covers at most {most} days. Choose a shorter time.", most=MOST_DAYS
        )
    with library.database.read() as connection:
        check_branch(connection, wanted.branch_id)
    return Scope(first, last, wanted.branch_id)
