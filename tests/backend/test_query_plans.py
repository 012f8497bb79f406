"""A page that shows a few rows must not read a whole table that grows with the library."""

import re
import threading

import pytest
import sqlalchemy as sa

from shelfchain.storage.database import is_postgresql

LARGE = "accounts|members|titles|copies|loans|holds|events"


@pytest.fixture(scope="module")
def desk(shared_sandbox):
    desk = shared_sandbox.admin
    desk.lend(shared_sandbox.patron.card, desk.add_copy())
    return desk


@pytest.mark.parametrize(
    "path",
    [
        "book/1",
        "book/versions/1",
        "circulation/claims",
        "circulation/transit",
        "copy/history/1",
        "hold/clear",
        "hold/shelf",
        "loss/list",
        "loss/reports",
        "policy/history",
        "query/overdue-borrow",
        "staff/list",
    ],
)
def test_a_short_list_reads_no_large_table_whole(shared_sandbox, desk, path):
    database, asked = shared_sandbox.library.database, []

    def note(_connection, _cursor, statement, values, *_):
        if statement.startswith("SELECT") and threading.current_thread() is own:
            asked.append((statement, values))

    own = threading.current_thread()
    sa.event.listen(database.backend.engine, "before_cursor_execute", note)
    try:
        # A later page, so that the rows are counted too.
        desk.get(f"/api/{path}", page=2)
    finally:
        sa.event.remove(database.backend.engine, "before_cursor_execute", note)
    assert asked
    with database.read() as connection:
        if is_postgresql(connection):
            # It would rightly read tables as small as these, unless told to avoid that.
            connection.exec_driver_sql("SET LOCAL enable_seqscan = off")
        explain = "EXPLAIN" if is_postgresql(connection) else "EXPLAIN QUERY PLAN"
        steps = [
            row[-1] for sql, values in asked for row in connection.exec_driver_sql(f"{explain} {sql}", values)
        ]
    assert [step for step in steps if re.search(rf"(SCAN|Seq Scan on) ({LARGE})\b", step)] == []
