"""The emails that follow what a machine does, and undoes."""

import pytest

from shelfchain.notices import collecting
from shelfchain.notices.tables import notices
from tests.notices.office import Office
from tests.support.mail_server import MailServer


@pytest.fixture
def office(site):
    with MailServer() as mail:
        yield Office(site, mail.start())


def kinds_sent(office, patron):
    office.work()
    return [one["kind"] for one in reversed(office.notices(patron.email)) if one["state"] == "sent"]


def end_the_wait(office):
    with office.site.library.database.write() as connection:
        connection.execute(notices.update(), {"try_at": 1})


@pytest.fixture(autouse=True)
def _wait_until_told(monkeypatch):
    monkeypatch.setattr(collecting, "CANCELLING_SECONDS", 3600)


def test_what_a_machine_cancels_at_once_brings_no_receipt(office, machine):
    patron, barcode = office.patron(), office.desk.add_copy()
    machine.serve(patron.card).ask("checkout", barcode)
    assert kinds_sent(office, patron) == []
    assert machine.ask("checkin", barcode, cancel="Y").ok == "1"
    office.work()
    end_the_wait(office)
    assert kinds_sent(office, patron) == []

    machine.ask("checkout", barcode)
    machine.ask("checkin", barcode)
    assert machine.ask("checkout", barcode, cancel="Y").ok == "1"
    machine.ask("checkin", barcode)
    office.work()
    end_the_wait(office)
    assert kinds_sent(office, patron) == ["loans", "returns"]


def test_a_patron_who_had_the_receipt_of_a_loan_is_told_that_it_has_ended(office, machine):
    patron, barcode = office.patron(), office.desk.add_copy()
    machine.serve(patron.card).ask("checkout", barcode)
    office.work()
    end_the_wait(office)
    assert kinds_sent(office, patron) == ["loans"]
    assert machine.ask("checkin", barcode, cancel="Y").ok == "1"
    assert kinds_sent(office, patron) == ["loans", "returns"]
