"""Whatever the contracts accept from a member's own wallet, the server must index, show and verify."""

import pytest
from eth_abi import encode
from eth_utils.abi import collapse_if_tuple

from shelfchain.chain import abi
from shelfchain.chain.transactions import KeySender
from shelfchain.operations.verification import verify_library
from shelfchain.schedule.rounds import Rounds
from shelfchain.web.app import all_routes
from tests.support.in_process import command
from tests.support.wallet import Wallet
from tests.web.test_access import address

from .story import REASON, own_caller

MOST, LAST_DAY, PRICE = 2**256 - 1, 65_535, 2**48 - 1
# Not UTF-8, and with a NUL, a line break and a terminal's escape.
NOISE = b"\xff\0\n\x1b"


def as_bytes(function, args):
    """The call, with bytes where the contract declares text."""
    entry = next(one for one in abi.library_abi() if one["name"] == function)
    kinds = [collapse_if_tuple(one).replace("string", "bytes") for one in entry["inputs"]]
    return abi.selector(entry) + encode(kinds, args)


@pytest.fixture(scope="module")
def site(shared_sandbox):
    site, wallet = shared_sandbox, Wallet()
    library = site.library.settings.address
    user_id = site.admin.post(
        "/api/patron/create", username="own", card="own", email="own@example.org", address=wallet.address
    )["user_id"]
    site.rpc.call("anvil_setBalance", wallet.address, hex(2**120))
    patron, number = KeySender(site.rpc, wallet.account.key), site.library.ledger.view("member_count")
    manager, _ = own_caller(site, "appoint", role=abi.ROLE.bits("manager"))

    def send(function, *args, by=manager, value=0):
        by.send(library, as_bytes(function, args), value=value)

    for _ in range(2):
        send("set_branch", 0, NOISE)
        send("set_patron_type", 0, NOISE, 0)
        send("set_copy_type", 0, NOISE)
        send("set_shelf", 0, NOISE, 2, b"")
    send("set_fee_policy", PRICE, 0, 0, 65_535, PRICE, 2**96 - 1)
    send("set_rewards", 65_535, PRICE)
    send("set_dates", LAST_DAY, LAST_DAY, True, NOISE)
    records = (NOISE, b"[" * 16_384, b'{"title":"\\ud800"}', b'{"title":"A","publish_date":"0000-02-29"}')
    for title, record in enumerate((*records, b'{"title":"B\\u0000","description":"\\u0000"}'), 1):
        send("add_title", record, 1)
        # Each of these reads as the same text once it is mended.
        label = bytes([250 + title])
        send("add_copies", title, (1, 1, 2, PRICE, NOISE, label, True))
        send("tag_copy", title, label)
    send("describe_heading", b"author", NOISE)
    send("index_shelf", 1, [4, 5])
    send("lend", number, [1, MOST], 0, bytes(32), by=patron)
    send("relay", [NOISE], by=patron)
    send("lend", number, [2], LAST_DAY, REASON)
    for copy in (3, 4):
        send("migrate_loan", number, copy, 86_400, 1, 4095)
    send("take_back", [3], 0, False, 1)
    send("pay", 2**20, by=patron, value=2**20 * (2**96 - 1))
    send("confirm_loss", 1, 1)
    send("place_hold", number, 5, 1, by=patron)
    send("update_patron", number, 1, True, LAST_DAY)
    send("move", number, "0x" + "ff" * 20, by=patron)
    send("set_time_zone", NOISE, [(MOST - 1, -1439)])
    # It is answered once the index has reached it.
    site.admin.add_copy()
    site.user_id = user_id
    return site


def test_every_read_is_answered(site):
    failed = {
        path
        for resource in all_routes()
        for route in resource.declared
        if route.method == "GET" and "lookup" not in route.rule
        for number in ({1, 2, 3, 4, 5, site.user_id} if "<" in route.rule else {1})
        if site.admin.request("GET", path := address(route, number) + "?page_size=500").status >= 500
    }
    assert failed == set()


def test_scheduled_work_goes_on_and_the_desk_still_lends(site, caplog):
    Rounds(site.library).make()
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []
    assert site.librarian.lend(site.patron.card, site.librarian.add_copy())[0]["ok"]


def test_it_is_exported_and_verified(site):
    for what, form in (("books", "marcxml"), ("books", "csv"), ("patrons", "json"), ("loans", "csv")):
        assert command("export", what, "--data", site.library.folder.path, "--format", form)
    assert verify_library(site.library).differences == []
