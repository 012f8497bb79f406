"""The read model is disposable."""

import json
import sqlite3
import threading
from contextlib import closing

import pytest
import sqlalchemy as sa

from shelfchain.circulation.tables import loans
from shelfchain.operations.reindex import reindex
from shelfchain.problems import Problem
from shelfchain.storage.database import Database, read_model_tables
from tests.support.ledger_checks import findings, fresh_index


def damage(folder, *statements):
    with closing(sqlite3.connect(folder.database_file, isolation_level=None)) as database:
        for statement in statements:
            database.execute(statement)


@pytest.mark.parametrize(
    "statements",
    [
        lambda names: [f"DELETE FROM {name}" for name in names],
        lambda names: [f"DROP TABLE {name}" for name in names],
        lambda _: ["DROP TABLE titles"],
        lambda _: ["DELETE FROM spans"],
    ],
    ids=["emptied", "dropped", "one dropped", "position lost"],
)
def test_a_deleted_read_model_is_rebuilt_at_the_next_start_and_nothing_is_sent_twice(scene, statements):
    site = scene.open()
    site.admin.lend("1", scene.barcodes[0])
    before, head = site.read_model(), scene.rpc.head()
    scene.close()

    damage(scene.folder, *statements([table.name for table in read_model_tables()]))
    site = scene.open()

    assert site.read_model() == before == fresh_index(site.library)
    assert scene.rpc.head() == head
    assert len(site.stranger.get("/api/book/list", q="volume")) == 5
    assert site.admin.take_back(scene.barcodes[0])[0]["ok"]
    assert site.admin.get("/api/system/upsets") == []


def test_rows_that_went_missing_are_noticed_and_reindex_brings_them_back(scene):
    scene.open().admin.lend("1", scene.barcodes[0])
    damage(scene.folder, "DELETE FROM loans")
    assert "shelfchain reindex" in findings(scene.site)["index"]["message"]
    scene.close()

    assert reindex(scene.folder) == scene.rpc.head().number
    assert scene.open().read_model() == fresh_index(scene.site.library)


def test_a_reindex_that_is_interrupted_is_finished_at_the_next_start_with_every_index(scene):
    def indexes(site):
        with site.library.database.read() as connection:
            found = [sa.inspect(connection).get_indexes(table.name) for table in read_model_tables()]
        # A partial index's condition is an object that equals only itself.
        return json.dumps(found, default=str)

    def interrupt(_done, _total):
        raise KeyboardInterrupt

    site = scene.open()
    before = site.read_model(), indexes(site)
    scene.close()

    with pytest.raises(KeyboardInterrupt):
        reindex(scene.folder, interrupt)

    site = scene.open()
    assert (site.read_model(), indexes(site)) == before


def test_logs_that_were_read_ahead_of_a_turn_of_the_chain_are_not_indexed(scene):
    site = scene.open()
    scene.rpc.call("anvil_mine", 20)
    fork = scene.rpc.call("evm_snapshot")
    site.admin.lend("1", scene.barcodes[0])
    scene.close()
    read, turned = threading.Event(), []

    def note_the_loans_logs(request):
        if request["method"] == "eth_getLogs" and int(request["params"][0]["toBlock"], 16) == head:
            reply = scene.rpc.forward(request)
            read.set()
            return reply
        return None

    def turn(done, _total):
        # The ranges double from 16 blocks, so the next one reaches the head.
        if not turned and read.wait(0 if head - done > 32 else 30):
            turned.append(scene.rpc.call("evm_revert", fork))
            scene.rpc.call("anvil_mine", 2)

    head = scene.rpc.head().number
    scene.gateway.meddle = note_the_loans_logs
    reindex(scene.folder, turn)

    with closing(Database(scene.folder.database)) as database, database.read() as connection:
        assert (turned, connection.execute(loans.select()).all()) == ([True], [])


def test_a_missing_private_table_is_refused_and_not_made_anew(scene):
    damage(scene.folder, "DROP TABLE keys")
    with pytest.raises(Problem, match=r"table keys is missing\. Restore a backup"):
        scene.open()
