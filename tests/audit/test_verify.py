import json
import re
from importlib.metadata import version

import pytest
import sqlalchemy as sa

from shelfchain.audit.replay.rules import PASSED_OVER, RULES
from shelfchain.audit.verifying import verify_ledger
from shelfchain.catalogue.tables import copies
from shelfchain.chain import abi
from shelfchain.chain.tables import events
from shelfchain.chain.transactions import KeySender
from shelfchain.circulation.tables import entries, loans
from shelfchain.nodes.process import recorded_endpoint
from shelfchain.operations.verification import verify_library
from shelfchain.problems import Problem
from tests.support.in_process import command
from tests.support.older_release import EARLIER_VERSION, record_as_released, switch_to_other_code
from tests.support.people import member_of

from .story import CHRISTMAS, REVOKED
from .tampering import code_changed, edited, stored


def differences(report):
    return [
        re.sub(r" \(barcode '\d+'\)|(?<=Statement line) \d+", "", one.message) for one in report.differences
    ]


def on_ledger(site):
    return verify_ledger(site.rpc, site.library.settings.address)


def test_every_event_has_a_rule_or_a_reason_for_having_none():
    names = [entry["name"] for entry in abi.library_abi() if entry["type"] == "event"]
    assert sorted([*RULES, *PASSED_OVER]) == sorted(names), "See backend/shelfchain/audit/replay/rules.py."


def test_an_honest_library_in_which_every_rule_was_used_passes(site):
    with site.library.database.read() as connection:
        assert RULES.keys() <= set(connection.scalars(sa.select(events.c.name)))
    printed = command("verify", "--data", site.library.folder.path)
    assert "Titles: 9; copies: 9; patrons: 4; loans: 9 (2 open); holds: 7." in printed
    assert printed.endswith("Everything agrees.\n")


def test_an_address_and_a_node_are_enough(site):
    node, address = recorded_endpoint(site.library.folder.chain), site.library.settings.address
    report = json.loads(command("verify", "--rpc", node, "--address", address.lower(), "--json"))
    assert (report["ok"], report["checks"]) == (True, {"code": 0, "events": 0, "storage": 0})
    assert [one["release"] for one in report["upgrades"]] == [version("shelfchain")]


def test_a_loan_edited_and_a_fine_deleted_in_the_database_are_named(site):
    with edited(
        site,
        [loans, entries],
        "UPDATE loans SET due_day = due_day + 30 WHERE id = 3",
        f"DELETE FROM entries WHERE kind = 'fine' AND patron = {site.people.ann}",
    ):
        printed = command("verify", "--data", site.library.folder.path, status=1)
    ann = site.people.ann
    assert (
        f"Loan 3 (patron {ann}, copy 3): due day is 2032-04-28 in the database, "
        "but 2032-03-29 on the ledger. [loans.due_day]"
    ) in printed
    assert f"(kind “fine”, amount 1.75 USD, patron {ann}, loan 1) is on the ledger, but missing" in printed
    assert printed.endswith("Differences: 2.\n")


def test_an_invented_row_a_table_that_is_gone_and_a_title_hidden_from_search_are_named(site):
    harm = ["UPDATE copies SET id = 99 WHERE id = 7", "ALTER TABLE holds RENAME TO gone"]
    repair = ["ALTER TABLE gone RENAME TO holds"]
    expected = [{"table": "copies", "row": 7}, {"table": "copies", "row": 99}, {"table": "holds"}]
    # PostgreSQL lets nobody write either of these.
    if site.library.database.backend.engine.dialect.name == "sqlite":
        harm.append("UPDATE loans SET renewals = '[{' WHERE id = 1")
        harm.append(
            "INSERT INTO title_search (title_search, rowid, search_title) VALUES ('delete', 6, 'dune')"
        )
        repair.append("INSERT INTO title_search (rowid, search_title) VALUES (6, 'dune')")
        expected += [{"table": "loans", "row": 1, "field": "renewals"}, {"table": "title_search", "row": 6}]
    with edited(site, [copies, loans], *harm):
        report = verify_library(site.library)
    with edited(site, [], *repair):
        assert sorted((one.where for one in report.differences), key=repr) == sorted(expected, key=repr)


def test_storage_that_was_rewritten_is_named_in_both_directions(site):
    ann, cat = site.people.ann, site.people.cat
    no_loan = (1 << 101) - 1
    with (
        stored(site, "copies", 1, lambda word: word | 77 << 101 | cat << 133 | 22_800 << 195),
        stored(site, "copies", 3, lambda word: word + (7 << 195)),
        stored(site, "copies", 6, lambda word: word & no_loan),
        stored(site, "patrons", ann, lambda word: word - (100 << 41)),
        stored(site, "patrons", 20, lambda _: 1 | 500 << 41),
        stored(site, "balances", cat, lambda _: 300),
        stored(site, "holds", 3, lambda word: word ^ (1 ^ 16) << 64),
        stored(site, "fee_policies", 2, lambda word: word - 25),
    ):
        assert differences(on_ledger(site)) == [
            f"Copy 1: contract storage has loan 77 to patron {cat}, due 2032-06-04, "
            "but the events give no loan.",
            "Copy 3: loan 3's due day is 2032-04-05 in contract storage, but the events give 2032-03-29.",
            "Copy 6: contract storage has no loan, "
            f"but the events give loan 6 to patron {cat}, due 2032-04-30.",
            f"Patron {ann}: debt is 0.00 USD in contract storage, but the events give 1.00 USD.",
            "Patron 20: contract storage has it (debt 5.00 USD), but no event made it.",
            f"Patron {cat}: credit is 3.00 USD in contract storage, but the events give 0.00 USD.",
            "Hold 3: state is cancelled in contract storage, but the events give waiting.",
            "Fee policy 2: fine per day is 0.00 USD in contract storage, but the events give 0.25 USD.",
        ]


def test_a_rewritten_calendar_time_zone_shelf_or_credential_is_named(site):
    ann, monday, tuesday = site.people.ann, CHRISTMAS + 2, CHRISTMAS + 3
    with (
        stored(site, "closed_dates", monday >> 8, lambda word: word ^ 1 << monday % 256 ^ 1 << tuesday % 256),
        stored(site, "zone_periods", CHRISTMAS * 86400 >> 25, lambda word: word + 1),
        stored(site, "places", 7, lambda _: 0),
        stored(site, "credentials", ann, lambda _: int.from_bytes(REVOKED)),
    ):
        found = differences(on_ledger(site))
    assert found[:5] == [
        "Copy 7: shelf is 0 in contract storage, but the events give 2.",
        f"Patron {ann}'s credential: standing is yes in contract storage, but the events give no.",
        f"Patron {ann}'s credential: standing is no in contract storage, but the events give yes.",
        "The calendar on 2032-12-27: open is yes in contract storage, but the events give no.",
        "The calendar on 2032-12-28: open is no in contract storage, but the events give yes.",
    ]
    assert found[5:] and all(
        re.match(r"The time zone at 203[23]-.* 23:59:59 UTC: local day", one) for one in found[5:]
    )


def test_a_proxy_or_a_facet_with_other_code_is_named(site):
    selector = abi.encode_call("pay", {"amount": 1})[:4]
    facet = site.library.ledger.view("facet_of", selector=selector)
    with code_changed(site, site.library.settings.address), code_changed(site, facet):
        assert [one.where["contract"] for one in on_ledger(site).differences] == ["Library", "Debts"]


def test_a_debt_invented_in_storage_and_then_paid_and_an_upgrade_to_other_code_leave_traces(
    shared_sandbox, monkeypatch
):
    site = shared_sandbox
    patron = member_of(site, site.patron).number
    with stored(site, "patrons", patron, lambda word: word + (500 << 41)):
        site.act("record_payment", patron=patron, amount=500)
    with site.library.database.read() as connection:
        administrator = KeySender(site.rpc, site.library.keyring.key_for(connection, "administrator"))
    switch_to_other_code(site.library.ledger, administrator)

    report = on_ledger(site)
    paid, _, routes = report.differences
    assert f"it leaves patron {patron} a debt of 0.00 USD, but the events add up to -5.00 USD" in paid.message
    assert "does not send each function where this release does" in routes.message
    assert [one.release for one in report.upgrades] == [version("shelfchain"), None]

    # The same code passes once it is an earlier release's, and the view that it lacks is not read.
    record_as_released(monkeypatch)
    report = on_ledger(site)
    assert (report.differences, report.upgrades[-1].release) == ([paid], EARLIER_VERSION)
    assert "shelfchain upgrade" in report.notes[0]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ((), "what_to_verify"),
        (("--rpc", "NODE"), "what_to_verify"),
        (("--rpc", "NODE", "--address", "0x12"), "bad_address"),
        (("--rpc", "NODE", "--address", "0x" + "12" * 20), "no_contract"),
        (("--rpc", "NODE", "--address", "LIBRARY", "--from-block", 30), "not_founded"),
        (("--rpc", "ftp:node", "--address", "LIBRARY"), "bad_rpc_url"),
    ],
)
def test_bad_arguments_are_refused_by_name(site, arguments, error):
    real = {"NODE": recorded_endpoint(site.library.folder.chain), "LIBRARY": site.library.settings.address}
    with pytest.raises(Problem) as refused:
        command("verify", *(real.get(argument, argument) for argument in arguments))
    assert refused.value.name == error
