import pytest

from shelfchain.clock import YEAR
from shelfchain.deployment.zones import time_zone_call
from shelfchain.schedule.rounds import Rounds
from tests.support.sandbox import run_sandbox

ZONE = "America/New_York"


@pytest.fixture(scope="module")
def new_york(new_folder):
    with run_sandbox(new_folder(timezone=ZONE)) as site:
        yield site


def tables_set(site):
    return [event.args for event in site.read_model()["events"] if event.name == "TimeZoneSet"]


def test_a_table_that_is_right_is_left_alone_in_every_season(new_york):
    before = tables_set(new_york)
    for day in ("2032-03-13", "2032-03-14", "2032-07-01", "2032-11-07"):
        new_york.admin.move_clock(f"{day}T06:30:00Z")
        Rounds(new_york.library).make()
    assert tables_set(new_york) == before


@pytest.mark.parametrize(("law", "years"), [(ZONE, 1), ("America/Panama", 25)], ids=["runs out", "old law"])
def test_a_table_that_runs_out_or_follows_an_old_law_is_replaced_once(new_york, law, years):
    clock, now = new_york.library.clock, new_york.library.clock.now()
    new_york.act("set_time_zone", **time_zone_call(law, now - YEAR, now + years * YEAR).args | {"name": ZONE})
    before = len(tables_set(new_york))
    for _ in range(2):
        Rounds(new_york.library).make()

    assert len(tables_set(new_york)) == before + 1
    for day in (clock.today() + 3650, clock.today() + 3650 + 182):
        last = int(clock.end_of(day).timestamp())
        assert [new_york.library.ledger.view("local_day", at=at) for at in (last, last + 1)] == [day, day + 1]
