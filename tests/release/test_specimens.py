"""What each release stored opens in this one."""

import json
import sqlite3
import time
from contextlib import closing

import pytest

from shelfchain.clock import YEAR, Clock
from shelfchain.deployment.recognition import recorded_releases
from shelfchain.storage.database import Database
from shelfchain.storage.folder import Folder
from shelfchain.storage.migrate import migrate
from tests.support.client import Client
from tests.support.commands import until
from tests.support.in_process import command
from tests.support.sandbox import run_sandbox
from tests.support.stations import status_of

from .specimen import BACKUP, CHECKPOINT, NOTES, PATRON_PASSWORD, SPECIMENS, unpack

VERSIONS = sorted(path.name for path in SPECIMENS.iterdir())


def as_far_as(kept, given):
    """The reply without the fields that it has gained."""
    if isinstance(kept, dict) and isinstance(given, dict):
        return {name: as_far_as(kept[name], value) for name, value in given.items() if name in kept}
    if isinstance(kept, list) and isinstance(given, list) and len(kept) == len(given):
        return list(map(as_far_as, kept, given))
    return given


def schema_of(file):
    """Whatever the order in which migrations made it."""
    with closing(sqlite3.connect(file)) as database:
        objects = database.execute("SELECT type, name FROM sqlite_master").fetchall()
        columns = "SELECT name, type, `notnull`, pk FROM pragma_table_info(?)"
        return {(kind, name): set(database.execute(columns, [name])) for kind, name in objects}


@pytest.fixture
def notes(version, monkeypatch):
    notes = json.loads((SPECIMENS / version / NOTES).read_bytes())
    # A chain's time never goes back, so on a machine whose clock is behind it every action would expire.
    monkeypatch.setattr(Clock, "now", lambda _: max(int(time.time()), notes["made_at"]))
    return notes


def check_replies(site, notes):
    for path, kept in notes["replies"].items():
        assert as_far_as(kept, site.admin.get(f"/api/{path}")) == kept, path


def test_every_release_has_its_code_recorded_and_a_specimen():
    assert VERSIONS and sorted(release.version for release in recorded_releases()) == VERSIONS


@pytest.mark.parametrize("version", VERSIONS)
def test_a_folder_is_upgraded_reads_as_it_did_lends_and_verifies(version, notes, tmp_path):
    folder = unpack(SPECIMENS / version, tmp_path / "library")
    command("upgrade", "--data", folder.path)
    with closing(Database(tmp_path / "new.db")) as new:
        migrate(new)
    assert schema_of(folder.database_file) == schema_of(tmp_path / "new.db"), "Add a migration; edit none."

    with run_sandbox(folder) as site:
        check_replies(site, notes)
        assert site.stranger.request("GET", f"/api/cover/{notes['cover']}").status == 200
        assert [row["title"] for row in site.stranger.get("/api/book/list", q="kieu")] == ["Truyện Kiều"]

        # Cat has no loan or debt, so nothing that time does can bar her.
        cat = site.stranger.sign_in("reader3", PATRON_PASSWORD)
        assert cat.lend("3", "003")[0]["ok"]
        assert site.admin.lend("2", "004")[0]["error"] == "unpaid_fine"
        assert site.admin.take_back("001")[0]["ok"]
        assert [hold["state"] for hold in cat.get(f"/api/hold/user/{cat.user_id}")] == ["ready"]

        kiosk, screen = (Client(cat.send, notes[name]) for name in ("kiosk_token", "screen_token"))
        screen.post("/api/kiosk/start", job="borrow")
        kiosk.post("/api/device/card", card="3")
        kiosk.post("/api/device/field", tags=["E2000001"])
        screen.post("/api/kiosk/confirm", items=["E2000001"])
        until(lambda: status_of(site.admin, "001") == "borrowed")

        kept = ("--checkpoint", SPECIMENS / version / CHECKPOINT, "--receipt", notes["receipt"])
        report = json.loads(command("verify", "--data", folder.path, *kept, "--json"))
    assert report["ok"] and all(upgrade["release"] for upgrade in report["upgrades"])


@pytest.mark.parametrize("version", VERSIONS)
def test_a_backup_is_restored_and_reads_as_it_did_ten_years_on(version, notes, tmp_path, monkeypatch):
    monkeypatch.setattr(Clock, "now", lambda _: notes["made_at"] + 10 * YEAR)
    folder = Folder(tmp_path / "restored")
    command("restore", SPECIMENS / version / BACKUP, "--data", folder.path)
    command("upgrade", "--data", folder.path)
    with run_sandbox(folder) as site:
        check_replies(site, notes)
