"""A term at a library, in which every event that changes a loan, a debt or the stock happens."""

from datetime import date
from types import SimpleNamespace

from eth_account import Account

from shelfchain.chain import abi
from shelfchain.chain.transactions import KeySender
from shelfchain.clock import day_number

REASON = b"\1" * 32
REVOKED = b"\2" * 32
CHRISTMAS = day_number(date(2032, 12, 25))
LOT = {
    "count": 1,
    "copy_type": 1,
    "branch": 1,
    "price": 900,
    "price_note": "",
    "barcode": "",
    "released": True,
}


def own_caller(site, function, **args):
    """A new member, who calls the contracts with a key of their own."""
    account = Account.create()
    site.rpc.call("anvil_setBalance", account.address, hex(10**20))
    site.act(function, account=account.address, **args)
    return KeySender(site.rpc, account.key), site.library.ledger.view("get_member", account=account.address)[
        "number"
    ]


def tell(site):
    act, view, desk, library = (
        site.act,
        site.library.ledger.view,
        site.librarian,
        site.library.settings.address,
    )

    def lend(patron, *copies):
        act("lend", patron=patron, copy_ids=[*copies], due_day=0, override_reason=REASON)
        return view("loan_count")

    def take_back(*copies, branch=0):
        act("take_back", copy_ids=[*copies], returned_at=0, accept_claims=False, branch=branch)

    def call(sender, function, value=0, **args):
        sender.send(library, abi.encode_call(function, args), value=value)

    desk.move_clock("2032-03-01T10:00:00Z")
    wallet, ann = own_caller(site, "enrol_patron", patron_type=1, expiry_day=0)
    _, bob = own_caller(site, "enrol_patron", patron_type=1, expiry_day=0)
    _, cat = own_caller(site, "enrol_patron", patron_type=2, expiry_day=30_000)
    act("move", member=cat, new_account=Account.create().address)
    act("unenrol", member=own_caller(site, "enrol_patron", patron_type=1, expiry_day=0)[1])

    act("set_branch", branch=0, name="Annex")
    act("set_patron_type", patron_type=0, name="visitor", loan_limit=1)
    act("set_copy_type", copy_type=0, name="map")
    act("delete_rule", patron_type=2, copy_type=3)
    act("delete_copy_type", copy_type=4)
    act("delete_patron_type", patron_type=3)
    fees = {"fine_per_day": 25, "grace_days": 0, "cap_percent": 100, "lost_percent": 100}
    act("set_fee_policy", **fees, default_price=2_500, coin_price=10)

    # Copies 1 to 8 are of one title each.
    for title in ("Walden", "Emma", "Ulysses", "Beloved", "Middlemarch", "Dune", "Kim", "Ivanhoe"):
        desk.add_copy(title, price=2_000)
    act("revise_title", title_id=8, record='{"title":"Rob Roy"}', reason=bytes(32))
    act("set_title_status", title_id=8, status=abi.TITLE_STATUS.bits("library_use_only"))
    act("update_copy", copy_id=7, copy_type=1, branch=1, price=1_500, price_note="")
    act("tag_copy", copy_id=1, tag="E2001")
    act("tag_copy", copy_id=1, tag="E2002")
    # Text that decoding has to mend.
    act("add_title", record='{"title":"Nul\0"}', status=1)
    act("add_copies", title_id=9, lot=LOT | {"barcode": "A\0B"})
    act("remove_title", title_id=9)

    for shelf, placed in enumerate(([6, 7], [7, 8], [6]), 1):
        act("set_shelf", shelf=0, name=f"Row {shelf}", branch=1, tag="")
        act("index_shelf", shelf=shelf, copy_ids=placed)
    act("remove_shelf", shelf=3)
    act("set_dates", first_day=CHRISTMAS - 1, last_day=CHRISTMAS + 2, closed=True, note="")
    act("set_dates", first_day=CHRISTMAS - 1, last_day=CHRISTMAS - 1, closed=False, note="")
    act("set_issuer", account=Account.create().address)
    for credential in (REVOKED, b"\3" * 32):
        call(wallet, "issue_credential", credential=credential)

    lend(ann, 1, 2, 3)
    lost = lend(bob, 4)
    lend(cat, 5)
    due_day = day_number(date(2032, 4, 30))
    act("migrate_loan", patron=cat, copy_id=6, lent_at=1_960_000_000, due_day=due_day, renewals=1)
    desk.move_clock("2032-03-03T10:00:00Z")
    act("renew", copy_ids=[3], override_reason=bytes(32))
    call(wallet, "take_back", copy_ids=[3], returned_at=0, accept_claims=False, branch=0)
    act("report_loss", copy_id=6, loan=view("loan_count"), lost=True)

    for patron, title, branch in (
        (bob, 2, 2),
        (cat, 2, 1),
        (bob, 3, 1),
        (cat, 3, 1),
        (ann, 5, 1),
        (cat, 7, 1),
    ):
        act("place_hold", patron=patron, title_id=title, branch=branch)
    take_back(2, 5, 7)
    take_back(2, branch=2)
    act("cancel_hold", hold_id=1)
    act("set_copy_status", copy_id=7, status=abi.COPY_STATUS.bits("out_of_circulation"))

    desk.move_clock("2032-03-24T10:00:00Z")
    take_back(1)
    act("spend_points", patron=ann, count=1)
    act("waive", patron=ann, amount=20, reason=REASON)
    call(wallet, "pay", value=500, amount=50)
    act("withdraw", recipient=wallet.address, coin=100)
    act("confirm_loss", copy_id=4, loan=lost)
    act("record_payment", patron=bob, amount=1_000)
    take_back(4)
    act("refund", patron=bob, amount=100)
    lend(bob, 4)
    desk.move_clock("2032-04-09T10:00:00Z")
    take_back(4)

    machine, _ = own_caller(site, "appoint", role=abi.ROLE.bits("self_check"))
    offline = {"copy_id": 1, "offline_at": site.library.clock.now() - 7200}
    act("place_hold", patron=cat, title_id=1, branch=1)
    call(machine, "machine_lend", patron=cat, promised_day=0, **offline)
    call(machine, "cancel_loan", copy_id=1, branch=1)
    call(machine, "machine_lend", patron=cat, promised_day=0, **offline)
    call(machine, "machine_take_back", branch=1, **offline)
    call(machine, "cancel_return", copy_id=1)
    take_back(1)
    # Ann still owes 1.00, and has loan 3, of copy 3, which is due on 29 March.
    return SimpleNamespace(ann=ann, bob=bob, cat=cat)
