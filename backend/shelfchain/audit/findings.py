"""What a verification found."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

Check = Literal["code", "events", "storage", "database", "checkpoint", "receipt"]
# For each check. The rest are only counted.
MOST_LISTED = 200


@dataclass(frozen=True)
class Difference:
    check: Check
    message: str
    # For programs: such as the table, row and field.
    where: dict[str, Any]


@dataclass(frozen=True)
class Upgrade:
    """The code that a library began with, or a change of it."""

    block: int
    at: datetime
    tx_hash: str
    implementation: str
    # The version of Shelfchain whose code it is, if this one knows it.
    release: str | None


@dataclass
class Report:
    address: str
    chain_id: int = 0
    name: str = ""
    # Storage was read at this block, or, from a node that keeps no old state, from here to `last_block`.
    block: int = 0
    last_block: int = 0
    last_block_hash: str = ""
    # How many events, titles, copies and so on were checked.
    counts: dict[str, int] = field(default_factory=dict)
    upgrades: list[Upgrade] = field(default_factory=list)
    # What an auditor should know, though nothing is wrong.
    notes: list[str] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    # For each check that was made, how many differences it found.
    checks: dict[Check, int] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not self.differences

    def begin(self, *checks: Check) -> None:
        self.checks |= dict.fromkeys(checks, 0)

    def differ(self, check: Check, message: str, /, **where: Any) -> None:
        self.checks[check] += 1
        if self.checks[check] <= MOST_LISTED:
            self.differences.append(Difference(check, message, where))
