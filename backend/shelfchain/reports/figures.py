"""The daily totals, read by day and by branch."""

from collections import Counter, defaultdict
from datetime import date
from typing import Any

import sqlalchemy as sa

from ..clock import Clock, day_date
from ..members.tables import members
from ..policies.choices import choices
from ..policies.tables import branches
from ..shapes import Output
from ..stations.tables import alarms, stations
from .scope import Scope
from .tables import BRANCH_BITS, FIGURES, LEVELS, daily_totals


class Figures(Output):
    # At the close of the day, or of the last day.
    total_copies: int = 0
    available_copies: int = 0
    on_loan: int = 0
    overdue: int = 0
    owed: int = 0
    # During the day, or during all of them.
    loans: int = 0
    returns: int = 0
    renewals: int = 0
    losses: int = 0
    alarms: int = 0
    fines: int = 0
    lost_fees: int = 0
    paid: int = 0
    waived: int = 0
    met_by_points: int = 0
    credited: int = 0
    refunded: int = 0


class DayFigures(Figures):
    day: date


class BranchFigures(Figures):
    branch_id: int
    branch_name: str


class Tally:
    """The figures of a scope."""

    def __init__(self, connection: sa.Connection, clock: Clock, scope: Scope) -> None:
        self._connection, self._scope = connection, scope
        key = daily_totals.c.id
        start, end = scope.first << BRANCH_BITS, scope.last + 1 << BRANCH_BITS
        self._within = (key >= start) & (key < end)
        self._opening = self._sums(daily_totals.c.branch_id, LEVELS, key < start)
        self._alarms = _alarms(connection, clock, scope)

    def _sums(
        self, by: sa.Column[Any], names: tuple[str, ...], when: sa.ColumnElement[bool]
    ) -> defaultdict[int, Counter[str]]:
        query = (
            sa.select(by, *(sa.func.sum(daily_totals.c[name]) for name in names))
            .where(when, self._scope.at_branch(daily_totals))
            .group_by(by)
        )
        found: defaultdict[int, Counter[str]] = defaultdict(Counter)
        for group, *sums in self._connection.execute(query):
            found[group].update(dict(zip(names, map(int, sums), strict=True)))
        return found

    def by_day(self) -> list[DayFigures]:
        sums = self._sums(daily_totals.c.day, FIGURES, self._within)
        for day, _ in self._alarms:
            sums[day]["alarms"] += 1
        levels = {name: sum(branch[name] for branch in self._opening.values()) for name in LEVELS}
        days = []
        for day in self._scope.days:
            levels = {name: level + sums[day][name] for name, level in levels.items()}
            days.append(DayFigures(day=day_date(day), **{**sums[day], **levels}))
        return days

    def by_branch(self) -> list[BranchFigures]:
        sums = self._sums(daily_totals.c.branch_id, FIGURES, self._within)
        for branch_id, opening in self._opening.items():
            sums[branch_id].update(opening)
        for _, branch_id in self._alarms:
            sums[branch_id]["alarms"] += 1
        return [
            BranchFigures(branch_id=branch.id, branch_name=branch.name, **sums[branch.id])
            for branch in choices(self._connection, branches)
            if self._scope.branch_id in (None, branch.id)
        ]


def overall(days: list[DayFigures]) -> Figures:
    return Figures(
        **{
            name: getattr(days[-1], name) if name in LEVELS else sum(getattr(day, name) for day in days)
            for name in Figures.model_fields
        }
    )


def _alarms(connection: sa.Connection, clock: Clock, scope: Scope) -> list[tuple[int, int]]:
    """Each passage's day and its gate's branch. The ledger does not know that, so no projection can."""
    since, until = clock.first_second(scope.first), clock.last_second(scope.last)
    passages = (
        sa.select(alarms.c.gate, alarms.c.sounded_at, stations.c.branch_id)
        .distinct()
        .join_from(alarms, members, members.c.number == alarms.c.gate)
        .outerjoin(stations, stations.c.first_address == members.c.first_address)
        .where(alarms.c.sounded_at.between(since, until), scope.at_branch(stations))
    )
    return [(clock.day_of(at), branch_id or 0) for _, at, branch_id in connection.execute(passages)]
