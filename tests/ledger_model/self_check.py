"""The random days' rules for a self-check machine: online, offline, and cancelling what it has done."""

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from .machine import COPIES, HOUR, PATRONS, branches, copies, has_loans, on_loan, patrons
from .model import HOME
from .queues_and_losses import FullDays, has_holds, open_holds, unsettled

# None is online.
hours_back = st.sampled_from([None, 0, 30, 168])


class MachineDays(FullDays):
    def do_what_is_rare(self, lent):
        super().do_what_is_rare(lent)
        self.take_back_at_a_machine(lent, 0, HOME, "cancel")
        # No rule lends the last title, so its copy is still free.
        self.place_hold(PATRONS[-1], COPIES[max(COPIES)].title, HOME)
        self.lend_a_held_title_offline_and_cancel(max(self.model.holds), 1)

    def at_machine(self, function, **args):
        refusals = self.ledger.act(self.ledger.others[-2], function, **args)
        return refusals[0] if isinstance(refusals, list) else refusals

    def offline_at(self, hours):
        return 0 if hours is None else self.model.now - hours * HOUR

    def machine_lend(self, patron, copy, hours, promised_days=0):
        """Gives the holds that it fulfilled, or None if it was refused."""
        model, at, promised = self.model, self.offline_at(hours), self.model.today + promised_days
        fulfilled = list(model.open_holds(patron=patron, title=model.copies[copy].title).values())
        expected = model.lend_offline(patron, copy, at, promised) if at else model.lend(patron, copy, False)
        terms = {"patron": patron, "copy_id": copy, "offline_at": at, "promised_day": promised}
        assert self.at_machine("machine_lend", **terms) == expected
        return None if expected else fulfilled

    def cancel_loan(self, copy, fulfilled, branch):
        expected = self.model.cancel_loan(copy, fulfilled, branch)
        assert self.at_machine("cancel_loan", copy_id=copy, branch=branch) == expected

    @rule(
        patron=patrons,
        copy=unsettled | copies,
        hours=hours_back,
        promised_days=st.sampled_from([-5, 20, 200]),
        cancel_at=st.none() | branches,
    )
    def lend_at_a_machine(self, patron, copy, hours, promised_days, cancel_at):
        fulfilled = self.machine_lend(patron, copy, hours, promised_days)
        if cancel_at and fulfilled is not None:
            self.cancel_loan(copy, fulfilled, cancel_at)

    @precondition(has_holds)
    @rule(number=open_holds, count=st.integers(1, 2))
    def lend_a_held_title_offline_and_cancel(self, number, count):
        hold = self.model.holds[number]
        alike = [copy for copy, details in self.model.copies.items() if details.title == hold.title]
        lent = {copy: self.machine_lend(hold.patron, copy, 0) for copy in alike[:count]}
        if lent[alike[0]] is not None:
            self.cancel_loan(alike[0], lent[alike[0]], HOME)

    @precondition(has_loans)
    @rule(copy=on_loan, hours=hours_back)
    def renew_at_a_machine(self, copy, hours):
        loan, at = self.model.loans[copy], self.offline_at(hours)
        if at and at < loan.lent_at:
            expected = {"before_loan"}
        else:
            expected = self.model.renew(copy, bool(at), self.model.day_of(at or self.model.now))
        assert self.at_machine("machine_renew", patron=loan.patron, copy_id=copy, offline_at=at) == expected

    @precondition(has_loans)
    @rule(
        copy=on_loan,
        hours=hours_back,
        branch=branches,
        then=st.sampled_from(["cancel", "pay and cancel", "cancel too late", "leave"]),
    )
    def take_back_at_a_machine(self, copy, hours, branch, then):
        model, at, loan = self.model, self.offline_at(hours), self.model.loans[copy]
        patron = model.patrons[loan.patron]
        fine, points = model.fine(copy, at or model.now), patron.points
        refusals = model.take_back(copy, not at, at or model.now, False, branch)
        assert self.at_machine("machine_take_back", copy_id=copy, branch=branch, offline_at=at) == refusals
        if refusals or then == "leave":
            return
        if then == "pay and cancel" and patron.debt:
            self.settle_at_the_desk(loan.patron, None, "record_payment")
        if then == "cancel too late":
            self.pass_time(0, 601)
            expected = {"too_late_to_cancel"}
        else:
            expected = model.cancel_return(copy, loan, fine, patron.points - points)
        assert self.at_machine("cancel_return", copy_id=copy) == expected
