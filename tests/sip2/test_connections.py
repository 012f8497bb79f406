"""Logins, passwords, damaged frames and limits."""

import json
import ssl
from contextlib import closing

import pytest
import trustme

from shelfchain.problems import Problem
from shelfchain.sip2 import listener
from shelfchain.sip2.frames import MAX_FRAME_BYTES, RESEND
from tests.support.client import Refused
from tests.support.commands import Server, until
from tests.support.in_process import command
from tests.support.sip2_machine import Machine

from .conftest import listening


def status(site, machine):
    listed = site.manager.get("/api/station/list")
    return next(one["status"] for one in listed if one["station_id"] == machine.station_id)


def test_only_login_and_status_work_before_login(connect, machine):
    stranger = connect()
    assert stranger.ask("sc_status").online_status == "Y"
    assert not stranger.log_in(machine.login, "not the password")
    stranger.socket.sendall(stranger.serve("1001").frame("patron_status"))
    assert stranger.read() == b""


def test_guessing_a_login_or_a_patrons_password_is_stopped(site, connect, machine):
    guesser = connect()
    assert not any(guesser.log_in(machine.login, f"guess{n}") for n in range(10))
    assert not guesser.log_in(machine.login)

    card = site.librarian.add_patron().card
    for guess in range(10):
        wrong = machine.serve(card, f"guess{guess}").ask("patron_status")
        assert (wrong.valid_patron, wrong.valid_patron_password, wrong.personal_name) == ("Y", "N", "")
    assert "too many wrong passwords" in machine.serve(card, "long enough").ask("patron_status").screen


def test_a_machine_that_asks_for_passwords_takes_one_for_the_whole_session(site, new_machine, connect):
    machine = new_machine(asks_password=True)
    card, barcode = site.librarian.add_patron().card, site.librarian.add_copy()
    assert machine.serve(card).ask("checkout", barcode).screen.startswith("Enter your password.")
    assert machine.serve(card, "long enough").ask("patron_status").valid_patron_password == "Y"
    again = connect()
    assert again.log_in(machine.login)
    assert again.serve(card).ask("checkout", barcode).ok == "1"
    machine.serve(card)
    machine.ask("end_patron_session")
    assert machine.ask("renew", barcode).ok == "0"
    unknown = machine.serve("nobody").ask("patron_information", "none")
    assert (unknown.valid_patron, unknown.patron_status[:4]) == ("N", "YYYY")


def test_split_merged_over_long_and_corrupt_frames_each_get_their_answer(machine):
    good = machine.frame("sc_status")
    damaged = [
        good.replace(b"080", b"081"),
        b"9" * 5 * MAX_FRAME_BYTES + b"\r",
        b"\xff\0\r",
        b"11\r",
        b"42\r",
    ]
    machine.socket.sendall(b"".join(damaged) + good[:5])
    assert [machine.read() for _ in damaged] == [RESEND] * len(damaged)
    assert machine.send(good[5:]).online_status == "Y"
    assert machine.ask("item_status_update", "1").item_properties_ok == "0"
    assert machine.ask("patron_enable").screen == machine.ask("block_patron", "Left").screen != ""


def test_a_new_password_or_revoking_ends_a_machines_connections(site, machine, connect):
    assert status(site, machine) == "online"
    site.manager.put(
        f"/api/station/{machine.station_id}/sip2", login=machine.login, password="another-password"
    )
    assert machine.read() == b""
    until(lambda: status(site, machine) == "offline")
    again = connect()
    assert again.log_in(machine.login, "another-password")
    site.manager.delete(f"/api/station/delete/{machine.station_id}")
    assert again.read() == b""
    assert not connect().log_in(machine.login, "another-password")


def test_a_login_that_cannot_work_is_refused_with_the_reason(site, machine):
    other = site.manager.post("/api/station/create", name="Sorter", kind="sip2")["station_id"]
    for settings, error in (
        ({"login": machine.login, "password": "long-enough"}, "login_taken"),
        ({"login": "sorter"}, "password_required"),
        ({"login": "a|b", "password": "long-enough"}, "without accents"),
    ):
        with pytest.raises(Refused, match=error):
            site.manager.put(f"/api/station/{other}/sip2", **settings)
    with pytest.raises(Refused, match="not_paired_by_code"):
        site.manager.post(f"/api/station/{other}/code")


def test_connections_past_the_limits_and_silent_ones_are_closed(site, machine, connect, monkeypatch):
    monkeypatch.setattr(listener, "MAX_STRANGERS", 1)
    monkeypatch.setattr(listener, "MAX_CONNECTIONS", 2)
    with listening(site) as port:
        first = connect(port)
        assert connect(port).read() == b""
        assert first.log_in(machine.login)
        assert connect(port).log_in(machine.login)
        assert connect(port).read() == b""
        monkeypatch.setattr(listener, "IDLE_SECONDS", 0)
        first.socket.sendall(first.frame("sc_status"))
        until(lambda: first.read() == b"")


def test_the_demo_makes_a_machine_that_logs_in_over_tls(new_folder, tmp_path):
    authority, pem, folder = trustme.CA(), tmp_path / "sip2.pem", new_folder()
    options = ("demo", "--data", folder.path, "--no-browser", "--sip2-cert", pem)
    for more, error in (((), "sip2_port_needed"), (("--sip2-port", 0), "bad_certificate")):
        with pytest.raises(Problem) as refused:
            command(*options, "--port", 0, *more)
        assert refused.value.name == error

    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    trusting = ssl.create_default_context()
    authority.configure_trust(trusting)
    with Server(*options, "--sip2-port", 0) as server:
        until((folder.path / "demo.json").exists)
        given = json.loads((folder.path / "demo.json").read_text())["sip2"]
        assert f"as {given['login']} with the password {given['password']}" in server.output
        with closing(Machine(given["port"])) as plain:
            plain.socket.sendall(plain.frame("sc_status"))
            assert not plain.read().startswith(b"98")
        with closing(Machine(given["port"], "utf-8", trusting)) as machine:
            assert machine.log_in(given["login"], given["password"])
            assert machine.serve("1001").ask("patron_status").personal_name == "Anne Shirley"
            assert server.interrupt() == 0
        assert "Traceback" not in server.output
