"""The calendar's bit arithmetic and the zone table, against a day-by-day count and `zoneinfo`."""

import random
from itertools import count

import pytest
from words import DAY, day, instant, refused

from scripts._anvil import START
from shelfchain.clock import YEAR, Clock, day_date
from shelfchain.deployment.zones import time_zone_call

ZONES = [
    "America/Los_Angeles",
    "Europe/Berlin",
    "Asia/Kolkata",
    "Asia/Kathmandu",
    "America/St_Johns",
    "America/Santiago",
    "Africa/Casablanca",
    "Australia/Lord_Howe",
    "Pacific/Kiritimati",
    "Pacific/Pago_Pago",
]


def set_zone(desk, zone, years=3):
    call = time_zone_call(zone, START - YEAR, START + years * YEAR)
    desk.manage(call.function, *call.args.values())
    return call.args["changes"]


@pytest.mark.parametrize("zone", ZONES)
def test_local_day_turns_at_midnight_around_every_change_of_offset(desk, zone):
    clock = Clock(zone)
    changes = [change["at"] for change in set_zone(desk, zone)]
    new_periods = range((START >> 25) << 25, START + 3 * YEAR, 2**25)
    for at in [*changes[1:-1], *new_periods]:
        last_seconds = [int(clock.end_of(clock.day_of(at) + days).timestamp()) for days in (-1, 0)]
        for second in [at - 1, at, *last_seconds, *(last + 1 for last in last_seconds)]:
            assert desk.read("local_day", second) == clock.day_of(second), second


@pytest.mark.parametrize(
    ("zone", "lent", "due"),
    [
        ("America/New_York", ("03-01", "23:30"), "03-15"),
        ("Europe/Berlin", ("03-16", "00:30"), "03-30"),
        ("Europe/Berlin", ("10-19", "23:30"), "11-02"),
        ("Pacific/Auckland", ("03-23", "00:30"), "04-06"),
        ("Asia/Kolkata", ("03-02", "00:10"), "03-16"),
    ],
)
def test_loan_across_daylight_saving_or_east_of_greenwich_is_due_at_local_midnight(desk, zone, lent, due):
    set_zone(desk, zone)
    desk.node.move_to(instant(*lent, zone))
    assert desk.lend(desk.ada, 1).event("Lent")["due_day"] == day(due)
    last_second = instant(due, "23:59:59", zone)
    assert [desk.read("lateness", [1], last_second + more)[0]["fine"] for more in (0, 1)] == [0, 25]


def test_new_zone_with_a_shorter_table_leaves_nothing_of_the_old_one(desk):
    set_zone(desk, "Asia/Tokyo", years=1)
    for at in range(START + 2 * YEAR, START + 12 * YEAR, YEAR):
        evening = at - at % DAY + 20 * 3600
        assert desk.read("local_day", evening) == Clock("Asia/Tokyo").day_of(evening)


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ([], "bad_table"),
        ([(START, 0), (START, 60)], "bad_table"),
        ([(START + second, 0) for second in range(8)], "bad_table"),
        ([(START, 1440)], "bad_offset"),
    ],
)
def test_set_time_zone_with_a_bad_table_is_refused(desk, changes, refusal):
    with refused(f"time_zone: {refusal}"):
        desk.manage("set_time_zone", "Odd", [{"at": at, "minutes": minutes} for at, minutes in changes])


@pytest.mark.parametrize("seed", range(3))
def test_open_days_after_random_changes_equal_a_count_day_by_day(desk, seed):
    rng = random.Random(seed)
    today = day("03-01")
    weeks, closed_dates = [(0, 0b1100000)], set()
    for _ in range(6):
        step = rng.choice([0, 1, 40, 256 - today % 256, 300])
        today += step
        desk.node.move_to(instant("03-01") + (today - day("03-01")) * DAY)
        weeks.append((today, rng.randrange(127)))
        desk.manage("set_closed_weekdays", weeks[-1][1])
        first, span, closed = today + rng.randint(-31, 200), rng.choice([1, 9, 366]), rng.random() < 0.7
        desk.manage("set_dates", first, first + span - 1, closed, "")
        (closed_dates.update if closed else closed_dates.difference_update)(range(first, first + span))

    def is_open(number):
        weekdays = next(weekdays for since, weekdays in reversed(weeks) if since <= number)
        return number not in closed_dates and not weekdays >> day_date(number).weekday() & 1

    edges = [edge + more for edge in range(22528, today + 600, 256) for more in (-2, -1, 0)]
    for first in edges + [rng.randint(day("01-01"), today + 600) for _ in range(30)]:
        last = first + rng.choice([-1, 0, 1, 7, 255, 256, 257, 900])
        assert desk.read("next_open_day", first) == next(filter(is_open, count(first)))
        assert desk.read("open_days_after", first, last) == sum(map(is_open, range(first + 1, last + 1)))


def test_closure_for_days_just_past_takes_them_out_of_a_growing_fine(desk, due_friday):
    desk.on("03-24")
    desk.manage("set_dates", day("03-22"), day("03-23"), True, "Snow")
    assert desk.take_back(1).event("Returned")["fine"] == 25


def test_change_of_weekdays_leaves_the_days_already_late_alone(desk, due_friday):
    desk.on("03-24")
    desk.manage("set_closed_weekdays", 0)
    assert desk.take_back(1).event("Returned")["fine"] == 75


@pytest.mark.parametrize(
    ("action", "refusal"),
    [
        (("set_closed_weekdays", 127), "bad_weekdays"),
        (("set_dates", day("03-01") - 32, day("03-01"), True, ""), "too_long_ago"),
        (("set_dates", day("03-02"), day("03-01"), True, ""), "bad_day"),
        (("set_dates", day("03-01"), day("03-01") + 366, True, ""), "bad_period"),
    ],
)
def test_impossible_closure_is_refused(desk, action, refusal):
    with refused(f"calendar: {refusal}"):
        desk.manage(*action)
