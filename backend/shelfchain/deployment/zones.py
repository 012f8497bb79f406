"""A time zone's offsets, as the table that the contracts keep."""

from bisect import bisect_left
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from ..chain.seals import Call
from ..clock import DAY


def time_zone_call(timezone: str, since: int, until: int) -> Call:
    zone = ZoneInfo(timezone)

    def minutes(at: int) -> int:
        return (datetime.fromtimestamp(at, zone).utcoffset() or timedelta()) // timedelta(minutes=1)

    changes = [{"at": since, "minutes": minutes(since)}]
    for start in range(since, until - DAY, DAY):
        after = minutes(start + DAY)
        if after != changes[-1]["minutes"]:
            second = bisect_left(range(start, start + DAY), True, key=lambda at: minutes(at) == after)
            changes.append({"at": start + second, "minutes": after})
    # The last entry changes nothing; it says how far the table reaches.
    changes.append({"at": until, "minutes": minutes(until)})
    return Call("set_time_zone", {"name": timezone, "changes": changes})
