"""The `campus` library in plain Python, counted day by day, with no packing and no shortcuts.

Each action changes the model and returns the names of its refusals, which are none if it is done.
"""

from dataclasses import dataclass, field
from datetime import datetime
from itertools import count, islice
from zoneinfo import ZoneInfo

from shelfchain.clock import day_date, day_number

from .records import Bill, Copy, Fees, Hold, Loan, Patron, Rule

ZONE = "Australia/Adelaide"
DEFAULT_PRICE = 2_500
HOME, ANNEX = 1, 2
SHELF_DAYS = 5
MAX_PROMISED_DAYS = 90


def those(**conditions):
    return {name for name, holds in conditions.items() if holds}


@dataclass
class Model:
    now: int
    patrons: dict[int, Patron]
    copies: dict[int, Copy]
    rules: dict[int, Rule]
    loan_limit: int
    fees: Fees = field(default_factory=Fees)
    loans: dict[int, Loan] = field(default_factory=dict)
    withdrawn_titles: set[int] = field(default_factory=set)
    closed_dates: set[int] = field(default_factory=set)
    # (first day in force, closed weekdays)
    weeks: list[tuple[int, set[int]]] = field(default_factory=lambda: [(0, {5, 6})])
    coin: int = 0
    # All that were ever placed, in order.
    holds: dict[int, Hold] = field(default_factory=dict)
    # The copies that are neither borrowed nor available.
    states: dict[int, str] = field(default_factory=dict)
    points_per_return: int = 1
    point_value: int = 5

    def day_of(self, instant):
        return day_number(datetime.fromtimestamp(instant, ZoneInfo(ZONE)).date())

    @property
    def today(self):
        return self.day_of(self.now)

    def is_open(self, day):
        closed_weekdays = next(weekdays for since, weekdays in reversed(self.weeks) if since <= day)
        return day not in self.closed_dates and day_date(day).weekday() not in closed_weekdays

    def next_open(self, day):
        return next(filter(self.is_open, count(day)))

    def held_by(self, patron):
        return [copy for copy, loan in self.loans.items() if loan.patron == patron]

    def debtors(self):
        return [number for number, patron in self.patrons.items() if patron.debt]

    def has_title(self, patron, title):
        return any(self.copies[copy].title == title for copy in self.held_by(patron))

    def has_overdue(self, patron, day=None):
        return any(self.loans[copy].due_day < (day or self.today) for copy in self.held_by(patron))

    def status(self, copy):
        shelved = "out_of_circulation" if self.copies[copy].title in self.withdrawn_titles else "available"
        return "borrowed" if copy in self.loans else self.states.get(copy, shelved)

    def open_holds(self, **alike):
        return {
            number: hold
            for number, hold in self.holds.items()
            if hold.state in ("waiting", "in_transit", "ready") and alike.items() <= vars(hold).items()
        }

    def open_days(self, after, up_to):
        return sum(map(self.is_open, range(after + 1, up_to + 1)))

    def fine(self, copy, instant):
        loan = self.loans[copy]
        days_late = self.open_days(loan.due_day, self.day_of(instant))
        fine = days_late * loan.fees.fine_per_day if days_late > loan.fees.grace_days else 0
        cap = (self.copies[copy].price or DEFAULT_PRICE) * loan.fees.cap_percent // 100
        return min(fine, cap) if loan.fees.cap_percent else fine

    def lend(self, patron, copy, override):
        wanted = self.copies[copy]
        rule = self.rules.get(wanted.copy_type)
        status = self.status(copy)
        collectable = status == "on_hold_shelf" and wanted.title not in self.withdrawn_titles
        if barred := those(
            patron_inactive=not self.patrons[patron].active,
            already_on_loan=copy in self.loans,
            not_lendable=status not in ("available", "borrowed") and not collectable,
            on_hold_shelf=collectable and not self.open_holds(copy=copy, patron=patron),
            no_rule=rule is None,
        ):
            return barred
        held = [self.copies[each] for each in self.held_by(patron)]
        objections = those(
            total_limit=len(held) >= self.loan_limit,
            type_limit=sum(each.copy_type == wanted.copy_type for each in held) >= rule.loan_limit,
            overdue_loan=self.has_overdue(patron),
            unpaid_fine=self.patrons[patron].debt,
            same_title=any(each.title == wanted.title for each in held),
        )
        if objections and not override:
            return objections
        return self.open_loan(patron, copy, self.now, self.today + rule.loan_days)

    def lend_offline(self, patron, copy, at, promised_day):
        status, rule = self.status(copy), self.rules.get(self.copies[copy].copy_type)
        if barred := those(already_on_loan=copy in self.loans, not_lendable=status in ("lost", "discarded")):
            return barred
        self.release(copy)
        day = self.day_of(at)
        due_day = max(day + (rule.loan_days if rule else 1), min(promised_day, day + MAX_PROMISED_DAYS))
        return self.open_loan(patron, copy, at, due_day)

    def open_loan(self, patron, copy, at, due_day):
        self.loans[copy] = Loan(patron, at, self.next_open(due_day), self.fees)
        self.states.pop(copy, None)
        for hold in self.open_holds(patron=patron, title=self.copies[copy].title).values():
            self.end_hold(hold, "fulfilled")
        return set()

    def cancel_loan(self, copy, fulfilled, branch):
        del self.loans[copy]
        for hold in fulfilled:
            if not self.has_title(hold.patron, hold.title):
                hold.change("waiting")
        self.shelve(copy, branch)
        return set()

    def cancel_return(self, copy, loan, fine, points):
        self.release(copy)
        self.loans[copy], patron = loan, self.patrons[loan.patron]
        still_owed = min(fine, patron.fines)
        patron.fines -= still_owed
        patron.credit += fine - still_owed
        patron.points -= points
        patron.use_credit()
        return set()

    def renew(self, copy, override, day=None):
        if (loan := self.loans.get(copy)) is None:
            return {"not_on_loan"}
        rule = self.rules.get(self.copies[copy].copy_type)
        if barred := those(
            patron_inactive=not self.patrons[loan.patron].active,
            overdue_loan=self.has_overdue(loan.patron, day),
            no_rule=rule is None,
            reported_lost=loan.reported_lost,
        ):
            return barred
        objections = those(
            renewals_used=loan.renewals >= rule.renewals,
            someone_waits=self.open_holds(title=self.copies[copy].title, state="waiting"),
        )
        if objections and not override:
            return objections
        loan.due_day = self.next_open(loan.due_day + rule.renewal_days)
        loan.renewals += 1
        loan.claimed_at = None
        return set()

    def claim(self, copy):
        if self.loans[copy].claimed_at:
            return {"already_claimed"}
        self.loans[copy].claimed_at = self.now
        return set()

    def take_back(self, copy, at_station, dated, accept_claim, branch):
        if (loan := self.loans.get(copy)) is None:
            return {"not_on_loan"} if at_station else self.check_in(copy, branch)
        if dated < loan.lent_at:
            return {"before_loan"}
        if accept_claim and loan.claimed_at:
            dated = min(dated, loan.claimed_at)
        fine = self.fine(copy, dated)
        if fine and at_station:
            return {"fine_due"}
        patron, day = self.patrons[loan.patron], self.day_of(dated)
        patron.fines += fine
        patron.use_credit()
        if day > self.day_of(loan.lent_at) and not self.open_days(loan.due_day, day):
            patron.points += self.points_per_return
        del self.loans[copy]
        self.shelve(copy, branch)
        return set()

    def check_in(self, copy, branch):
        state, wanted = self.states.get(copy), self.deserving(copy)
        if state == "on_hold_shelf" and any(hold.copy == copy for hold in wanted):
            return {"on_hold_shelf"}
        if state == "discarded" or (state is None and branch == HOME and not wanted):
            return {"not_on_loan"}
        for patron in self.patrons.values():
            if bill := patron.bills.pop(copy, None):
                patron.credit += bill.paid
                patron.use_credit()
        self.shelve(copy, branch)
        return set()

    def deserving(self, copy):
        """The holds that this copy could go to, in order."""
        details = self.copies[copy]
        if details.title in self.withdrawn_titles or details.copy_type not in self.rules:
            return []
        queue = self.open_holds(title=details.title).values()
        return [hold for hold in queue if hold.copy in (0, copy) and self.patrons[hold.patron].active]

    def release(self, copy):
        self.states.pop(copy, None)
        for hold in self.open_holds(copy=copy).values():
            hold.change("waiting")

    def shelve(self, copy, branch):
        self.release(copy)
        hold = next(iter(self.deserving(copy)), None)
        if branch != (hold.branch if hold else HOME):
            self.states[copy] = "in_transit"
            if hold:
                hold.change("in_transit", copy)
        elif hold:
            self.states[copy] = "on_hold_shelf"
            *_, last_day = islice(filter(self.is_open, count(self.today + 1)), SHELF_DAYS)
            hold.change("ready", copy, self.today, last_day)

    def set_status(self, copy, status):
        if barred := those(copy_on_loan=copy in self.loans, copy_lost=self.status(copy) == "lost"):
            return barred
        self.release(copy)
        if status != "available":
            self.states[copy] = status
        return set()

    def place_hold(self, patron, title, branch):
        for refusal, applies in {
            "patron_inactive": not self.patrons[patron].active,
            "not_holdable": title in self.withdrawn_titles,
            "already_borrowed": self.has_title(patron, title),
            "already_held": self.open_holds(patron=patron, title=title),
        }.items():
            if applies:
                return {refusal}
        self.holds[len(self.holds) + 1] = Hold(patron, title, branch)
        return set()

    def end_hold(self, hold, ending):
        copy = hold.copy
        hold.change(ending)
        if self.states.get(copy) == "on_hold_shelf":
            self.shelve(copy, hold.branch)
        return set()

    def lapse(self, hold):
        waited = hold.state == "ready" and self.open_days(hold.ready_day, self.today - 1) >= SHELF_DAYS
        return self.end_hold(hold, "lapsed") if waited and self.today > hold.last_day else {"not_lapsed"}

    def report_loss(self, copy, lost):
        if self.loans[copy].reported_lost == lost:
            return {"reported_lost" if lost else "not_reported"}
        self.loans[copy].reported_lost = lost
        return set()

    def confirm_loss(self, copy):
        patron = self.patrons[self.loans[copy].patron]
        patron.fines += self.fine(copy, self.now)
        percent = self.loans.pop(copy).fees.lost_percent
        patron.bills[copy] = Bill((self.copies[copy].price or DEFAULT_PRICE) * percent // 100)
        patron.use_credit()
        self.states[copy] = "lost"
        return set()

    def spend_points(self, number, points):
        patron = self.patrons[number]
        if (points - 1) * self.point_value >= patron.debt:
            return {"more_than_owed"}
        if points > patron.points:
            return {"not_enough_points"}
        patron.points -= points
        return self.settle(number, min(points * self.point_value, patron.debt), is_money=False)

    def refund(self, patron, amount):
        if amount > self.patrons[patron].credit:
            return {"more_than_credit"}
        self.patrons[patron].credit -= amount
        return set()

    def settle(self, patron, amount, coin=0, is_money=True):
        if amount > self.patrons[patron].debt:
            return {"more_than_owed"}
        self.patrons[patron].reduce(amount, is_money)
        self.coin += coin
        return set()

    def withdraw(self, coin):
        if coin > self.coin:
            return {"bad_amount"}
        self.coin -= coin
        return set()
