"""The book drop's real program, with simulated doors and reader."""

import time

import pytest

from tests.support.client import Refused
from tests.support.commands import until
from tests.support.stations import listed, pass_days, status_of, tagged_copy

FRONT_CYCLE = [("front", "open"), ("front", "closed")]
BACK_CYCLE = [("back", "open"), ("back", "closed")]


@pytest.fixture
def drop(wire):
    station = wire("book_drop")
    yield station
    states = {"front": "closed", "back": "closed"}
    for door, state in station.moves:
        states[door] = state
        assert "closed" in states.values(), "Both doors were open together."


@pytest.fixture
def lent(site):
    def make(**patron):
        tag = tagged_copy(site.librarian)
        site.librarian.lend(site.librarian.add_patron(**patron).card, tag)
        return tag

    return make


def showing(drop, phase, reason=None):
    def look():
        state = drop.screen.get("/api/drop")
        return (state["phase"], state["notice"] and state["notice"]["error"]) == (phase, reason) and state

    return until(look)


def stops(drop):
    return [move for move in drop.moves if move[1] != "moving"]


def begin(drop):
    until(lambda: drop.screen.get("/api/drop")["phase"] == "idle")
    drop.moves.clear()
    drop.screen.post("/api/drop/start")
    showing(drop, "waiting")


def test_one_borrowed_copy_is_returned_before_the_back_door_opens(site, drop, lent, listen):
    tag, ear, when_opened = lent(real_name="Ada King"), listen(drop.screen), []
    fall = drop.doors.on_door

    def watch(door, state):
        if door == "back":
            when_opened.append(status_of(site.librarian, tag))
        fall(door, state)

    drop.doors.on_door = watch
    begin(drop)
    drop.reader.put(tag)
    until(lambda: drop.bin)
    result = showing(drop, "idle")["result"]
    assert (stops(drop), drop.bin, when_opened[0]) == (FRONT_CYCLE + BACK_CYCLE, [tag], "available")
    assert (result["ok"], result["masked_borrower"], result["fine"]) == (True, "A••• K•••", 0)
    until(lambda: {"waiting", "storing", "idle"} <= {state["phase"] for state in ear.heard("drop")})


def test_each_refusal_is_explained_and_handed_back_by_the_front_door(site, drop, lent):
    late = lent()
    pass_days(site, 21)
    for reason, tags in {
        "several": [lent(), lent()],
        "unknown_copy": ["ABCD1234"],
        "not_on_loan": [tagged_copy(site.librarian)],
        "fine_due": [late],
    }.items():
        begin(drop)
        drop.reader.put(*tags)
        until(lambda: len(stops(drop)) == 3)
        showing(drop, "handing_back", reason)
        drop.reader.clear()
        showing(drop, "idle", reason)
        assert (stops(drop), drop.bin) == (FRONT_CYCLE * 2, [])
    assert status_of(site.librarian, late) == "borrowed"


def test_a_refusal_stands_for_five_seconds_before_the_front_door_opens_again(drop):
    drop.stop()
    drop.file.write_text(drop.file.read_text().replace("explain_seconds = 0.2", ""))
    begin(drop.start())
    laid_at = time.monotonic()
    drop.reader.put("ABCD1234")
    until(lambda: len(stops(drop)) == 3)
    assert time.monotonic() - laid_at >= 5


def test_with_no_book_it_closes_and_resets(drop):
    drop.stop()
    drop.file.write_text(drop.file.read_text().replace("open_seconds = 20", "open_seconds = 0.1"))
    drop.start()
    showing(drop, "idle")
    drop.screen.post("/api/drop/start")
    showing(drop, "idle", "no_book")
    assert stops(drop) == FRONT_CYCLE


def test_a_jammed_front_door_returns_nothing_until_it_has_shut(site, drop, lent):
    tag = lent()
    begin(drop)
    drop.doors.jam("front")
    drop.reader.put(tag)
    showing(drop, "out_of_order", "jammed")
    until(lambda: "front door" in "".join(listed(site.librarian, drop.id)["problems"]))
    with pytest.raises(Refused, match="drop_not_ready"):
        drop.screen.post("/api/drop/start")
    assert status_of(site.librarian, tag) == "borrowed"
    drop.doors.unjam("front")
    until(lambda: drop.bin == [tag] and not listed(site.librarian, drop.id)["problems"])
    assert status_of(site.librarian, tag) == "available"


def test_a_returned_book_behind_a_jammed_door_is_never_handed_back_even_after_a_restart(site, drop, lent):
    tag = lent()
    begin(drop)
    drop.doors.jam("back")
    drop.reader.put(tag)
    showing(drop, "out_of_order", "jammed")
    assert status_of(site.librarian, tag) == "available"
    drop.stop()
    assert not showing(drop, "out_of_order", "no_device")["online"]
    drop.doors.unjam("back")
    drop.start()
    assert drop.bin == [tag] and stops(drop).count(("front", "open")) == 1
    assert not [row for row in site.librarian.get("/api/station/conflicts") if row["station_id"] == drop.id]


def test_a_restart_with_the_front_door_open_shuts_it_and_judges_what_is_inside(site, drop, lent):
    tag = lent()
    begin(drop)
    drop.stop()
    drop.reader.put(tag)
    drop.start()
    assert (stops(drop), drop.bin) == (FRONT_CYCLE + BACK_CYCLE, [tag])
    assert status_of(site.librarian, tag) == "available"


def test_a_pulled_cable_puts_it_out_of_order_until_it_is_back(drop):
    begin(drop)
    drop.reader.unplug()
    showing(drop, "out_of_order", "no_device")
    until(lambda: drop.doors.state("front") == "closed")
    drop.reader.replug()
    showing(drop, "idle")


def test_a_revoked_drop_hands_back_the_book_inside_and_does_not_stand_open(site, drop, lent):
    tag = lent()
    begin(drop)
    site.manager.delete(f"/api/station/delete/{drop.id}")
    drop.reader.put(tag)
    until(lambda: drop.program.phase == "handing_back")
    drop.reader.clear()
    until(lambda: drop.program.phase == "idle")
    time.sleep(0.2)
    assert (stops(drop), drop.program.journal.waiting()) == (FRONT_CYCLE * 2, [])
