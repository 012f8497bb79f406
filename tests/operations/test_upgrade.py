import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from shelfchain.chain.transactions import KeySender
from shelfchain.problems import Problem
from shelfchain.storage import migrate
from tests.support.in_process import command
from tests.support.ledger_checks import findings, fresh_index
from tests.support.older_release import record_as_released, switch_to_other_code
from tests.support.sandbox import run_sandbox

KEYSTORE = {"SHELFCHAIN_KEYSTORE_PASSPHRASE": "correct horse battery"}
NEXT_MIGRATION = """
from alembic import op
revision, down_revision = "next", "0001"
def upgrade():
    op.execute("CREATE TABLE added (id INTEGER)")
"""


def test_contracts_are_upgraded_under_live_loans_with_a_key_kept_off_the_server(
    used_folder, tmp_path, monkeypatch
):
    data, keystore = ("--data", used_folder.path), tmp_path / "admin.json"
    with run_sandbox(used_folder) as site:
        with site.library.database.read() as connection:
            key = site.library.keyring.key_for(connection, "administrator")
        switch_to_other_code(site.library.ledger, KeySender(site.rpc, key))
        assert "Install a newer Shelfchain" in findings(site)["contracts"]["message"]
        command("keys", "export-admin", keystore, "--remove", *data, env=KEYSTORE)
        with pytest.raises(Problem, match="Stop it first"):
            command("upgrade", *data)
        before, copy = site.read_model(), site.library.ledger.view("get_copy", copy_id=1)

    # Until this Shelfchain knows them for an earlier release's, they may be a later one's.
    with pytest.raises(Problem, match=r"If a later one upgraded them.*--force"):
        command("upgrade", *data)
    record_as_released(monkeypatch)
    with pytest.raises(Problem, match="--keystore"):
        command("upgrade", *data)
    with pytest.raises(Problem, match="does not open"):
        command("upgrade", *data, "--keystore", keystore, env=dict.fromkeys(KEYSTORE, "wrong"))
    assert not used_folder.backups.exists()
    said = command("upgrade", *data, "--keystore", keystore, env=KEYSTORE)
    assert "already" in command("upgrade", *data)
    assert len(list(used_folder.backups.iterdir())) == 1

    with run_sandbox(used_folder) as site:
        after = site.read_model()
        assert after == fresh_index(site.library)
        [event] = after.pop("events")[len(before.pop("events")) :]
        [filed] = after.pop("event_index")[len(before.pop("event_index")) :]
        assert (event.name, event.args["implementation"] in said, filed.view) == (
            "Upgraded",
            True,
            "upgrades",
        )
        assert (after, site.library.ledger.view("get_copy", copy_id=1)) == (before, copy)
        assert site.stranger.sign_in("ada", "long enough").renew(after["copies"][0].barcode)[0]["ok"]
        # Commands now act as the server's own manager.
        site.act("set_closed_weekdays", weekdays=0)


def add_a_migration(tmp_path, monkeypatch):
    newer = shutil.copytree(migrate.MIGRATIONS, tmp_path / "migrations")
    (newer / "versions/next.py").write_text(NEXT_MIGRATION)
    monkeypatch.setattr(migrate, "MIGRATIONS", newer)


def test_an_older_database_is_refused_until_it_is_upgraded(used_folder, tmp_path, monkeypatch):
    add_a_migration(tmp_path, monkeypatch)
    for name in ("serve", "doctor"):
        with pytest.raises(Problem, match="shelfchain upgrade"):
            command(name, "--data", used_folder.path)

    assert "database is upgraded" in command("upgrade", "--data", used_folder.path)
    restored = ("--data", tmp_path / "restored")
    assert "shelfchain upgrade" in command("restore", *used_folder.backups.iterdir(), *restored)
    with run_sandbox(used_folder) as site:
        assert [loan.id for loan in site.read_model()["loans"]] == [1]


def test_a_backup_of_a_newer_database_is_refused_and_leaves_nothing(new_folder, tmp_path, monkeypatch):
    folder, archive = new_folder(), tmp_path / "newer.tar.gz"
    with monkeypatch.context() as later:
        add_a_migration(tmp_path, later)
        command("upgrade", "--data", folder.path)
        command("backup", archive, "--data", folder.path)
    with pytest.raises(Problem, match=r"schema next.*Install a newer"):
        command("restore", archive, "--data", tmp_path / "restored")
    assert list((tmp_path / "restored").iterdir()) == []


@pytest.mark.parametrize("name", ["serve", "upgrade", "reindex", "doctor", "verify", "backup"])
def test_a_newer_database_or_folder_is_refused_by_name(used_folder, name):
    with closing(sqlite3.connect(used_folder.database_file, isolation_level=None)) as database:
        database.execute("UPDATE alembic_version SET version_num = '0099'")
    with pytest.raises(Problem, match=r"schema 0099.*Install a newer"):
        command(name, "--data", used_folder.path)

    used_folder.settings_file.write_text(json.dumps({"format": 7}))
    with pytest.raises(Problem, match=r"format 7.*Install a newer"):
        command(name, "--data", used_folder.path)
