"""The copies that staff should fetch from the shelves for holds."""

from collections import Counter, defaultdict

import sqlalchemy as sa

from ..actors import Actor
from ..catalogue.records import Record
from ..catalogue.tables import copies, titles
from ..chain.seals import Call
from ..library import Library
from ..policies.choices import Choice
from ..shapes import Output, Page
from ..storage.database import Row
from .baskets import PER_ACTION, previewed_outcomes
from .names import branches_by_id
from .queues import AtBranch, Hold, holds_by_id
from .tables import holds


class Pull(Output):
    # Any other available copy of the title will do, if the patron may borrow it.
    barcode: str
    call_number: str | None
    # Whose shelves it is on.
    branch: Choice
    hold: Hold


def _worth_trying(pickups: list[int], available: list[Row]) -> list[Row]:
    """In the queue's order, a copy at each hold's own branch where there is one; then a mix of the rest."""
    left = list(available)
    chosen = []
    for branch in pickups[: min(len(left), PER_ACTION // 2)]:
        chosen.append(next((copy for copy in left if copy.branch_id == branch), left[0]))
        left.remove(chosen[-1])
    # The patrons may be allowed only another type of copy.
    of_type: Counter[int] = Counter()
    ranks = {}
    for copy in left:
        of_type[copy.copy_type] += 1
        ranks[copy.id] = of_type[copy.copy_type]
    return [*chosen, *sorted(left, key=lambda copy: ranks[copy.id])][:PER_ACTION]


def _candidates(connection: sa.Connection) -> list[list[Row]]:
    is_waiting = holds.c.state == "waiting"
    pickups: dict[int, list[int]] = defaultdict(list)
    for hold in connection.execute(holds.select().where(is_waiting).order_by(holds.c.id)):
        pickups[hold.title_id].append(hold.branch_id)
    available: dict[int, list[Row]] = defaultdict(list)
    for copy in connection.execute(
        copies.select()
        .where(
            copies.c.status == "available",
            copies.c.title_id.in_(sa.select(holds.c.title_id).where(is_waiting)),
        )
        .order_by(copies.c.id)
    ):
        available[copy.title_id].append(copy)
    return [_worth_trying(pickups[title_id], shelved) for title_id, shelved in available.items()]


def pull_list(library: Library, actor: Actor, wanted: AtBranch) -> Page[Pull]:
    """The ledger matches copies to holds, in a preview of checking them in.

    All branches are matched before one is picked out, so that two never pull for the same hold.
    """
    with library.database.read() as connection:
        matched = []
        for tried in _candidates(connection):
            args = {
                "copy_ids": [copy.id for copy in tried],
                "returned_at": 0,
                "accept_claims": False,
                "branch": 0,
            }
            outcomes = previewed_outcomes(library, actor, Call("take_back", args))
            matched += [
                (outcome["placement"]["hold"], copy)
                for copy, outcome in zip(tried, outcomes, strict=True)
                if outcome["placement"]["hold"] and wanted.branch_id in (None, copy.branch_id)
            ]
        matched.sort(key=lambda pair: pair[0])
        shown = wanted.of(matched)
        waiting = holds_by_id(connection, [hold_id for hold_id, _ in shown])
        branches = branches_by_id(connection)
        records = connection.execute(
            sa.select(titles.c.id, titles.c.record).where(
                titles.c.id.in_([copy.title_id for _, copy in shown])
            )
        )
        call_numbers = {row.id: Record.model_validate(row.record).shelf_mark for row in records}
    return Page(
        [
            Pull(
                barcode=copy.barcode,
                call_number=call_numbers[copy.title_id],
                branch=branches[copy.branch_id],
                hold=waiting[hold_id],
            )
            for hold_id, copy in shown
            # The ledger may be a moment ahead of the read model.
            if hold_id in waiting
        ],
        len(matched),
    )
