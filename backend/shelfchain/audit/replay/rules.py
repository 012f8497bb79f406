"""Which rule each event has."""

from collections.abc import Callable

from ..books import Books
from ..records import Record

Rule = Callable[[Books, Record], None]
RULES: dict[str, Rule] = {}

# Every event has a rule or is here, with the reason. A test holds that.
PASSED_OVER = {
    **dict.fromkeys(("CallRefused", "CopyRefused"), "A refusal changes nothing."),
    **dict.fromkeys(("CheckedIn", "Overridden", "LoanCancelled"), "The events beside it say what changed."),
    **dict.fromkeys(("BranchSet", "HeadingDescribed", "AlarmRaised"), "No view reads it back."),
}


class Contradiction(Exception):
    """An event cannot follow those before it: storage was changed between them, or one is missing."""


def rule(*names: str) -> Callable[[Rule], Rule]:
    def register(apply: Rule) -> Rule:
        RULES.update(dict.fromkeys(names, apply))
        return apply

    return register
