import time

import pytest

from shelfchain.stations import kiosk as sessions
from tests.support.client import Refused
from tests.support.commands import until
from tests.support.stations import Paired, listed, pass_days, status_of, tagged_copy
from tests.support.wallet import Wallet


@pytest.fixture
def kiosk(site):
    return Paired(site.manager, "kiosk")


def at_phase(screen, phase):
    return until(lambda: (state := screen.get("/api/kiosk"))["phase"] == phase and state)


def errors(state):
    return [notice["error"] for notice in state["notices"]]


def test_the_screen_learns_when_a_reader_is_unplugged_or_the_program_stops(wire):
    kiosk = wire("kiosk")
    for change, online in ((kiosk.reader.unplug, False), (kiosk.reader.replug, True), (kiosk.stop, False)):
        until(lambda online=online: kiosk.screen.get("/api/kiosk")["online"] != online)
        change()
        until(lambda online=online: kiosk.screen.get("/api/kiosk")["online"] == online)


def test_card_and_books_on_the_real_readers_lend_under_the_kiosks_own_key(site, wire, listen):
    kiosk, patron = wire("kiosk"), site.librarian.add_patron(card=str(0x0A0B0C0D), real_name="Ada King")
    first, second, taken = (tagged_copy(site.librarian) for _ in range(3))
    site.librarian.lend(site.librarian.add_patron().card, taken)
    ear = listen(kiosk.screen)
    kiosk.cards.tap("0A0B0C0D")
    kiosk.reader.put(first, second, taken, "ABCD1234")
    shown = until(lambda: next((state for state in ear.heard("kiosk") if len(state["results"]) == 4), None))
    assert shown["patron"]["name"] == "Ada King"
    assert {result["item"]: result["error"] for result in shown["results"]} == {
        first: None,
        second: None,
        taken: "already_on_loan",
        "ABCD1234": "unknown_copy",
    }
    assert not any(result["borrower"] for result in shown["results"])

    kiosk.screen.post("/api/kiosk/confirm", items=[first, second])
    receipt = until(
        lambda: next((state for state in ear.heard("kiosk") if state["phase"] == "receipt"), None)
    )
    assert [result["ok"] for result in receipt["results"]] == [True, True]
    assert len(patron.get(f"/api/borrow/user/{patron.user_id}")) == 2
    lenders = [event.actor for event in site.read_model()["events"] if event.name == "Lent"]
    assert lenders[-2:] == [listed(site.manager, kiosk.id)["number"]] * 2


def test_the_screen_can_lend_neither_without_a_card_nor_what_is_not_on_its_own_pad(site, kiosk):
    tag, other = tagged_copy(site.librarian), Paired(site.manager, "kiosk")
    patron = site.librarian.add_patron()
    other.tap(patron.card)
    other.sees(tag)
    kiosk.sees(tag)
    kiosk.screen.post("/api/kiosk/start", job="borrow")
    with pytest.raises(Refused, match="wrong_step"):
        kiosk.screen.post("/api/kiosk/confirm", items=[tag])
    kiosk.tap(patron.card)
    kiosk.sees()
    with pytest.raises(Refused, match="not_on_pad"):
        kiosk.screen.post("/api/kiosk/confirm", items=[tag])
    assert status_of(site.librarian, tag) == "available"


def test_three_bad_cards_end_the_session_and_a_bad_card_ends_anothers(site, kiosk):
    assert kiosk.tap(site.librarian.add_patron().card)["phase"] == "borrowing"
    states = [kiosk.tap("no such card") for _ in range(3)]
    assert [(state["phase"], state["patron"], *errors(state)) for state in states] == [
        ("card", None, "unknown_card"),
        ("card", None, "unknown_card"),
        ("ended", None, "too_many_bad_cards"),
    ]


def test_an_inactive_or_overdue_patron_is_turned_away_and_a_fined_return_refused(site, kiosk):
    inactive, late, tag = (
        site.librarian.add_patron(),
        site.librarian.add_patron(),
        tagged_copy(site.librarian),
    )
    number = site.librarian.get(f"/api/patron/{inactive.user_id}")["number"]
    site.act("update_patron", patron=number, patron_type=1, active=False, expiry_day=0)
    site.librarian.lend(late.card, tag)
    pass_days(site, 21)
    for patron, reason in ((inactive, "patron_inactive"), (late, "overdue_loan")):
        state = kiosk.tap(patron.card)
        assert (state["phase"], errors(state)) == ("ended", [reason])
    kiosk.sees(tag)
    (result,) = kiosk.screen.post("/api/kiosk/start", job="return")["results"]
    assert result["error"] == "fine_due" and result["fine"] == 25 * result["days_late"] > 0


def test_a_return_needs_no_card_and_shows_the_borrower_masked(site, kiosk):
    tag = tagged_copy(site.librarian)
    site.librarian.lend(site.librarian.add_patron(real_name="Mary Somerville").card, tag)
    kiosk.screen.post("/api/kiosk/start", job="return")
    kiosk.sees(tag)
    kiosk.screen.post("/api/kiosk/confirm", items=[tag])
    receipt = at_phase(kiosk.screen, "receipt")
    (result,) = receipt["results"]
    assert (result["masked_borrower"], result["days_late"], result["fine"]) == ("M••• S•••", 0, 0)
    assert result["returned_at"] and "Somerville" not in str(receipt)


def test_a_session_times_out_and_then_clears_the_screen(site, kiosk, monkeypatch, listen):
    assert 119 < kiosk.screen.post("/api/kiosk/start", job="borrow")["seconds_left"] <= 120
    assert 200 < kiosk.screen.post("/api/kiosk/extend")["seconds_left"] <= 240
    card = site.librarian.add_patron().card
    assert 200 < kiosk.tap(card)["seconds_left"] < 240
    ear = listen(kiosk.screen)
    monkeypatch.setattr(sessions, "SESSION_SECONDS", 0.1)
    monkeypatch.setattr(sessions, "LAST_WORD_SECONDS", 0.1)
    kiosk.screen.post("/api/kiosk/extend")
    until(lambda: len(ear.heard("kiosk")) == 3)
    _, ended, idle = sorted(ear.heard("kiosk"), key=lambda state: state["version"])
    assert (errors(ended), ended["patron"], idle["phase"]) == (["timed_out"], None, "idle")


def test_the_countdown_pauses_while_the_ledger_works(site, kiosk):
    tag = tagged_copy(site.librarian)
    kiosk.tap(site.librarian.add_patron().card)
    kiosk.sees(tag)
    site.rpc.call("evm_setAutomine", False)
    try:
        working = kiosk.screen.post("/api/kiosk/confirm", items=[tag])
        time.sleep(0.2)
        assert working["paused"] and kiosk.screen.get("/api/kiosk") == working
    finally:
        site.rpc.call("evm_setAutomine", True)
        site.rpc.call("evm_mine")
    assert at_phase(kiosk.screen, "receipt")["results"][0]["ok"]


def test_a_patron_with_a_wallet_can_sign_instead_and_a_cancelled_loan_cannot_be_signed(site, kiosk, listen):
    wallet, tag = Wallet(), tagged_copy(site.librarian)
    patron = site.librarian.add_patron(address=wallet.address)
    phone = listen(patron)
    kiosk.sees(tag)

    def ask():
        assert kiosk.tap(patron.card)["patron"]["wallet"]
        return kiosk.screen.post("/api/kiosk/confirm", items=[tag], wallet=True)["signing"]

    cancelled = ask()
    kiosk.screen.post("/api/kiosk/finish")
    with pytest.raises(Refused, match="not_signed"):
        wallet.complete(patron, cancelled | {"status": "signature_required"})

    ask()
    until(lambda: len(phone.heard("sign")) == 2)
    wallet.complete(patron, patron.get(f"/api/submission/{phone.heard('sign')[-1]['submission_id']}"))
    assert at_phase(kiosk.screen, "receipt")["results"][0]["ok"]

    site.librarian.take_back(tag)
    kiosk.screen.post("/api/kiosk/sign", signatures=wallet.signatures(ask()))
    assert at_phase(kiosk.screen, "receipt")["results"][0]["ok"]
    signers = [event.args["signer"] for event in site.read_model()["events"] if event.name == "Acted"]
    assert signers[-1] == wallet.address
