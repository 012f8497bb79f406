"""Dates and amounts as SIP2 writes them, whatever the server's locale."""

import re
from datetime import UTC, datetime
from decimal import Decimal

from ..chain.refusals import refusal
from ..clock import FIRST_DAY, LAST_DAY, Clock
from ..money import decimal_places
from ..problems import BadInput

# The four blanks are the zone, and mean local time.
_LOCAL = "%Y%m%d    %H%M%S"


def time_text(clock: Clock, seconds: float) -> str:
    return datetime.fromtimestamp(seconds, clock.zone).strftime(_LOCAL)


def day_text(clock: Clock, day: int) -> str:
    """The last second of a day."""
    return time_text(clock, clock.last_second(day))


def read_time(clock: Clock, text: str) -> int | None:
    """None for a date that is blank or impossible."""
    zone = UTC if text[8:12].strip() in ("Z", "UTC", "GMT") else clock.zone
    try:
        moment = datetime.strptime(f"{text[:8]}    {text[12:]}", _LOCAL).replace(tzinfo=zone)
    except ValueError:
        return None
    return int(moment.timestamp()) if FIRST_DAY.year < moment.year <= LAST_DAY.year else None


def read_amount(text: str, named_currency: str, currency: str) -> int:
    if named_currency.strip().upper() not in ("", currency):
        raise BadInput("wrong_currency", "This library takes payments in {currency} only.", currency=currency)
    if not re.fullmatch(r"[0-9]{0,16}[.,]?[0-9]{1,6}", text.strip()):
        raise refusal("bad_amount")
    amount = Decimal(text.replace(",", ".")).scaleb(decimal_places(currency))
    if amount != int(amount) or not 0 < amount < 2**53:
        raise refusal("bad_amount")
    return int(amount)
