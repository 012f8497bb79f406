"""Signing in with a wallet, linking one, and signing writes in it."""

import pytest

from shelfchain.chain.outbox import DRAFT_LIFETIME, MAX_DRAFTS
from shelfchain.chain.tables import actions
from shelfchain.members import sessions, wallets
from tests.support.client import Client, Refused
from tests.support.people import PASSWORD, member_of, patron_with_wallet
from tests.support.wallet import Wallet


def signed_in_with(site, proof):
    session = site.stranger.post("/api/user/wallet/login", **proof)
    return Client(site.stranger.send, session["token"], session["user_id"])


def loans_of(patron):
    return patron.get(f"/api/borrow/user/{patron.user_id}")


@pytest.fixture
def asked(site):
    """A patron, their wallet, and a loan that waits for its signature."""
    patron, wallet = patron_with_wallet(site)
    reply = patron.request("POST", "/api/circulation/checkout", {"items": [site.librarian.add_copy("Emma")]})
    assert reply.status == 202
    return patron, wallet, reply.data


def test_an_enrolled_wallet_signs_in_once_with_each_message(site):
    patron, wallet = patron_with_wallet(site)
    proof = wallet.proof(site.stranger)
    me = signed_in_with(site, proof).get("/api/user/me")
    assert (me["user_id"], me["address"], me["wallet"]) == (patron.user_id, wallet.address, True)
    with pytest.raises(Refused, match="stale_challenge"):
        signed_in_with(site, proof)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"domain": "library.example"}, "wrong_domain"),
        ({"chain_id": 1}, "wrong_chain"),
        ({"nonce": "f" * 56}, "stale_challenge"),
        ({}, "unknown_wallet"),
    ],
)
def test_a_message_that_is_not_for_this_library_signs_nobody_in(site, changes, error):
    with pytest.raises(Refused, match=error):
        signed_in_with(site, Wallet().proof(site.stranger, **changes))


def test_an_expired_challenge_is_refused(site, monkeypatch):
    monkeypatch.setattr(wallets, "CHALLENGE_LIFETIME", -1)
    with pytest.raises(Refused, match="stale_challenge"):
        signed_in_with(site, Wallet().proof(site.stranger))


def test_an_altered_message_or_signature_is_refused(site):
    wallet = patron_with_wallet(site)[1]
    proof = wallet.proof(site.stranger)
    for change in (
        {"message": proof["message"].replace("Sign in.", "Sign up.")},
        {"message": proof["message"].replace(wallet.address, Wallet().address)},
        *({"signature": f"0x{part * 64}{v}"} for part in ("00", "ff", "07") for v in ("1b", "05", "ff")),
    ):
        with pytest.raises(Refused, match="bad_signature"):
            signed_in_with(site, proof | change)
    for message in ("Hello", proof["message"].replace("At: 2", "At: 0").replace("Z", "+99:99")):
        with pytest.raises(Refused, match="bad_sign_in_message"):
            signed_in_with(site, proof | {"message": message})


def test_a_message_for_localhost_is_refused_from_another_machine(site):
    proof = patron_with_wallet(site)[1].proof(site.stranger)
    peer = {"REMOTE_ADDR": "192.0.2.7"}
    reply = site.app.test_client().post("/api/user/wallet/login", json=proof, environ_overrides=peer)
    assert reply.json["error"] == "wrong_domain"


def test_a_lost_wallets_session_ends_when_staff_move_the_member(site):
    patron, wallet = patron_with_wallet(site)
    finder = signed_in_with(site, wallet.proof(site.stranger))
    site.act("move", member=member_of(site, patron).number, new_account=Wallet().address)
    assert finder.get("/api/user/me") is None
    with pytest.raises(Refused, match="unknown_wallet"):
        signed_in_with(site, wallet.proof(site.stranger))


def test_linking_a_wallet_long_after_signing_in_needs_the_password(site, monkeypatch):
    patron, wallet = site.librarian.add_patron(), Wallet()
    monkeypatch.setattr(sessions, "RECENT", -1)
    proof = wallet.proof(patron)
    for password, error in ((None, "sign_in_again"), ("a guess", "wrong_password")):
        with pytest.raises(Refused, match=error):
            patron.post("/api/user/wallet/link", **proof, password=password)
    patron.post("/api/user/wallet/link", **proof, password=PASSWORD)
    assert patron.get("/api/user/me")["address"] == wallet.address


def test_after_linking_a_write_waits_for_the_wallet_and_acts_once(site):
    patron, wallet = site.librarian.add_patron(), Wallet()
    patron.post("/api/user/wallet/link", **wallet.proof(patron))
    asked = patron.post("/api/circulation/checkout", items=[site.librarian.add_copy("Kim")])
    assert "Borrow “Kim”" in asked["typed_data"][0]["message"]["summary"]
    assert loans_of(patron) == []

    first = wallet.complete(patron, asked)
    assert first["results"][0]["ok"]
    assert wallet.complete(patron, asked) == first == patron.get(f"/api/submission/{asked['submission_id']}")
    assert len(loans_of(patron)) == 1


def test_another_members_wallet_cannot_be_linked(site):
    taken, patron = patron_with_wallet(site)[1], site.librarian.add_patron()
    with pytest.raises(Refused, match="already_enrolled"):
        patron.post("/api/user/wallet/link", **taken.proof(patron))


def test_a_wrong_signer_is_refused_and_the_right_one_can_still_sign(asked):
    patron, wallet, draft = asked
    with pytest.raises(Refused, match="bad_signature"):
        Wallet().complete(patron, draft)
    assert wallet.complete(patron, draft)["results"][0]["ok"]


def test_a_stale_draft_cannot_be_signed(site, asked):
    patron, wallet, draft = asked
    own = actions.update().where(actions.c.submission_id == draft["submission_id"])
    with site.library.database.write() as connection:
        connection.execute(own.values(signed_at=actions.c.signed_at - DRAFT_LIFETIME - 1))
    with pytest.raises(Refused, match="expired"):
        wallet.complete(patron, draft)
    assert loans_of(patron) == []


def test_a_cancelled_draft_cannot_be_signed(asked):
    patron, wallet, draft = asked
    patron.delete(f"/api/submission/{draft['submission_id']}")
    with pytest.raises(Refused, match="not_signed"):
        wallet.complete(patron, draft)
    assert loans_of(patron) == []


def test_someone_elses_submission_cannot_be_read_signed_or_cancelled(site, asked):
    patron, wallet, draft = asked
    address = f"/api/submission/{draft['submission_id']}"
    for other in (site.patron, site.admin):
        assert other.request("GET", address).status == other.request("DELETE", address).status == 404
        with pytest.raises(Refused, match="unknown_submission"):
            wallet.complete(other, draft)
    assert patron.get(address) == draft


def test_a_wallet_is_not_asked_for_more_signatures_than_it_can_hand_in(site):
    _, barcodes = site.librarian.add_book(count=MAX_DRAFTS + 1)
    account = {"username": "signs-alone", "password": PASSWORD}
    site.manager.post("/api/staff/create", **account, role="LIBRARIAN", address=Wallet().address)
    with pytest.raises(Refused, match="too_much_to_sign"):
        site.stranger.sign_in(**account).post("/api/copy/status", barcodes=barcodes, status="discarded")
