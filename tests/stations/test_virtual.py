"""The sandbox's virtual library, as its page uses it."""

import pytest

from tests.support.client import Client, Refused
from tests.support.commands import Server, until

VIRTUAL = "/api/demo/virtual"


def test_a_newcomer_tags_borrows_passes_the_gate_and_returns_and_ctrl_c_leaves_nothing(new_folder, tmp_path):
    demo = ("demo", "--data", new_folder(empty=False).path, "--no-browser")
    with Server(*demo, env={"TMPDIR": str(tmp_path)}) as server:
        page, manager = server.stranger, server.stranger.sign_in("manager")
        assert not page.get(VIRTUAL)["running"] and manager.get("/api/station/list") == []
        stations = {each["kind"]: each for each in page.post(f"{VIRTUAL}/start")["stations"]}
        assert [row["status"] for row in manager.get("/api/station/list")] == ["online"] * 5
        kiosk, drop = (
            Client(page.send, stations[kind]["screen"].split("#")[1]) for kind in ("kiosk", "book_drop")
        )

        books = page.get(f"{VIRTUAL}/books")
        untagged = [book for book in books if not book["tagged"]]
        assert len(untagged) == 4 and all(book["shelf"] for book in books)
        mine, other = (book["barcode"] for book in untagged[:2])
        pad = f"/api/pad/{stations['desk_pad']['station_id']}"
        manager.post(pad)
        for barcode in (mine, other):
            page.post(f"{VIRTUAL}/lay", on="desk_pad", items=[barcode])
            (blank,) = until(lambda: [item for item in manager.get(pad)["items"] if not item["known"]])
            manager.post("/api/copy/tag", barcode=barcode, tag=blank["tag"])

        page.post(f"{VIRTUAL}/tap", card="1001")
        page.post(f"{VIRTUAL}/lay", on="kiosk", items=[mine])
        (result,) = until(lambda: kiosk.get("/api/kiosk")["results"])
        kiosk.post("/api/kiosk/confirm", items=[result["item"]])
        until(lambda: kiosk.get("/api/kiosk")["phase"] == "receipt")

        with pytest.raises(Refused, match="door_shut"):
            page.post(f"{VIRTUAL}/lay", on="book_drop", items=[mine])
        drop.post("/api/drop/start")
        until(lambda: page.get(VIRTUAL)["front_door"] == "open")

        page.post(f"{VIRTUAL}/carry", past="gate", items=[mine, other])
        until(lambda: page.get(VIRTUAL)["alarm"])
        assert [row["barcode"] for row in until(lambda: manager.get("/api/station/alarms"))] == [other]

        page.post(f"{VIRTUAL}/lay", on="book_drop", items=[mine])
        assert until(lambda: drop.get("/api/drop")["result"])["masked_borrower"] == "A••• S•••"

        manager.delete(f"/api/station/delete/{stations['wand']['station_id']}")
        page.post(f"{VIRTUAL}/start")
        assert [row["status"] for row in manager.get("/api/station/list")] == ["online"] * 5 + ["revoked"]
        family = server.family()
    assert "Traceback" not in server.output
    assert not any(process.is_running() for process in family) and not list(tmp_path.iterdir())
