"""Adding, pairing and revoking stations, and what their tokens can do."""

import pytest
import socketio

from shelfchain.actors import StationRole
from shelfchain.stations import pairing
from shelfchain.web.live import ROOMS
from tests.support.client import Client, Refused
from tests.support.commands import until
from tests.support.stations import Paired, listed, new_station, tagged_copy
from tests.web.test_access import ROUTES, address


def error_of(call, *arguments, **options):
    with pytest.raises(Refused) as refusal:
        call(*arguments, **options)
    return refusal.value.error


def role_on_ledger(site, account):
    return site.library.ledger.view("get_member", account=account)["role"]


@pytest.fixture
def bearers(site):
    kinds = ("kiosk", "book_drop", "gate", "desk_pad", "wand")
    devices = {kind.upper(): Paired(site.manager, kind) for kind in kinds}
    return devices | {"KIOSK_SCREEN": devices["KIOSK"].screen, "DROP_SCREEN": devices["BOOK_DROP"].screen}


def test_each_token_opens_exactly_the_routes_and_rooms_declared_for_it(site, bearers, listen):
    assert set(bearers) == set(StationRole) - {StationRole.SIP2}
    for role, client in bearers.items():
        for route in (route for route in ROUTES if route.allow is not None):
            error = client.request(route.method, address(route, 1), content=b"{").body["error"]
            assert error == ("bad_request" if role in route.allow else "not_allowed"), (role, route.path)
        assert client.get("/api/user/me") is None

    emit = site.app.extensions["live"].socket.emit
    ids = {"KIOSK_SCREEN": bearers["KIOSK"].id, "DROP_SCREEN": bearers["BOOK_DROP"].id}
    for role, client in bearers.items():
        ear = listen(client)
        for room in ROOMS:
            emit("room", str(room), to=room.format(own=ids.get(role) or client.id))
            emit("room", "another's", to=f"{room.format(own=0)}0")
        emit("end", {})
        until(lambda ear=ear: ear.heard("end"))
        assert set(ear.heard("room")) == {room for room, allow in ROOMS.items() if not allow or role in allow}


def test_a_gate_cannot_report_a_return_nor_a_drop_an_alarm(site, bearers):
    tag, now = tagged_copy(site.librarian), site.library.clock.now()
    assert error_of(bearers["GATE"].report, "return", now, tag) == "not_allowed"
    assert error_of(bearers["BOOK_DROP"].report, "alarm", now, tag) == "not_allowed"


def test_a_code_pairs_once_and_only_hashes_are_stored(site):
    station = new_station(site.manager, "kiosk")
    assert listed(site.librarian, station)["status"] == "unpaired"
    old, code = (site.manager.post(f"/api/station/{station}/code")["code"] for _ in range(2))
    assert error_of(site.stranger.post, "/api/device/pair", code=old) == "bad_code"
    assert error_of(site.stranger.post, "/api/device/pair", code=code, kind="gate") == "wrong_kind"
    pairing = site.stranger.post("/api/device/pair", code=code.lower().replace("-", " "))
    assert error_of(site.stranger.post, "/api/device/pair", code=code) == "bad_code"
    assert listed(site.librarian, station)["status"] == "offline"
    stored = b"".join(path.read_bytes() for path in site.library.folder.path.glob("*.*") if path.is_file())
    assert not any(secret.encode() in stored for secret in (code, pairing["token"], pairing["screen_token"]))


def test_an_expired_code_is_refused_and_guessing_is_throttled(site, monkeypatch):
    station = new_station(site.manager, "wand")
    monkeypatch.setattr(pairing, "CODE_LIFETIME", 0)
    code = site.manager.post(f"/api/station/{station}/code")["code"]
    errors = [error_of(site.stranger.post, "/api/device/pair", code=code) for _ in range(11)]
    assert errors == ["bad_code"] * 10 + ["too_many_requests"]


def test_pairing_again_ends_the_earlier_tokens(site):
    kiosk = Paired(site.manager, "kiosk")
    site.stranger.post("/api/device/pair", code=site.manager.post(f"/api/station/{kiosk.id}/code")["code"])
    assert error_of(kiosk.sees) == error_of(kiosk.screen.get, "/api/kiosk") == "not_signed_in"


def test_revoking_ends_the_role_the_tokens_and_the_live_connection(site, listen):
    gate = Paired(site.manager, "gate")
    ear = listen(gate)
    row = listed(site.librarian, gate.id)
    assert row["status"] == "online" and role_on_ledger(site, row["address"])
    site.manager.delete(f"/api/station/delete/{gate.id}")
    assert listed(site.librarian, gate.id)["status"] == "revoked"
    assert not role_on_ledger(site, row["address"])
    assert error_of(gate.get, "/api/device/tags") == "not_signed_in"
    assert error_of(site.manager.post, f"/api/station/{gate.id}/code") == "unknown_station"
    until(lambda: not ear.socket.connected)
    with pytest.raises(socketio.exceptions.ConnectionError):
        listen(Client(gate.send, gate.token))


def test_a_new_key_leaves_the_machine_paired_and_the_old_key_without_a_role(site):
    gate = Paired(site.manager, "gate")
    old = listed(site.manager, gate.id)["address"]
    new = site.manager.post(f"/api/station/{gate.id}/key")["address"]
    assert listed(site.manager, gate.id)["address"] == new and not role_on_ledger(site, old)
    assert gate.report("alarm", site.library.clock.now(), tagged_copy(site.librarian))["ok"]
    pad = new_station(site.manager, "desk_pad")
    assert error_of(site.manager.post, f"/api/station/{pad}/key") == "station_has_no_key"


def test_a_station_needs_a_name_of_its_own_and_a_branch_that_exists(site):
    station = new_station(site.manager, "wand")
    site.manager.put(f"/api/station/update/{station}", name="By the stairs")
    create = site.manager.post
    assert error_of(create, "/api/station/create", name="By the stairs", kind="gate") == "station_exists"
    assert error_of(create, "/api/station/create", name="Far", kind="gate", branch_id=99) == "unknown_branch"
