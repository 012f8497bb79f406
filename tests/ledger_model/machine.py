"""Random days at a library, played on the contracts and on the model, which must agree.

To cover a new feature, give the model its action, and add a rule that does it on both.
"""

from dataclasses import asdict, replace

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, precondition, rule

from shelfchain.chain import abi

from .model import ANNEX, DEFAULT_PRICE, HOME, Model
from .records import Copy, Fees, Patron, Rule

HOUR, DAY = 3600, 86400
STUDENT = 1
REASON = b"\x07" * 32
# Short periods and low limits, so that a few dozen steps meet them all.
LOAN_LIMIT = 7
RULES = {1: Rule(4, 3, 1, 2), 2: Rule(2, 9, 2, 30)}
PATRONS = (2, 3, 4)
# Two copies each of titles 1 to 3, then titles with one. Copy type 3 has no rule at first.
COPIES = {
    number: Copy(title, copy_type, price=(0, 60, 200)[title % 3])
    for number, (title, copy_type) in enumerate(
        [(1, 1), (1, 1), (2, 1), (2, 2), (3, 2), (3, 2), (4, 1), (5, 1), (6, 1), (7, 1), (8, 1), (9, 3)], 1
    )
}

patrons = st.sampled_from(PATRONS)
titles = st.sampled_from(sorted({copy.title for copy in COPIES.values()}))
copies = st.sampled_from(list(COPIES))
on_loan = st.runner().flatmap(lambda days: st.sampled_from(sorted(days.model.loans)))
debtors = st.runner().flatmap(lambda days: st.sampled_from(days.model.debtors()))
branches = st.sampled_from([HOME, HOME, ANNEX])
amounts = st.sampled_from([1, 10, 25, 60, 1000])


def stock(ledger):
    """Sets the ledger up as `Days` expects to find it."""
    for sender in ledger.others[: len(PATRONS)]:
        ledger.manage("enrol_patron", account=sender.address, patron_type=STUDENT, expiry_day=0)
    ledger.manage("appoint", account=ledger.others[-1].address, role=abi.ROLE.bits("book_drop"))
    ledger.manage("appoint", account=ledger.others[-2].address, role=abi.ROLE.bits("self_check"))
    ledger.manage("set_branch", branch=0, name="Annex")
    ledger.manage("set_patron_type", patron_type=STUDENT, name="student", loan_limit=LOAN_LIMIT)
    for copy_type, terms in RULES.items():
        ledger.manage("set_rule", patron_type=STUDENT, copy_type=copy_type, **asdict(terms))
    for copy in COPIES.values():
        if copy.title > ledger.read("title_count"):
            ledger.manage("add_title", record='{"title": "Emma"}', status=1)
        lot = {"count": 1, "branch": 1, "price_note": "", "barcode": "", "released": True, **asdict(copy)}
        ledger.manage("add_copies", title_id=copy.title, lot=lot)


def reason(override):
    return REASON if override else abi.ZERO_HASH


def has_loans(machine):
    return bool(machine.model.loans)


def has_debts(machine):
    return bool(machine.model.debtors())


class Days(RuleBasedStateMachine):
    def __init__(self, ledger):
        super().__init__()
        self.ledger = ledger
        self.staff, self.book_drop = ledger.administrator, ledger.others[-1]
        self.wallets = dict(zip(PATRONS, ledger.others, strict=False))
        self.first_block = ledger.rpc.head().number + 1
        self._snapshot = ledger.rpc.call("evm_snapshot")
        enrolled = {number: Patron() for number in PATRONS}
        self.model = Model(ledger.node.now, enrolled, COPIES, dict(RULES), LOAN_LIMIT)

    def teardown(self):
        assert self.ledger.rpc.call("evm_revert", self._snapshot)

    def begin_with_loans_a_debt_and_coin(self, basket):
        self.lend(PATRONS[1], [7, 8], "staff")
        self.pass_time(240, 0)
        self.take_back([7, 8], "staff", 0, HOME)
        self.pay(PATRONS[1], 10)
        self.lend(PATRONS[0], basket[:7], "staff with a reason")

    @rule(hours=st.sampled_from([0, 5, 24, 72, 170, 900]), seconds=st.integers(0, HOUR))
    def pass_time(self, hours, seconds):
        self.model.now += hours * HOUR + seconds
        self.ledger.node.move_to(self.model.now)

    @rule(
        patron=patrons,
        basket=st.lists(copies, min_size=1, max_size=8),
        by=st.sampled_from(["patron", "staff", "staff with a reason"]),
    )
    def lend(self, patron, basket, by):
        override = by == "staff with a reason"
        sender = self.wallets[patron] if by == "patron" else self.staff
        terms = {"patron": patron, "copy_ids": basket, "due_day": 0, "override_reason": reason(override)}
        expected = [self.model.lend(patron, copy, override) for copy in basket]
        assert self.ledger.act(sender, "lend", **terms) == expected

    @precondition(has_loans)
    @rule(basket=st.lists(on_loan | copies, min_size=1, max_size=4), override=st.booleans())
    def renew(self, basket, override):
        once = {copy: self.model.renew(copy, override) for copy in dict.fromkeys(basket)}
        refusals = self.ledger.act(self.staff, "renew", copy_ids=basket, override_reason=reason(override))
        assert refusals == [once[copy] for copy in basket]

    @precondition(has_loans)
    @rule(copy=on_loan)
    def claim_a_return(self, copy):
        wallet = self.wallets[self.model.loans[copy].patron]
        refusals = self.ledger.act(
            wallet, "take_back", copy_ids=[copy], returned_at=0, accept_claims=False, branch=0
        )
        assert refusals == [self.model.claim(copy)]

    @precondition(has_loans)
    @rule(
        basket=st.lists(on_loan, min_size=1, max_size=4),
        by=st.sampled_from(["staff", "staff who accept claims", "book drop"]),
        days_back=st.sampled_from([0, 0, 1, 7]),
        branch=branches,
    )
    def take_back(self, basket, by, days_back, branch):
        at_station, accept = by == "book drop", by == "staff who accept claims"
        dated = self.model.now - days_back * DAY
        expected = [self.model.take_back(copy, at_station, dated, accept, branch) for copy in basket]
        terms = {
            "copy_ids": basket,
            "returned_at": dated if days_back else 0,
            "accept_claims": accept,
            "branch": branch,
        }
        assert self.ledger.act(self.book_drop if at_station else self.staff, "take_back", **terms) == expected

    @precondition(has_debts)
    @rule(patron=debtors, amount=amounts)
    def pay(self, patron, amount):
        coin = amount * self.model.fees.coin_price
        refusals = self.ledger.act(self.wallets[patron], "pay", value=coin, amount=amount)
        assert refusals == self.model.settle(patron, amount, coin)

    @precondition(has_debts)
    @rule(patron=debtors, amount=st.none() | amounts, function=st.sampled_from(["waive", "record_payment"]))
    def settle_at_the_desk(self, patron, amount, function):
        amount = amount or self.model.patrons[patron].debt
        refusals = self.ledger.act(self.staff, function, patron=patron, amount=amount, reason=REASON)
        assert refusals == self.model.settle(patron, amount, is_money=function != "waive")

    @precondition(lambda self: self.model.coin)
    @rule(percent=st.sampled_from([40, 100, 101]))
    def withdraw(self, percent):
        coin = self.model.coin * percent // 100 or 1
        refusals = self.ledger.act(self.staff, "withdraw", recipient=self.staff.address, coin=coin)
        assert refusals == self.model.withdraw(coin)

    @rule(
        fees=st.builds(
            Fees,
            amounts,
            st.integers(0, 3),
            st.sampled_from([0, 50, 100]),
            st.sampled_from([7, 10**12]),
            st.sampled_from([0, 100, 150]),
        )
    )
    def change_fees(self, fees):
        self.model.fees = fees
        self.ledger.manage("set_fee_policy", **asdict(fees), default_price=DEFAULT_PRICE)

    @rule(copy_type=st.integers(1, 3), loan_days=st.integers(0, 20))
    def change_rule(self, copy_type, loan_days):
        pair = {"patron_type": STUDENT, "copy_type": copy_type}
        if loan_days:
            self.model.rules[copy_type] = replace(RULES[1], loan_days=loan_days)
            self.ledger.manage("set_rule", **pair, **asdict(self.model.rules[copy_type]))
        elif self.model.rules.pop(copy_type, None):
            self.ledger.manage("delete_rule", **pair)

    @rule(weekdays=st.sets(st.integers(0, 6), max_size=6))
    def change_weekdays(self, weekdays):
        self.model.weeks.append((self.model.today, weekdays))
        self.ledger.manage("set_closed_weekdays", weekdays=sum(1 << weekday for weekday in weekdays))

    @rule(days_ahead=st.integers(-10, 10), span=st.integers(1, 5))
    def close_dates(self, days_ahead, span):
        first = self.model.today + days_ahead
        self.model.closed_dates.update(range(first, first + span))
        self.ledger.manage("set_dates", first_day=first, last_day=first + span - 1, closed=True, note="")

    @rule(patron=patrons, active=st.sampled_from([True, True, False]))
    def change_standing(self, patron, active):
        self.model.patrons[patron].active = active
        self.ledger.manage("update_patron", patron=patron, patron_type=STUDENT, active=active, expiry_day=0)

    @rule(title=titles)
    def withdraw_or_restore_title(self, title):
        self.model.withdrawn_titles ^= {title}
        status = "out_of_circulation" if title in self.model.withdrawn_titles else "in_circulation"
        self.ledger.manage("set_title_status", title_id=title, status=abi.TITLE_STATUS.bits(status))
