"""A self-check machine's own functions: what it did offline, and what it cancels."""

from types import SimpleNamespace

import pytest
from eth_utils import keccak
from words import ANNEX, MAIN, REFERENCE, address, day, instant, refused

from shelfchain.chain import abi


@pytest.fixture
def machine(desk, people):
    def send(*call):
        return desk.send(people.self_check, *call)

    return SimpleNamespace(
        lend=lambda patron, copy, at=0, promised=0: send("machine_lend", patron, copy, at, promised),
        renew=lambda patron, copy, at=0: send("machine_renew", patron, copy, at),
        take_back=lambda copy, at=0, branch=MAIN: send("machine_take_back", copy, branch, at),
        cancel_loan=lambda copy: send("cancel_loan", copy, MAIN),
        cancel_return=lambda copy: send("cancel_return", copy),
    )


def set_aside(done):
    overridden = done.event("Overridden")
    assert overridden["reason"] == "0x" + keccak(text="offline").hex()
    return set(abi.REFUSAL.names(overridden["rules"]))


def test_machine_that_is_online_meets_every_rule(desk, machine, due_friday):
    with refused("not_your_loan"):
        machine.renew(desk.ben, 1)
    desk.on("03-24")
    with refused("overdue_loan"):
        machine.lend(desk.ada, 2)
    with refused("fine_due"):
        machine.take_back(1)
    assert machine.lend(desk.ben, 2, promised=day("06-01")).event("Lent")["due_day"] == day("04-07")
    desk.lose(2)
    with refused("copies: copy_lost"):
        machine.take_back(2)


def test_offline_loan_keeps_its_date_and_shows_the_rules_that_it_broke(desk, machine, owing_75):
    desk.staff("update_patron", desk.ada, 1, False, 0)
    hold = desk.hold(desk.ben, 2)
    desk.take_back(2)
    left = instant("03-22")
    done = machine.lend(desk.ada, 2, left, promised=day("03-23"))
    assert set_aside(done) == {"patron_inactive", "unpaid_fine", "on_hold_shelf"}
    assert done.event("RecordedOffline")["happened_at"] == desk.loan(2)["lent_at"] == left
    assert (desk.loan(2)["due_day"], desk.hold_states(hold)) == (day("04-05"), ["waiting"])
    assert desk.read("get_title", 2)["waiting"] == 1

    assert not machine.lend(desk.ben, 3, left, promised=day("12-01")).events("Overridden")
    assert desk.loan(3)["due_day"] == day("06-21")
    (reference,) = desk.stock(copy_type=REFERENCE)
    assert "no_rule" in set_aside(machine.lend(desk.ben, reference, left))
    for at, name in ((instant("03-25"), "offline_in_future"), (instant("03-17", "11:00"), "offline_too_old")):
        with refused(f"machines: {name}"):
            machine.lend(desk.ben, 1, at)
    with refused("already_on_loan"):
        machine.lend(desk.ben, 2, left)


def test_offline_renewal_and_return_are_judged_as_of_their_day(desk, machine, due_friday):
    desk.lend(desk.ben, 2)
    desk.hold(desk.ben, 1)
    desk.on("03-24")
    with refused("overdue_loan"):
        machine.renew(desk.ada, 1, instant("03-22"))
    assert set_aside(machine.renew(desk.ada, 1, instant("03-19"))) == {"someone_waits"}
    assert desk.loan(1)["due_day"] == day("04-02")
    assert set_aside(machine.take_back(2, instant("03-22"))) == {"fine_due"}
    assert desk.debt(desk.ben) == 25


def test_cancelled_loan_costs_nothing_and_its_hold_gets_its_place_back(desk, machine):
    cleo = desk.enrol(address(1))
    holds = [desk.hold(patron, 1) for patron in (desk.ada, desk.ben, cleo)]
    queue = [desk.read("get_hold", hold) for hold in holds]
    for patron in (cleo, desk.ben, desk.ada):
        desk.on("03-02", f"{23 - patron}:00")
        before = desk.read("get_patron", patron)
        machine.lend(patron, 1, instant("03-01"))
        done = machine.cancel_loan(1)
        assert done.event("Returned")["loan"] == done.event("LoanCancelled")["loan"]
        assert desk.read("get_patron", patron) == before
        assert desk.hold_states(*holds) == ["ready", "waiting", "waiting"]
        for hold, was in zip(holds, queue, strict=True):
            now = desk.read("get_hold", hold)
            assert (now["previous"], now["next"]) == (was["previous"], was["next"])
    title = desk.read("get_title", 1)
    assert (title["on_loan"], title["first_hold"], title["holds"], title["waiting"]) == (0, holds[0], 3, 2)


def test_cancelled_loan_restores_no_hold_to_a_patron_who_has_another_copy(desk, machine):
    first, second = desk.stock(count=2)
    hold = desk.hold(desk.ada, desk.title_of(first))
    for copy in (first, second):
        machine.lend(desk.ada, copy, desk.node.now)
    machine.cancel_loan(first)
    assert (desk.hold_states(hold), desk.status(first)) == (["fulfilled"], "available")
    assert desk.renew(second).events("Renewed")


def test_cancelled_return_gives_the_loan_back_without_its_points_or_fine(desk, machine, annex, due_friday):
    hold = desk.hold(desk.ben, 1, ANNEX)
    desk.on("03-10")
    before = desk.loan(1), desk.read("get_patron", desk.ada), desk.read("get_title", 1)
    assert machine.take_back(1).events("PointsEarned")
    machine.cancel_return(1)
    assert (desk.loan(1), desk.read("get_patron", desk.ada), desk.read("get_title", 1)) == before
    assert desk.hold_states(hold) == ["waiting"]

    desk.on("03-24")
    machine.take_back(1, instant("03-24", "11:00"))
    desk.staff("record_payment", desk.ada, 30)
    cancelled = machine.cancel_return(1).event("ReturnCancelled")
    assert (cancelled["cancelled"], cancelled["repaid"], desk.money(desk.ada)) == (45, 30, (0, 30))
    desk.take_back(1)
    assert desk.money(desk.ada) == (45, 0)


def test_machine_cancels_only_its_own_last_word_on_a_copy_and_only_for_ten_minutes(desk, machine, people):
    def nothing_to_cancel(copy):
        for cancel in (machine.cancel_loan, machine.cancel_return):
            with refused("cancelling: nothing_to_cancel"):
                cancel(copy)

    desk.on("03-02")
    machine.lend(desk.ada, 1)
    machine.take_back(1)
    machine.cancel_return(1)
    nothing_to_cancel(1)
    machine.take_back(1)
    desk.lend(desk.ben, 1)
    nothing_to_cancel(1)
    desk.take_back(1)
    nothing_to_cancel(1)

    desk.manage("appoint", people.stranger.address, abi.ROLE.bits("self_check"))
    desk.send(people.stranger, "machine_lend", desk.ada, 2, 0, 0)
    nothing_to_cancel(2)
    machine.lend(desk.ada, 3)
    desk.on("03-02", "12:15")
    with refused("cancelling: too_late_to_cancel"):
        machine.cancel_loan(3)
