"""Adding to the daily totals, for projections."""

from ..chain.changes import Changes
from ..clock import DAY
from ..policies.tables import ledger_facts
from ..schedule.zones import offset_at
from .tables import BRANCH_BITS, FIGURES, daily_totals

# Staff could charge and pay amounts in wei until a day's total overflowed its column and stopped the indexer.
LARGEST = 2**63 - 1

_NOTHING = dict.fromkeys(FIGURES, 0)


def day_of(changes: Changes, at: int) -> int:
    """By the ledger's own table of offsets, so every machine that indexes it finds the same day."""
    zone = changes.get(ledger_facts, "time_zone")
    return (at + (60 * offset_at(zone["value"]["changes"], at) if zone else 0)) // DAY


def count(changes: Changes, day: int, branch: int, **steps: int) -> None:
    key = day << BRANCH_BITS | branch
    totals = changes.get(daily_totals, key) or changes.add(
        daily_totals, id=key, day=day, branch_id=branch, **_NOTHING
    )
    for name in steps:
        total = steps[name] + totals[name]
        steps[name] = total if -LARGEST < total < LARGEST else max(-LARGEST, min(LARGEST, total))
    changes.put(daily_totals, key, **steps)
