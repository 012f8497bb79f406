"""The random days' rules for holds, transit, losses, credit and points."""

from hypothesis import strategies as st
from hypothesis.stateful import initialize, precondition, rule

from shelfchain.chain import abi

from .machine import (
    COPIES,
    PATRONS,
    Days,
    amounts,
    branches,
    copies,
    debtors,
    has_debts,
    has_loans,
    on_loan,
    patrons,
    titles,
)
from .model import ANNEX, HOME

open_holds = st.runner().flatmap(lambda days: st.sampled_from(list(days.model.open_holds())))
# Copies that wait for someone to do something, and any other.
unsettled = st.runner().flatmap(lambda days: st.sampled_from(sorted(days.model.states) or list(COPIES)))


def has_holds(machine):
    return bool(machine.model.open_holds())


class FullDays(Days):
    @initialize(
        basket=st.permutations(list(COPIES)),
        paid=st.sampled_from([120, 25, 260]),
        found=st.booleans(),
        eventful=st.booleans(),
    )
    def begin_in_the_middle_of_term(self, basket, paid, found, eventful):
        """Chance alone would seldom get as far as points, credit, or a queue across both branches."""
        first, second, third = PATRONS
        self.lend(third, [9, 4, 1, 10], "staff")
        self.pass_time(24, 0)
        self.confirm_loss(10)
        self.confirm_loss(4)
        self.settle_at_the_desk(third, paid, "record_payment")
        if found:
            self.check_in([4], HOME)
            self.refund(10)
        self.place_hold(first, 1, HOME)
        self.place_hold(second, 1, ANNEX)
        self.take_back([9, 1], "staff", 0, HOME)
        if not found:
            self.end_hold(1, "wait and lapse")
        if eventful:
            self.set_status(1, "available")
            self.end_hold(2, "cancel")
            self.check_in([1], HOME)
        self.begin_with_loans_a_debt_and_coin(basket)
        if eventful:
            self.do_what_is_rare(min(self.model.loans))

    def do_what_is_rare(self, lent):
        _, second, third = PATRONS
        self.spend_points(third, 1)
        self.settle_at_the_desk(second, 1, "waive")
        self.withdraw(40)
        self.renew([lent], True)
        self.claim_a_return(lent)
        self.report_loss(lent, True)

    @rule(patron=patrons, title=st.integers(1, 3) | titles, branch=branches)
    def place_hold(self, patron, title, branch):
        refusals = self.ledger.act(
            self.wallets[patron], "place_hold", patron=patron, title_id=title, branch=branch
        )
        assert refusals == self.model.place_hold(patron, title, branch)

    @precondition(has_holds)
    @rule(number=open_holds, how=st.sampled_from(["cancel", "lapse", "wait and lapse", "collect"]))
    def end_hold(self, number, how):
        hold = self.model.holds[number]
        if how == "wait and lapse":
            self.pass_time(240, 0)
        if how == "collect":
            self.lend(hold.patron, [hold.copy or 1], "staff with a reason")
        elif how.endswith("lapse"):
            assert self.ledger.act(self.staff, "lapse_hold", hold_id=number) == self.model.lapse(hold)
        else:
            refusals = self.ledger.act(self.wallets[hold.patron], "cancel_hold", hold_id=number)
            assert refusals == self.model.end_hold(hold, "cancelled")

    @rule(basket=st.lists(unsettled | copies, min_size=1, max_size=4), branch=branches)
    def check_in(self, basket, branch):
        self.take_back(basket, "staff", 0, branch)

    @rule(copy=unsettled, status=st.sampled_from(["available", "discarded"]))
    def set_status(self, copy, status):
        refusals = self.ledger.act(
            self.staff, "set_copy_status", copy_id=copy, status=abi.COPY_STATUS.bits(status)
        )
        assert refusals == self.model.set_status(copy, status)

    def loan_of(self, copy):
        return {"copy_id": copy, "loan": self.ledger.read("get_copy", copy_id=copy)["loan"]["number"]}

    @precondition(has_loans)
    @rule(copy=on_loan, lost=st.sampled_from([True, True, False]))
    def report_loss(self, copy, lost):
        wallet = self.wallets[self.model.loans[copy].patron]
        refusals = self.ledger.act(wallet, "report_loss", **self.loan_of(copy), lost=lost)
        assert refusals == self.model.report_loss(copy, lost)

    @precondition(has_loans)
    @rule(copy=on_loan)
    def confirm_loss(self, copy):
        assert self.ledger.act(self.staff, "confirm_loss", **self.loan_of(copy)) == self.model.confirm_loss(
            copy
        )

    @precondition(has_debts)
    @rule(patron=debtors, points=st.integers(1, 2))
    def spend_points(self, patron, points):
        refusals = self.ledger.act(self.wallets[patron], "spend_points", patron=patron, count=points)
        assert refusals == self.model.spend_points(patron, points)

    @precondition(lambda self: any(patron.credit for patron in self.model.patrons.values()))
    @rule(amount=amounts)
    def refund(self, amount):
        patron = max(PATRONS, key=lambda number: self.model.patrons[number].credit)
        assert self.ledger.act(self.staff, "refund", patron=patron, amount=amount) == self.model.refund(
            patron, amount
        )

    @rule(points_per_return=st.integers(0, 3), point_value=amounts)
    def change_rewards(self, points_per_return, point_value):
        self.model.points_per_return, self.model.point_value = points_per_return, point_value
        self.ledger.manage("set_rewards", points_per_return=points_per_return, point_value=point_value)
