"""The embedded geth: crashes, and its clock."""

import time

import psutil

from shelfchain.chain import abi
from shelfchain.chain.courier import Pace
from shelfchain.chain.transactions import KeySender
from shelfchain.clock import YEAR, day_date
from shelfchain.nodes.geth import Geth
from tests.support.commands import until
from tests.support.ledger_checks import fresh_index, is_healthy, recovered, trouble_of
from tests.support.sandbox import run_sandbox


def geth_of(folder):
    [node] = [one for one in psutil.Process().children() if str(folder.chain / "data") in one.cmdline()]
    return node


def burst_until(site, instant):
    """Plain transfers, one to a block."""
    with site.library.database.read() as connection:
        sender = KeySender(site.rpc, site.library.keyring.key_for(connection, "administrator"))
    while site.rpc.head().timestamp < instant:
        sender.send(sender.address)


def test_loans_outlive_a_killed_node_and_a_head_that_went_back(new_real_folder):
    folder = new_real_folder()
    with run_sandbox(folder) as site:
        start = site.rpc.head().number
        patron = site.admin.add_patron()
        barcodes = [site.admin.add_copy(), site.admin.add_copy()]
        site.admin.lend(patron.card, barcodes[0])

        before = site.engine.indexer.rewinds
        site.rpc.call("debug_setHead", hex(start))
        recovered(site, before)
        site.admin.lend(patron.card, barcodes[1])

        geth_of(folder).kill()
        trouble_of(site)
        until(lambda: is_healthy(site))
        assert site.library.ledger.view("loan_count") == 2
        assert [loan["status"] for loan in patron.get(f"/api/borrow/user/{patron.user_id}")] == [
            "borrowed"
        ] * 2
        assert site.read_model() == fresh_index(site.library)


def test_a_node_orphaned_by_a_crash_does_not_block_the_next_start(new_real_folder):
    folder = new_real_folder()
    with Geth(folder.chain) as orphan, run_sandbox(folder) as site:
        assert not orphan.is_alive
        assert site.admin.add_patron().user_id


def test_a_burst_that_runs_the_chain_past_midnight_moves_no_due_date_and_no_fine(real_library):
    site, ledger = real_library, real_library.library.ledger
    patron, (kept, late) = site.admin.add_patron(), [site.admin.add_copy(), site.admin.add_copy()]
    # A zone in which midnight is one to two minutes away.
    now = int(time.time())
    midnight = (now // 60 + 2) * 60
    minutes = (-midnight // 60 + 720) % 1440 - 720
    changes = [{"at": at, "minutes": minutes} for at in (now - YEAR, now + YEAR)]
    site.act("set_time_zone", name="Nearly midnight", changes=changes)
    site.act("set_closed_weekdays", weekdays=0)
    today = ledger.view("local_day", at=now)
    site.act("lend", patron=2, copy_ids=[2], due_day=today, override_reason=abi.ZERO_HASH)

    burst_until(site, midnight + 1)

    [loan], [returned] = site.admin.lend(patron.card, kept), site.admin.take_back(late)
    assert time.time() < midnight, "This machine was too slow for the test."
    assert ledger.view("local_day", at=site.rpc.head().timestamp) == today + 1
    assert loan["due_day"] == str(day_date(today + 14))
    assert (returned["days_late"], returned["fine"]) == (0, 0)


def test_the_relayer_slows_down_once_the_chain_leads_by_the_limit_so_that_the_lead_shrinks(new_real_folder):
    with run_sandbox(new_real_folder(), Pace(max_lead=10)) as site:
        burst_until(site, time.time() + 40)
        site.act("set_closed_weekdays", weekdays=0)
        lead = site.rpc.head().timestamp - time.time()
        site.act("set_closed_weekdays", weekdays=1)
        assert site.rpc.head().timestamp - time.time() < lead
