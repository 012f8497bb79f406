"""What each event does to the books.

It shares nothing with the server's projections, and holds no lending rule: it only adds up.
"""

from ..books import Books
from ..findings import Report
from ..records import Record
from . import calendar, debts, holds, loans, members, policies, shelves, stock
from .rules import PASSED_OVER, RULES, Contradiction

# Importing one registers its rules.
SUBJECTS = (members, stock, loans, debts, holds, policies, calendar, shelves)
NUMBERED = ("member", "patron", "title", "copy", "loan", "hold", "shelf")


def _fault(books: Books, record: Record) -> str | None:
    if record.name not in RULES:
        return None if record.name in PASSED_OVER else "it is not one of this release's"
    try:
        RULES[record.name](books, record)
    except Contradiction as contradiction:
        return str(contradiction)
    except (LookupError, ValueError):
        named = ", ".join(f"{name} {record[name]}" for name in NUMBERED if name in record.args)
        return f"it concerns something that no earlier event made ({named})"
    return None


def replay(books: Books, record: Record, report: Report) -> None:
    if fault := _fault(books, record):
        report.differ(
            "events",
            f"The event {record.name} in block {record.block:,} does not follow from the others: {fault}.",
            event=record.name,
            block=record.block,
            tx_hash=record.tx_hash,
        )
