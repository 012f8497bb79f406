"""Rows, and the desk pad and wand that feed a person's page."""

import pytest

from tests.support.client import Refused
from tests.support.commands import until
from tests.support.devices import epc
from tests.support.ledger_checks import fresh_index
from tests.support.stations import Paired, tagged_copy


def new_row(site, name, *items, **fields):
    shelf = site.librarian.post("/api/shelf/create", name=name, **fields)["shelf_id"]
    site.librarian.post(f"/api/shelf/{shelf}/index", items=items)
    return shelf


def copy_of(site, tag):
    return site.librarian.get("/api/copy/find", item=tag)


def titles(copies):
    return [copy["book"]["title"] for copy in copies]


def test_indexing_replaces_a_rows_contents_and_names_what_cannot_be_placed(site):
    gone, moved, lent = (tagged_copy(site.librarian, title) for title in ("Gone", "Moved", "Lent"))
    site.librarian.lend(site.librarian.add_patron().card, lent)
    row, other = new_row(site, "A1", gone), new_row(site, "A2", moved)
    done = site.librarian.post(f"/api/shelf/{row}/index", items=[moved, moved, lent, "ABCD1234"])
    assert (done["placed"], titles(done["not_placeable"]), done["unknown"]) == (1, ["Lent"], ["ABCD1234"])
    site.librarian.delete(f"/api/shelf/delete/{other}")
    assert [copy_of(site, tag)["shelf"] for tag in (gone, moved, lent)] == [None, "A1", None]
    (shown,) = site.stranger.get(f"/api/book/{copy_of(site, moved)['book_id']}")["copies"]
    assert shown["shelf"] == "A1"
    assert [(each["name"], each["copy_count"]) for each in site.librarian.get("/api/shelf/list", q="a1")] == [
        ("A1", 1)
    ]
    with pytest.raises(Refused, match="shelf_exists"):
        new_row(site, "A1")
    assert site.read_model() == fresh_index(site.library)


def test_a_sweep_finds_its_row_by_tag_and_lists_the_misplaced_and_missing_but_not_the_lent(
    site, wire, listen
):
    right, stray, missing, lent = (
        tagged_copy(site.librarian, name) for name in ("Right", "Stray", "Missing", "Lent")
    )
    new_row(site, "B1", right, missing, lent, tag="b1 b1")
    new_row(site, "B2", stray)
    site.librarian.lend(site.librarian.add_patron().card, lent)
    wand, page = wire("wand"), listen(site.librarian)
    path = f"/api/wand/{wand.id}"
    assert site.librarian.post(path, job="check")["survey"] is None
    wand.reader.carry_past(right, "B1B1", stray)
    until(lambda: page.heard("wand") and len(site.librarian.get(path)["items"]) == 3)
    survey = site.librarian.get(path)["survey"]
    groups = [titles(survey[name]) for name in ("in_place", "misplaced", "missing", "away")]
    assert groups == [["Right"], ["Stray"], ["Missing"], ["Lent"]]
    assert (survey["shelf"]["name"], survey["misplaced"][0]["shelf"], survey["unknown"]) == ("B1", "B2", [])


def test_a_wand_signals_only_near_a_copy_from_its_holders_search_list(site, wire):
    wanted, other = tagged_copy(site.librarian, "Wanted"), tagged_copy(site.librarian)
    wand, patron = wire("wand"), site.librarian.add_patron()
    path, book = f"/api/wand/{wand.id}", copy_of(site, wanted)["book_id"]
    patron.put(f"/api/search-list/{book}")
    site.librarian.put(f"/api/search-list/{copy_of(site, other)['book_id']}")
    with pytest.raises(Refused, match="not_allowed"):
        patron.post(path, job="index")
    patron.post(path, job="find")
    with pytest.raises(Refused, match="reader_in_use"):
        site.patron.post(path, job="find")
    wand.reader.carry_past(other)
    until(lambda: wand.program.reader.field)
    until(lambda: not wand.program.reader.field)
    assert wand.alarm.soundings == 0
    wand.reader.put(wanted)
    until(lambda: wand.alarm.soundings >= 2)
    assert titles(patron.get(path)["near"]) == titles(patron.get(path)["found"]) == ["Wanted"]
    assert titles(patron.get("/api/search-list")) == ["Wanted"]
    patron.delete(f"/api/search-list/{book}")
    assert patron.get("/api/search-list") == []


def test_a_desk_pad_tells_only_whoever_took_it_last_and_shows_a_new_tag_until_it_is_recorded(site, listen):
    pad, known, blank = Paired(site.manager, "desk_pad"), tagged_copy(site.librarian), epc(10**7)
    path, first, second = f"/api/pad/{pad.id}", listen(site.manager), listen(site.librarian)
    site.manager.post(path)
    site.librarian.post(path)
    pad.sees(known, blank)
    assert [(item["tag"], bool(item["known"])) for item in site.librarian.get(path)["items"]] == [
        (known, True),
        (blank, False),
    ]
    site.librarian.post("/api/copy/tag", barcode=site.librarian.add_copy(), tag=blank)
    until(lambda: len(second.heard("pad")) == 2)
    assert all(item["known"] for item in site.librarian.get(path)["items"])
    assert len(first.heard("pad")) == 1
    with pytest.raises(Refused, match="not_your_reader"):
        site.manager.get(path)
    holders = {row["station_id"]: row["holder"] for row in site.manager.get("/api/reader/list")}
    assert holders[pad.id] == "another"


def test_a_row_is_found_by_part_of_its_name_whatever_the_case_and_accents(site):
    site.librarian.post("/api/shelf/create", name="Çocuk Öyküleri")
    for typed in ("çocuk", "OYKU"):
        assert [row["name"] for row in site.librarian.get("/api/shelf/list", q=typed)] == ["Çocuk Öyküleri"]
