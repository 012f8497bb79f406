"""Dates in their many spellings. Whether day or month comes first is never guessed."""

import re
from datetime import date, datetime, time, timedelta
from functools import cache

from babel.dates import get_month_names

from ...folding import fold
from ...problems import BadInput
from ..options import DateOrder
from .cells import bare_code, is_nothing
from .field_names import field_name

SPREADSHEET_EPOCH = date(1899, 12, 30)
# A two-digit year up to this is in the 2000s, as in spreadsheets.
LAST_SHORT_YEAR = 49
MONTH_LANGUAGES = ("en", "fr", "de", "es", "pt", "it", "nl", "tr", "ru")

_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/. ]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})\.?")
_YEAR_FIRST = re.compile(
    r"([0-9]{4})[-/.年 ] ?([0-9]{1,2})[-/.月 ] ?([0-9]{1,2})[.日]?|([0-9]{4})([0-9]{2})([0-9]{2})"
)
_TIME = re.compile(
    r"(?:T|,? (?:at )?)([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)? ?([ap]\.?m\.?)? ?"
    r"(Z|UTC|GMT|[+-][0-9]{2}(?::?[0-9]{2})?)?$",
    re.IGNORECASE,
)


@cache
def _months() -> dict[str, int]:
    return {"sept": 9} | {
        fold(name).rstrip("."): number
        for language in MONTH_LANGUAGES
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, context, language).items()
    }


def named_month(text: str) -> int | None:
    # The last, since a weekday comes first and “mar” is a Tuesday too.
    named = [_months()[word] for word in re.findall(r"[^\W\d]+", fold(text)) if word in _months()]
    return named[-1] if named else None


def possible_orders(text: str) -> set[DateOrder] | None:
    """The orders under which this is a date; None if the order makes no difference."""
    found = _YEAR_LAST.fullmatch(_TIME.sub("", bare_code(text)))
    if not found or int(found[1]) == int(found[3]):
        return None
    months = {DateOrder.MDY: int(found[1]), DateOrder.DMY: int(found[3])}
    return {order for order, month in months.items() if month <= 12} or None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year <= LAST_SHORT_YEAR else 1900)


def _day(text: str, order: DateOrder | None) -> date:
    if found := _YEAR_FIRST.fullmatch(text):
        return date(*(int(part) for part in found.groups() if part))
    if found := _YEAR_LAST.fullmatch(text):
        day, month = (found[3], found[1]) if order == DateOrder.MDY else (found[1], found[3])
        return date(_full_year(found[4]), int(month), int(day))
    numbers = re.findall("[0-9]+", text)
    if len(numbers) == 2 and (named := named_month(text)):
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return date(_full_year(year), named, int(day))
    raise ValueError


def _moment(text: str, order: DateOrder | None) -> date | datetime:
    if serial := re.fullmatch(r"([0-9]{5})(?:[.,]([0-9]+))?", text):
        day = SPREADSHEET_EPOCH + timedelta(days=int(serial[1]))
        seconds = round(float(f"0.{serial[2] or 0}") * 86400)
        return datetime.combine(day, time.min) + timedelta(seconds=seconds) if seconds else day
    clock = _TIME.search(text)
    if clock is None:
        return _day(text, order)
    hour = int(clock[1])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4][0] in "pP")
    zone = "Z" if (clock[5] or "").isalpha() else clock[5] or ""
    when = time.fromisoformat(f"{hour:02}:{clock[2]}:{clock[3] or '00'}{zone}")
    return datetime.combine(_day(text[: clock.start()], order), when)


def moment(text: str, order: DateOrder | None, field: str) -> date | datetime | None:
    """A day, with its time and zone as far as they are given."""
    text = bare_code(text)
    if is_nothing(text) or text.startswith("0000-00-00"):
        return None
    try:
        return _moment(text, order)
    except (ValueError, OverflowError):
        raise BadInput(
            "bad_date",
            "The {field} “{text}” is not a date. Write it like 2027-04-23.",
            field=field_name(field),
            text=text[:50],
        ) from None
