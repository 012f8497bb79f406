"""A country's or a region's public holidays, as closed dates."""

from datetime import date, timedelta
from typing import Annotated

from holidays import HolidayBase, country_holidays
from holidays.registry import EntityLoader
from pydantic import BaseModel, Field

from ..actors import Actor
from ..clock import day_date
from ..languages.reader import reader_language
from ..library import Library
from ..problems import BadInput, Problem
from ..shapes import Day, Input, Output
from ..submissions import Ticket, submit_alone
from .opening import NOTE_BYTES, Closure, Span, closed_days, closure_call


class Country(BaseModel):
    country: Annotated[str, Field(pattern="^[A-Z]{2}$", description="Its ISO 3166 code, such as DE")]


class HolidayQuery(Country):
    region: Annotated[str, Field(max_length=40)] | None = None
    year: int | None = Field(None, ge=1971, le=2147, description="Without it, the next twelve months")


class HolidayChoice(HolidayQuery, Input):
    skip: Annotated[list[Day], Field(max_length=366, description="Holidays on which to stay open")] = []


class Region(Output):
    code: str
    name: str


class Holiday(Output):
    day: date
    name: str
    already_closed: bool


def countries() -> list[str]:
    return sorted(EntityLoader.get_country_codes(include_aliases=False))


def _holidays(country: str, region: str | None = None) -> HolidayBase:
    try:
        named_in = country_holidays(country).supported_languages
        language = reader_language() if reader_language() in named_in else "en_US"
        return country_holidays(country, subdiv=region, language=language)
    except NotImplementedError:
        raise BadInput(
            "unknown_place", "No holidays are known for this country or region. Add the dates yourself."
        ) from None


def regions(query: Country) -> list[Region]:
    known = _holidays(query.country)
    names = known.get_subdivision_aliases()
    found = [Region(code=code, name=max(names.get(code) or [code], key=len)) for code in known.subdivisions]
    return sorted(found, key=lambda region: region.name)


def coming_holidays(library: Library, query: HolidayQuery) -> list[Holiday]:
    """From today on: closing a day that is past would change fines."""
    today = day_date(library.clock.today())
    known = _holidays(query.country, query.region)
    first, last = today, today + timedelta(days=365)
    if query.year:
        first, last = max(today, date(query.year, 1, 1)), date(query.year, 12, 31)
    if last < first:
        return []
    closed = {one.day for one in closed_days(library, Span(first_day=first, last_day=last)) if one.by_date}
    days = (first + timedelta(days=step) for step in range((last - first).days + 1))
    return [Holiday(day=day, name=known[day], already_closed=day in closed) for day in days if day in known]


def close_holidays(library: Library, actor: Actor, choice: HolidayChoice) -> Ticket[None]:
    wanted = [
        one for one in coming_holidays(library, choice) if not (one.already_closed or one.day in choice.skip)
    ]
    if not wanted:
        raise Problem("nothing_to_close", "None of these holidays is still to come and open.")
    calls = [
        closure_call(
            Closure(
                first_day=one.day,
                last_day=one.day,
                note=one.name.encode()[:NOTE_BYTES].decode(errors="ignore"),
            )
        )
        for one in wanted
    ]
    return submit_alone(library, actor, *calls)
