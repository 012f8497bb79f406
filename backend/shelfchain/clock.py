"""The library's time: instants are Unix seconds, and days are local dates counted from 1970."""

import time
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

EPOCH = date(1970, 1, 1)
# The days that the ledger can store. To it, day 0 is none.
FIRST_DAY, LAST_DAY = date(1970, 1, 2), date(2148, 12, 31)
# In seconds, for lifetimes. A local day can be longer or shorter: see `Clock`.
HOUR = 3600
DAY = 24 * HOUR
YEAR = 365 * DAY


def day_number(day: date) -> int:
    return (day - EPOCH).days


def day_date(number: int) -> date:
    return EPOCH + timedelta(days=number)


def instant(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


class Clock:
    def __init__(self, timezone: str) -> None:
        self.zone = ZoneInfo(timezone)

    def now(self) -> int:
        return int(time.time())

    def day_of(self, seconds: int) -> int:
        return day_number(datetime.fromtimestamp(seconds, self.zone).date())

    def today(self) -> int:
        return self.day_of(self.now())

    def first_second(self, day: int) -> int:
        return int(datetime.combine(day_date(day), datetime.min.time(), self.zone).timestamp())

    def last_second(self, day: int) -> int:
        return self.first_second(day + 1) - 1

    def end_of(self, day: int) -> datetime:
        return instant(self.last_second(day))


class SandboxClock(Clock):
    """A clock that can be set. Its offset is in a file, so every process on the folder agrees."""

    def __init__(self, timezone: str, path: Path) -> None:
        super().__init__(timezone)
        self._path = path

    def now(self) -> int:
        return int(time.time() + (float(self._path.read_text()) if self._path.exists() else 0))

    def set(self, seconds: float) -> None:
        draft = self._path.with_suffix(".new")
        draft.write_text(repr(seconds - time.time()))
        draft.replace(self._path)
