"""Opening days. What is read here is only shown: the contracts work out every due date themselves."""

from bisect import bisect_left
from datetime import date
from typing import Annotated

from pydantic import BaseModel, Field, StrictBool

from ..actors import Actor
from ..chain.refusals import Reverted
from ..chain.seals import Call
from ..clock import day_date, day_number
from ..library import Library
from ..problems import BadInput
from ..shapes import Day, Input, Line, Output, at_most_bytes
from ..submissions import Ticket, submit_alone
from .tables import closed_dates, closed_weeks

NOTE_BYTES = 128
MAX_SHOWN = 732


class Span(BaseModel):
    first_day: Day
    last_day: Day


class ClosedWeekdays(Input):
    weekdays: Annotated[
        list[Annotated[int, Field(ge=0, le=6)]], Field(max_length=7, description="0 is Monday")
    ]


class Closure(Span, Input):
    closed: StrictBool = Field(True, description="False takes a closure back")
    note: Annotated[Line, at_most_bytes(NOTE_BYTES)] = Field("", description="Public, and kept for good")


class ClosedDay(Output):
    day: date
    by_weekday: bool
    by_date: bool
    note: str


def weekdays_in(bits: int) -> list[int]:
    return [weekday for weekday in range(7) if bits >> weekday & 1]


def _days(span: Span) -> range:
    if span.last_day < span.first_day:
        raise BadInput("bad_span", "The last day cannot be before the first.")
    return range(day_number(span.first_day), day_number(span.last_day) + 1)


def closed_days(library: Library, span: Span) -> list[ClosedDay]:
    days = _days(span)
    if len(days) > MAX_SHOWN:
        raise BadInput("bad_span", "Ask for at most {most} days at a time.", most=MAX_SHOWN)
    with library.database.read() as connection:
        dated = closed_dates.select().where(closed_dates.c.day.between(days[0], days[-1]))
        notes = {row.day: row.note for row in connection.execute(dated)}
        weeks = connection.execute(closed_weeks.select().order_by(closed_weeks.c.id.desc())).all()
    found = []
    for day in days:
        bits = next((week.weekdays for week in weeks if week.since_day <= day), 0)
        by_weekday = day_date(day).weekday() in weekdays_in(bits)
        if by_weekday or day in notes:
            found.append(
                ClosedDay(
                    day=day_date(day), by_weekday=by_weekday, by_date=day in notes, note=notes.get(day, "")
                )
            )
    return found


def set_weekdays(library: Library, actor: Actor, closed: ClosedWeekdays) -> Ticket[None]:
    bits = sum(1 << weekday for weekday in set(closed.weekdays))
    call = Call("set_closed_weekdays", {"weekdays": bits}, "Set the closed weekdays")
    return submit_alone(library, actor, call)


def closure_call(closure: Closure) -> Call:
    days = _days(closure)
    args = {"first_day": days[0], "last_day": days[-1], "closed": closure.closed, "note": closure.note}
    verb = "Close" if closure.closed else "Open"
    return Call("set_dates", args, f"{verb} the library from {closure.first_day} to {closure.last_day}")


def earliest_change(library: Library, actor: Actor) -> date:
    """The first day that the contracts would still let this manager close or open."""

    def is_allowed(day: int) -> bool:
        call = closure_call(Closure(first_day=day_date(day), last_day=day_date(day)))
        try:
            library.ledger.preview(call, actor.address, library.clock.now())
        except Reverted:
            return False
        return True

    first = library.clock.today() - MAX_SHOWN
    return day_date(first + bisect_left(range(first, first + MAX_SHOWN), True, key=is_allowed))


def set_dates(library: Library, actor: Actor, closure: Closure) -> Ticket[None]:
    return submit_alone(library, actor, closure_call(closure))
