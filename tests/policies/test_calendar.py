from datetime import date, timedelta

import pytest

from shelfchain.clock import day_number
from tests.support.client import Refused


def manager_on(sandbox, day):
    sandbox.manager.move_clock(f"{day}T12:00:00Z")
    return sandbox.manager


def closed(client, first, last):
    return {one["day"]: one["note"] for one in client.get("/api/calendar", first_day=first, last_day=last)}


def test_a_closure_just_past_lowers_a_fine_and_the_calendar_shown_is_the_contracts(sandbox):
    manager = manager_on(sandbox, "2032-03-05")
    barcode = manager.add_copy()
    assert manager.lend("1001", barcode)[0]["due_day"] == "2032-03-19"
    manager_on(sandbox, "2032-03-24")
    assert manager.get("/api/calendar/earliest") == "2032-02-22"
    for first, last, error in (
        ("2032-02-21", "2032-02-23", "too_long_ago"),
        ("2032-03-23", "2032-03-22", "bad_span"),
    ):
        with pytest.raises(Refused, match=error):
            manager.put("/api/calendar/dates", first_day=first, last_day=last)
    with pytest.raises(Refused, match="bad_weekdays"):
        manager.put("/api/calendar/weekdays", weekdays=list(range(7)))

    manager.put("/api/calendar/dates", first_day="2032-03-20", last_day="2032-03-23", note="Snow")
    manager.put("/api/calendar/dates", first_day="2032-03-21", last_day="2032-03-22", closed=False)
    manager.put("/api/calendar/weekdays", weekdays=[4])

    (returned,) = manager.take_back(barcode)
    assert (returned["days_late"], returned["fine"]) == (2, 50)
    shown = closed(sandbox.stranger, "2032-03-19", "2032-03-28")
    assert shown == {"2032-03-20": "Snow", "2032-03-21": "", "2032-03-23": "Snow", "2032-03-26": ""}
    for day in (date(2032, 3, 19) + timedelta(days=step) for step in range(10)):
        is_open = sandbox.library.ledger.view("next_open_day", day=day_number(day)) == day_number(day)
        assert is_open == (str(day) not in shown)


def test_a_regions_coming_holidays_are_previewed_and_closed_once_in_one_step(sandbox):
    manager = manager_on(sandbox, "2032-08-01")
    bavaria = {"country": "DE", "region": "BY", "year": 2032}
    assert "DE" in manager.get("/api/calendar/countries")
    assert {"code": "BY", "name": "Bayern"} in manager.get("/api/calendar/regions", country="DE")
    manager.put("/api/calendar/dates", first_day="2032-12-24", last_day="2032-12-25", note="Winter break")
    preview = {one["day"]: one["already_closed"] for one in manager.get("/api/calendar/holidays", **bavaria)}
    assert preview == {"2032-10-03": False, "2032-11-01": False, "2032-12-25": True, "2032-12-26": False}

    manager.post("/api/calendar/holidays", **bavaria, skip=["2032-10-03"])

    notes = closed(manager, "2032-08-01", "2032-12-31")
    assert [notes[day] for day in preview] == [
        "",
        "All Saints' Day",
        "Winter break",
        "Second Day of Christmas",
    ]
    with pytest.raises(Refused, match="nothing_to_close"):
        manager.post("/api/calendar/holidays", **bavaria, skip=["2032-10-03"])
    for place in ({"country": "ZZ"}, {"country": "DE", "region": "Ohio"}):
        with pytest.raises(Refused, match="unknown_place"):
            manager.get("/api/calendar/holidays", **place)
    ahead = [one["day"] for one in manager.get("/api/calendar/holidays", country="DE")]
    assert "2033-01-01" in ahead and "2032-11-01" not in ahead
