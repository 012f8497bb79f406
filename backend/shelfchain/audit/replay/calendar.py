"""Opening days and the time zone."""

from ..books import Books
from ..records import Record
from .rules import rule


@rule("ClosedWeekdaysSet")
def _weekdays_set(books: Books, record: Record) -> None:
    books.weeks.append((record["since_day"], record["weekdays"]))


@rule("DatesSet")
def _dates_set(books: Books, record: Record) -> None:
    books.dates |= dict.fromkeys(range(record["first_day"], record["last_day"] + 1), record["closed"])


@rule("TimeZoneSet")
def _time_zone_set(books: Books, record: Record) -> None:
    books.offsets = [(change["at"], 60 * change["minutes"]) for change in record["changes"]]
