"""What the calendar's views should answer. Its words can be read back only through them."""

from bisect import bisect_right
from collections.abc import Iterator

from ..clock import DAY, day_date
from .books import Books
from .expectations import ANY, Expected, Probe
from .views import VALUE
from .wording import moment

# Around the latest action. With no loan overdue for longer, these days take one call.
DAYS_BACK, DAYS_AHEAD = 31, 366
LAST_DAY = 65_535
# One word of storage holds the offsets for this many seconds.
ZONE_PERIOD = 2**25


def _days(books: Books) -> list[int]:
    """Those that can still change a fine or a due day soon, and each that was ever closed."""
    today = books.latest // DAY
    first = min([today - DAYS_BACK, *(loan.due_day for loan in books.loans.values())])
    return sorted(day for day in {*range(first, today + DAYS_AHEAD), *books.dates} if 0 < day <= LAST_DAY)


def _is_open(books: Books, day: int) -> Expected:
    weekdays = next((closed for since, closed in reversed(books.weeks) if since <= day), 0)
    return {VALUE: not (books.dates.get(day) or weekdays >> day_date(day).weekday() & 1)}


def _offset(books: Books, at: int) -> int | None:
    """None outside the latest table, where an earlier one may still hold."""
    if not books.offsets[0][0] <= at <= books.offsets[-1][0]:
        return None
    return books.offsets[bisect_right(books.offsets, (at, DAY)) - 1][1]


def _midnights(books: Books) -> Iterator[int]:
    """The seconds either side of the midnights around each change of offset, and in each stored word."""
    changes = [at for at, _ in books.offsets if 2 * DAY <= at < LAST_DAY * DAY]
    for at in (*changes, *(range(changes[0], changes[-1], ZONE_PERIOD) if changes else ())):
        for near in (at - 1, at + DAY):
            midnight = near - (near + (_offset(books, near) or 0)) % DAY
            yield from (midnight - 1, midnight)


def _local_day(books: Books, at: int) -> Expected:
    offset = _offset(books, at)
    return {VALUE: ANY if offset is None else (at + offset) // DAY}


def calendar(books: Books) -> list[Probe]:
    return [
        Probe(
            "open_days_after",
            [(day - 1, day) for day in _days(books)],
            lambda _, day: _is_open(books, day),
            lambda _, day: f"The calendar on {day_date(day)}",
            "open",
        ),
        Probe(
            "local_day",
            zip(sorted(set(_midnights(books)))),
            lambda at: _local_day(books, at),
            lambda at: f"The time zone at {moment(at)}",
            "local_day",
        ),
    ]
