from collections import Counter
from functools import partial
from itertools import pairwise

import pytest
import sqlalchemy as sa
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import invariant, run_state_machine_as_test

from scripts._anvil import throwaway_node
from shelfchain.catalogue.tables import SHOWN_STATUS, copies, titles
from shelfchain.chain import abi
from shelfchain.chain.indexer import Indexer
from shelfchain.circulation.tables import holds, loans, transits
from shelfchain.members.tables import members
from shelfchain.read_model import load_subjects
from shelfchain.storage.database import Database
from shelfchain.storage.folder import Settings
from shelfchain.storage.migrate import migrate

from .ledger import Ledger
from .machine import COPIES, PATRONS, stock
from .model import ZONE
from .self_check import MachineDays

UNDOING = ("CopyFound", "ReturnCancelled")


class CheckedDays(MachineDays):
    def __init__(self, ledger, database, indexer, seen):
        super().__init__(ledger)
        self.database = database
        self.indexer = indexer
        self.seen = seen
        self._read = {}

    def once_a_change(self, name, read):
        """Several invariants look at the same state, and the node is the slow part."""
        key = (name, self.ledger.changes)
        if key not in self._read:
            self._read[key] = read()
        return self._read[key]

    def copies(self):
        return self.once_a_change("copies", lambda: self.ledger.read_each("get_copy", "copy_id", COPIES))

    def loans(self):
        return {number: copy["loan"] for number, copy in self.copies().items() if copy["loan"]["number"]}

    def patrons(self):
        return self.once_a_change("patrons", lambda: self.ledger.read_each("get_patron", "patron", PATRONS))

    def credits(self):
        funds = self.once_a_change("funds", lambda: self.ledger.read_each("get_funds", "patron", PATRONS))
        return {number: each["credit"] for number, each in funds.items()}

    def holds(self):
        stored = self.once_a_change(
            "holds", lambda: self.ledger.read_each("get_hold", "hold_id", self.model.holds)
        )
        return {
            number: {**hold, "state": abi.HOLD_STATE.one(hold["state"])} for number, hold in stored.items()
        }

    def copies_in(self, status):
        return {
            number for number, copy in self.copies().items() if abi.COPY_STATUS.one(copy["status"]) == status
        }

    def events(self):
        return self.once_a_change("events", lambda: self.ledger.events_since(self.first_block))

    def total(self, event, field, **where):
        return sum(
            args[field] for name, args in self.events() if name == event and where.items() <= args.items()
        )

    def teardown(self):
        self.seen.update(name for name, _ in self.events())
        self.seen.update(hold.state for hold in self.model.holds.values())
        super().teardown()

    @invariant()
    def one_loan_per_copy(self):
        open_loans = {}
        for name, args in self.events():
            if name in ("Lent", "ReturnCancelled"):
                assert open_loans.setdefault(args["copy"], args["loan"]) == args["loan"]
            elif name in ("Returned", "LossConfirmed"):
                assert open_loans.pop(args["copy"]) == args["loan"]
        assert open_loans == {copy: loan["number"] for copy, loan in self.loans().items()}

    @invariant()
    def a_patrons_count_equals_their_loans(self):
        held = Counter(loan["patron"] for loan in self.loans().values())
        assert Counter({number: patron["loans"] for number, patron in self.patrons().items()}) == held

    @invariant()
    def debt_equals_charges_less_all_that_settled_them(self):
        for number, patron in self.patrons().items():
            total = partial(self.total, patron=number)
            charged = (
                total("Returned", "fine") + total("LossConfirmed", "fine") + total("LossConfirmed", "fee")
            )
            settled = sum(total(event, "amount") for event in ("Paid", "Waived", "PointsSpent", "CreditUsed"))
            assert patron["debt"] == charged - settled - sum(total(event, "cancelled") for event in UNDOING)

    @invariant()
    def credit_and_refunds_are_never_more_than_the_money_paid(self):
        for number, credit in self.credits().items():
            total = partial(self.total, patron=number)
            repaid = sum(total(event, "repaid") for event in UNDOING)
            assert credit == repaid - total("CreditUsed", "amount") - total("Refunded", "amount")
            assert credit + total("Refunded", "amount") <= total("Paid", "amount")

    @invariant()
    def nobody_has_a_debt_and_a_credit_at_once(self):
        assert not any(credit and self.patrons()[number]["debt"] for number, credit in self.credits().items())

    @invariant()
    def points_equal_those_earned_less_those_spent(self):
        for number, patron in self.patrons().items():
            total = partial(self.total, field="points", patron=number)
            assert patron["points"] == total("PointsEarned") - total("PointsSpent") - total("ReturnCancelled")

    @invariant()
    def each_queue_is_its_open_holds_in_the_order_placed(self):
        wanted = sorted({hold.title for hold in self.model.holds.values()})
        stored = self.once_a_change("titles", lambda: self.ledger.read_each("get_title", "title_id", wanted))
        for number, title in stored.items():
            queue = list(self.model.open_holds(title=number))
            waiting = self.model.open_holds(title=number, state="waiting")
            assert (title["first_hold"], title["holds"], title["waiting"]) == (
                min(queue, default=0),
                len(queue),
                len(waiting),
            )
            for earlier, later in pairwise(queue + queue[:1]):
                assert (self.holds()[earlier]["next"], self.holds()[later]["previous"]) == (later, earlier)

    @invariant()
    def each_copy_set_aside_has_one_hold(self):
        def set_aside(state):
            return Counter(hold["copy"] for hold in self.holds().values() if hold["state"] == state)

        assert set_aside("ready") == Counter(self.copies_in("on_hold_shelf"))
        assert set_aside("in_transit") <= Counter(self.copies_in("in_transit"))

    @invariant()
    def nobody_waits_for_a_title_that_they_have(self):
        borrowed = {(copy["loan"]["patron"], copy["title"]) for copy in self.copies().values()}
        assert not borrowed & {
            (hold["patron"], hold["title"])
            for hold in self.holds().values()
            if hold["state"] in ("waiting", "in_transit", "ready")
        }

    @invariant()
    def balance_equals_coin_paid_less_withdrawn(self):
        kept = self.total("Paid", "coin") - self.total("Withdrawn", "coin")
        assert self.ledger.balance() == kept == self.model.coin

    @invariant()
    def chain_equals_the_model(self):
        shared = ("patron", "lent_at", "due_day", "renewals", "reported_lost")
        assert {copy: [loan[name] for name in shared] for copy, loan in self.loans().items()} == {
            copy: [getattr(loan, name) for name in shared] for copy, loan in self.model.loans.items()
        }
        for number, patron in self.patrons().items():
            own = self.model.patrons[number]
            assert (patron["active"], patron["debt"], patron["points"]) == (own.active, own.debt, own.points)
            assert (self.credits()[number], patron["holds"]) == (
                own.credit,
                len(self.model.open_holds(patron=number)),
            )
        for number, hold in self.holds().items():
            assert vars(self.model.holds[number]).items() <= hold.items()
        for number, copy in self.copies().items():
            assert abi.COPY_STATUS.one(copy["status"]) == self.model.status(number)

    @invariant()
    def growing_fines_equal_the_models(self):
        on_loan, now = list(self.model.loans), self.model.now
        shown = self.ledger.read("lateness", copy_ids=on_loan, at=now)
        assert [late["fine"] for late in shown] == [self.model.fine(copy, now) for copy in on_loan]

    @invariant()
    def read_model_equals_the_chain(self):
        # Each run starts from a snapshot, so the indexer also has to follow a rewind every time.
        self.indexer.sync()
        with self.database.read() as connection:
            shelf = sa.select(copies.c.id, SHOWN_STATUS, copies.c.loan_id)
            shelved = connection.execute(shelf.join(titles, titles.c.id == copies.c.title_id)).all()
            lent = connection.execute(loans.select().where(loans.c.returned_at.is_(None))).all()
            enrolled = connection.execute(members.select().where(members.c.role == "patron")).all()
            placed = connection.execute(holds.select()).all()
            travelling = connection.execute(sa.select(transits.c.copy_id, transits.c.hold_id)).all()
        assert {number: (status, loan or 0) for number, status, loan in shelved} == {
            number: (abi.COPY_STATUS.one(copy["status"]), copy["loan"]["number"])
            for number, copy in self.copies().items()
        }
        assert {
            row.copy_id: {
                "number": row.id,
                **{name: getattr(row, name) for name in ("patron", "lent_at", "due_day", "fee_version")},
                "renewals": len(row.renewals),
                "claimed": row.claimed_at is not None,
                "reported_lost": row.reported_lost_at is not None,
            }
            for row in lent
        } == self.loans()
        assert {row.number: (row.active, row.debt, row.points, row.credit) for row in enrolled} == {
            number: (patron["active"], patron["debt"], patron["points"], self.credits()[number])
            for number, patron in self.patrons().items()
        }
        assert {
            row.id: (row.state, *((0, 0) if row.ended_at else (row.copy_id or 0, row.last_day or 0)))
            for row in placed
        } == {
            number: (hold["state"], hold["copy"], hold["last_day"]) for number, hold in self.holds().items()
        }
        held = {hold["copy"]: number for number, hold in self.holds().items()}
        assert dict(travelling) == {copy: held.get(copy) for copy in self.copies_in("in_transit")}


@pytest.fixture
def ledger():
    with throwaway_node() as node:
        ledger = Ledger(node)
        stock(ledger)
        yield ledger


@pytest.fixture
def database(tmp_path):
    load_subjects()
    database = Database(tmp_path / "library.db")
    migrate(database)
    yield database
    database.close()


@pytest.fixture
def indexer(ledger, database):
    library = Settings(
        name="Model",
        timezone=ZONE,
        currency="USD",
        node="anvil",
        chain_id=ledger.rpc.number("eth_chainId"),
        address=ledger.address,
        first_block=ledger.deployed.block_number,
        first_block_hash=ledger.deployed.block_hash,
    )
    return Indexer(database, ledger.rpc, library)


def test_random_days_at_the_library_keep_every_invariant(ledger, database, indexer):
    seen = Counter()
    run_state_machine_as_test(
        seed(2032)(lambda: CheckedDays(ledger, database, indexer, seen)),
        settings=settings(
            max_examples=20,
            stateful_step_count=40,
            deadline=None,
            # Shrinking a failure on a real node takes longer than a test may.
            phases=[Phase.generate],
            report_multiple_bugs=False,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
    # An invariant proves nothing about an action that never came up.
    assert set(seen) >= {
        *("Overridden", "Renewed", "ReturnClaimed", "Waived", "Withdrawn"),
        *("HoldRequeued", "CopySent", "CheckedIn", "fulfilled", "cancelled", "lapsed"),
        *("LossReported", "CopyFound", "CreditUsed", "Refunded", "PointsSpent"),
        *("RecordedOffline", "LoanCancelled", "HoldRestored", "ReturnCancelled"),
    }
