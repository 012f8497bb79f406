"""What patrons do at a machine, and what the ledger then says."""

import threading
from contextlib import closing
from datetime import timedelta

import pytest

from shelfchain.clock import instant
from shelfchain.library import Library
from shelfchain.operations.verification import verify_library
from shelfchain.problems import Unavailable
from shelfchain.sip2 import patrons, recording
from tests.support.commands import until
from tests.support.sip2_machine import PASSWORD, Quiet, Reply, add_machine

DAY = 86400


def pass_days(site, days):
    site.librarian.move_clock((instant(site.library.clock.now()) + timedelta(days)).isoformat())


def loans(site, patron):
    return site.librarian.get(f"/api/borrow/user/{patron.user_id}")


def debt(site, patron):
    return site.librarian.get(f"/api/patron/{patron.user_id}")["debt"]


def conflicts(site, machine):
    found = site.librarian.get("/api/station/conflicts")
    return [one for one in found if one["station_id"] == machine.station_id]


def hold(site, patron, book_id, branch_id=1):
    return site.librarian.post(
        "/api/hold/create", user_id=patron.user_id, book_id=book_id, branch_id=branch_id
    )


@pytest.fixture
def patron(site):
    return site.librarian.add_patron(real_name="Zoë Brontë")


@pytest.fixture
def fines_taken(site):
    site.act("set_settings", settings=1)
    yield
    site.act("set_settings", settings=0)


def test_the_outside_client_reads_a_patron_lends_renews_returns_late_and_pays(site, patron, fines_taken):
    station_id, login = add_machine(site.manager, character_set="utf-8")
    barcode = site.librarian.add_copy("Émile")
    client = Quiet()
    client.hostName, client.hostPort, client.tlsEnable, client.socketTimeout = (
        "127.0.0.1",
        site.port,
        False,
        90,
    )
    client.patron, client.patronpwd = patron.card, "long enough"

    def ask(message, *args, **options):
        text = client.get_response(getattr(client, f"sip_{message}_request")(*args, **options))
        return Reply(text.encode(), "utf-8")

    client.connect()
    with closing(client._socket):
        assert ask("login", login, PASSWORD).ok == "1"
        status = ask("sc_status")
        assert (status.online_status, status.supported_messages) == ("Y", "YYYNYYYYYYYNNYYY")
        read = ask("patron_status")
        assert (read.personal_name, read.valid_patron_password, read.language) == ("Zoë Brontë", "Y", "001")
        assert read.patron_status == " " * 14

        lent = ask("checkout", barcode)
        assert (lent.ok, lent.desensitize, lent.title_identifier) == ("1", "Y", "Émile")
        assert lent.due_date == loans(site, patron)[0]["due_day"].replace("-", "") + "    235959"
        assert ask("item_information", barcode).circulation_status == "04"
        assert ask("renew", barcode).due_date > lent.due_date
        assert ask("renew_all").renewed_items == (barcode,)
        refused = ask("renew", titleIdentifier="Émile")
        assert (refused.ok, refused.screen) == (
            "0",
            "This loan cannot be renewed again. Please bring it back.",
        )

        pass_days(site, 56)
        late = ask("patron_information", "overdue")
        assert (late.overdue_items, late.charged_items_count) == ((barcode,), "0001")
        assert late.patron_status == "YY    Y       "
        back = ask("checkin", barcode)
        fine = f"{debt(site, patron) / 100:.2f}"
        assert (back.ok, back.alert, back.screen) == (
            "1",
            "N",
            f"This return is late. The fine is {fine} USD.",
        )
        owing = ask("patron_status")
        assert (owing.patron_status, owing.fee_amount) == ("Y         Y   ", fine)
        paid = ask("fee_paid", 4, 0, fine, transactionId="T1", currencyType="USD")
        assert (paid.payment_accepted, paid.transaction_id, debt(site, patron)) == ("Y", "T1", 0)
        assert ask("end_patron_session").end_session == "Y"

    (station,) = (one for one in site.manager.get("/api/station/list") if one["station_id"] == station_id)
    signed = {event.name for event in site.read_model()["events"] if event.actor == station["number"]}
    assert {"Lent", "Renewed", "Returned", "Paid"} <= signed


def test_a_repeated_frame_acts_once_on_this_connection_and_on_the_next(site, machine, connect, patron):
    frame = machine.serve(patron.card).frame("checkout", site.librarian.add_copy(), scRenewalPolicy="Y")
    first = machine.send(frame)
    assert machine.send(frame).frame == machine.ask("sc_resend").frame == first.frame
    machine.close()
    again = connect()
    assert again.log_in(machine.login)
    repeated = again.send(frame)
    assert (repeated.ok, repeated.renewal_ok, repeated.due_date) == ("1", "N", first.due_date)
    (loan,) = loans(site, patron)
    assert loan["renewals"] == []

    refused = again.serve(patron.card).ask("checkout", loan["barcode"])
    assert (refused.ok, refused.renewal_ok, refused.desensitize) == ("0", "Y", "N")
    assert again.ask("checkout", loan["barcode"], scRenewalPolicy="Y").frame.startswith(b"121YUY")


@pytest.mark.parametrize("character_set", ["cp850", "utf-8"])
def test_a_title_with_accents_a_bar_and_a_line_break_stays_one_field(site, new_machine, character_set):
    # The catalogue's forms refuse a line break, but a direct call can send one.
    site.act("add_title", record="Été | Größe \r\nà Noël", status=1)
    book_id = site.library.ledger.view("title_count")
    (barcode,) = site.librarian.post("/api/copy/create", book_id=book_id, release=True)["barcodes"]
    found = new_machine(character_set=character_set).ask("item_information", barcode)
    assert (found.title_identifier, found.circulation_status) == ("Été ¦ Größe à Noël", "03")


def test_check_in_alerts_say_where_each_copy_goes(site, machine, new_machine, patron):
    annex = new_machine(branch_id=2)
    book_id, (barcode,) = site.librarian.add_book()

    def scan(at):
        back = at.ask("checkin", barcode)
        return back.ok, back.alert, back["CV"], back["CT"]

    home = machine.ask("item_information", barcode).permanent_location
    assert scan(machine) == ("1", "N", None, None)
    assert scan(annex) == ("1", "Y", "04", home)
    placed = machine.serve(patron.card).ask("hold", "+", itemIdentifier=barcode, pickupLocation="annex")
    assert (placed.ok, placed.queue_position, placed.pickup_location) == ("1", "1", "Annex")
    assert machine.ask("patron_information", "unavail").unavailable_hold_items == (barcode,)
    assert scan(machine) == ("1", "Y", "02", "Annex")
    assert scan(annex) == scan(annex) == ("1", "Y", "01", "Annex")
    assert machine.ask("patron_information", "hold").hold_items == (barcode,)
    assert [machine.ask("hold", "-", itemIdentifier=barcode).ok for _ in range(2)] == ["1", "0"]
    assert site.librarian.get(f"/api/book/{book_id}")["available_stock"] == 0
    unknown = machine.ask("checkin", "no such copy")
    assert (unknown.ok, unknown["CV"], unknown.screen[:24]) == ("0", "99", "No copy has this barcode")


def test_offline_work_is_recorded_with_its_date_or_kept_for_staff(site, machine, patron):
    late, taken, busy = (site.librarian.add_copy() for _ in range(3))
    site.librarian.lend(patron.card, late)
    site.librarian.lend(site.librarian.add_patron().card, busy)
    pass_days(site, 28)
    assert machine.serve(patron.card).ask("checkin", late).screen.endswith("Please take it to the desk.")

    then = site.library.clock.now() - 2 * DAY
    stamp = machine.client._datestamp
    machine.client._datestamp = lambda at="": stamp(at or then)
    store = [
        machine.frame("checkout", taken, noBlock="Y"),
        machine.frame("checkin", late, noBlock="Y"),
        machine.frame("checkout", busy, noBlock="Y"),
        machine.serve("no such card").frame("checkout", late, noBlock="Y"),
    ]
    assert [machine.send(frame).ok for frame in store * 2] == ["1"] * 8
    lent, returned = loans(site, patron)
    at = instant(then).isoformat().replace("+00:00", "Z")
    assert (lent["barcode"], lent["borrow_date"], returned["return_date"]) == (taken, at, at)
    assert debt(site, patron) == returned["fine"] > 0

    too_much = machine.serve(patron.card).ask("fee_paid", 4, 0, "99.00", currencyType="USD")
    assert (too_much.payment_accepted, too_much.screen) == (
        "N",
        "This is more than is owed. This is noted. Staff will check it.",
    )
    kept = [
        (one["kind"], one["error"], one["patron"] and one["patron"]["user_id"], one["card"], one["tendered"])
        for one in conflicts(site, machine)
    ]
    assert kept == [
        ("loan", "already_on_loan", patron.user_id, None, None),
        ("loan", "unknown_card", None, "no such card", None),
        ("payment", "more_than_owed", patron.user_id, None, "99.00 USD"),
    ]


def test_cancelling_puts_the_patron_back_as_they_were(site, machine, patron, fines_taken):
    book_id, (barcode,) = site.librarian.add_book()
    hold(site, patron, book_id)
    machine.serve(patron.card).ask("checkout", barcode)
    cancelled = machine.ask("checkin", barcode, cancel="Y")
    assert (cancelled.ok, cancelled["CV"]) == ("1", "01")
    assert machine.ask("checkin", barcode, cancel="Y").ok == "1"

    due = machine.ask("checkout", barcode).due_date
    before = loans(site, patron)[0]
    hold(site, site.librarian.add_patron(), book_id, branch_id=2)
    pass_days(site, 28)
    assert machine.ask("checkin", barcode, cancel="Y").ok == "0"
    assert machine.ask("checkin", barcode)["CV"] == "02"
    assert debt(site, patron) > 0
    given_back = machine.ask("checkout", barcode, cancel="Y")
    assert (given_back.ok, given_back.desensitize, given_back.due_date) == ("1", "Y", due)
    after = loans(site, patron)[0]
    assert (after["borrow_id"], after["status"], debt(site, patron)) == (before["borrow_id"], "overdue", 0)
    assert [one["error"] for one in conflicts(site, machine)] == ["too_late_to_cancel"]

    assert verify_library(site.library).differences == []
    rows = site.read_model()
    open_loans = [loan for loan in rows["loans"] if loan.returned_at is None]
    levels = ("on_loan", "overdue", "owed", "available_copies")
    assert [sum(getattr(day, level) for day in rows["daily_totals"]) for level in levels] == [
        len(open_loans),
        # In the end, every loan that is never returned is overdue.
        len(open_loans),
        sum(member.debt for member in rows["members"]),
        sum(copy.status == "available" for copy in rows["copies"]),
    ]


def test_on_a_slow_chain_a_checkout_is_withdrawn_and_a_check_in_kept(site, machine, patron, monkeypatch):
    returned, wanted, shelved = (site.librarian.add_copy() for _ in range(3))
    site.librarian.lend(patron.card, returned)
    monkeypatch.setattr(recording, "PATIENCE", 0)
    site.rpc.call("evm_setAutomine", False)
    try:
        refused = machine.serve(patron.card).ask("checkout", wanted)
        kept = machine.ask("checkin", returned)
        machine.ask("checkin", shelved)
    finally:
        site.rpc.call("evm_setAutomine", True)
        site.rpc.call("evm_mine")
    assert (refused.ok, refused.screen) == (
        "0",
        "This is taking too long, so it was not lent. Please try again.",
    )
    assert (kept.ok, kept["CV"]) == ("1", "99")
    until(lambda: [loan["status"] for loan in loans(site, patron)] == ["returned"] * 2)
    assert until(lambda: conflicts(site, machine))[0]["items"] == [shelved]


def test_while_the_ledger_is_down_a_machine_is_told_so_and_its_reports_wait(
    site, machine, patron, monkeypatch
):
    barcode = site.librarian.add_copy()
    with monkeypatch.context() as patch:
        patch.setattr(Library, "trouble", Unavailable("node_down", "The node is down."))
        assert machine.ask("sc_status").online_status == "N"
        refused = machine.serve(patron.card).ask("checkout", barcode)
        assert (refused.ok, refused.screen) == ("0", "The node is down.")
        assert machine.ask("checkout", barcode, noBlock="Y").ok == "1"
    assert until(lambda: loans(site, patron))[0]["barcode"] == barcode


def test_a_patrons_status_is_answered_even_if_the_node_hangs(machine, patron, monkeypatch):
    answered = threading.Event()
    monkeypatch.setattr(recording, "PATIENCE", 0)
    monkeypatch.setattr(patrons, "bars_to_borrowing", lambda *_: answered.wait(120))
    status = machine.serve(patron.card).ask("patron_status")
    answered.set()
    assert (status.patron_status[:4], status.screen[:24]) == ("YYYY", "This is taking too long.")


@pytest.mark.parametrize("bar", patrons.FLAGS_OF)
def test_a_patrons_flags_deny_exactly_what_the_contracts_would(site, machine, patron, bar):
    desk, standing = site.librarian, f"/api/patron/standing/{patron.user_id}"
    kept, late = desk.add_copy(copy_type="textbook"), desk.add_copy()
    book_id, (wanted,) = desk.add_book()
    desk.lend(patron.card, kept, late)
    if bar == "patron_inactive":
        desk.put(standing, active=False)
    elif bar == "patron_expired":
        desk.put(standing, expires_on="2001-01-01")
    else:
        pass_days(site, 28)
        if bar == "unpaid_fine":
            desk.take_back(late)
    lending, renewing = (
        patron.post(f"/api/circulation/{action}/preview", items=[item])["results"][0]
        for action, item in (("checkout", wanted), ("renew", kept))
    )
    holding = patron.post("/api/hold/create/preview", book_id=book_id)
    assert lending["error"] == bar
    flags = machine.serve(patron.card).ask("patron_status").patron_status
    denied = [flags[place] == "Y" for place in (patrons.NO_LOANS, patrons.NO_RENEWALS, patrons.NO_HOLDS)]
    assert denied == [not verdict["ok"] for verdict in (lending, renewing, holding)]
