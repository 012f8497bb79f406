"""A node that is slow, forgetful, dear, strict or down."""

import pytest

from shelfchain.chain.courier import Pace
from shelfchain.members.accounts import operator
from shelfchain.problems import Problem
from shelfchain.runtime import attached
from shelfchain.transfer.importing import import_file
from shelfchain.transfer.options import ImportOptions, Subject
from shelfchain.transfer.report import Tally
from tests.support.client import Refused
from tests.support.commands import until
from tests.support.ledger_checks import findings, fresh_index, is_healthy, trouble_of


def test_on_a_slow_chain_a_loan_is_pending_until_it_is_mined_and_confirmed(scene):
    site = scene.open(confirmations=2)
    told = []
    site.engine.settle_listeners.append(lambda _, submission_id: told.append(submission_id))
    scene.rpc.call("evm_setAutomine", False)
    pending = scene.lend_without_waiting(scene.barcodes[0])
    until(scene.pooled)

    scene.rpc.call("anvil_mine", 2)
    until(lambda: site.stranger.get("/api/health")["block"] == scene.rpc.head().number - 2)
    assert (site.library.ledger.view("loan_count"), scene.settled(pending), told) == (1, None, [])

    scene.rpc.call("evm_mine")
    assert until(lambda: scene.settled(pending))[0]["ok"]
    assert until(lambda: told) == [pending.rpartition("/")[2]]


def test_a_transaction_that_the_node_drops_is_broadcast_again(scene):
    scene.open(Pace(resend_after=0.1))
    scene.rpc.call("evm_setAutomine", False)
    pending = scene.lend_without_waiting(scene.barcodes[0])
    [sent] = until(scene.pooled)

    scene.rpc.call("anvil_dropTransaction", sent["hash"])
    until(scene.pooled)
    scene.rpc.call("evm_mine")
    assert until(lambda: scene.settled(pending))[0]["tx_hash"] == sent["hash"]


def test_a_transaction_stuck_under_a_risen_fee_is_outbid_and_acts_once(scene):
    site = scene.open()
    scene.rpc.call("evm_setAutomine", False)
    pending = scene.lend_without_waiting(scene.barcodes[0])
    [stuck] = until(scene.pooled)
    dear = 50 * int(stuck["maxFeePerGas"], 16)

    def mined_at_the_risen_fee():
        scene.rpc.call("anvil_setNextBlockBaseFeePerGas", hex(dear))
        scene.rpc.call("evm_mine")
        return scene.settled(pending)

    [loan] = until(mined_at_the_risen_fee)
    mined = scene.rpc.call("eth_getTransactionByHash", loan["tx_hash"])
    assert (mined["nonce"], int(mined["maxFeePerGas"], 16) > dear) == (stuck["nonce"], True)
    assert site.library.ledger.view("loan_count") == 1


def test_an_empty_purse_is_named_and_what_waits_goes_through_once_it_is_filled(scene, tmp_path):
    site = scene.open()
    relayer = site.engine.relayer.address
    scene.rpc.call("anvil_setBalance", relayer, "0x1")
    pending = scene.lend_without_waiting(scene.barcodes[0])

    assert trouble_of(site)["error"] == "purse_empty"
    with pytest.raises(Refused, match=relayer):
        site.admin.lend("1", scene.barcodes[1])
    assert findings(site)["purse"]["status"] == "failed"
    with attached(scene.folder) as beside:
        (file := tmp_path / "books.csv").write_text("title\nEmma\n")
        with pytest.raises(Problem, match=relayer):
            import_file(beside, operator(beside), Subject.BOOKS, file, ImportOptions(), Tally())

    scene.rpc.call("anvil_setBalance", relayer, hex(10**18))
    assert until(lambda: scene.settled(pending))[0]["ok"]
    assert site.library.ledger.view("loan_count") == 1


def test_while_the_node_is_down_pages_read_and_writes_say_why(scene):
    site = scene.open()
    scene.gateway.is_down = True
    assert trouble_of(site)["error"] == "node_down"

    assert len(site.admin.get("/api/book/list")) == 5
    with pytest.raises(Refused, match="node is not answering") as refused:
        site.admin.add_patron(username="ada")
    assert refused.value.status == 503
    assert (findings(site)["node"]["status"], findings(site)["disk"]["name"]) == ("failed", "disk")

    scene.gateway.is_down = False
    until(lambda: is_healthy(site))
    assert site.admin.add_patron(username="ada").user_id


def test_a_library_starts_while_its_node_is_down(scene):
    scene.gateway.is_down = True
    site = scene.open()
    assert trouble_of(site)["error"] == "node_down"
    assert len(site.stranger.get("/api/book/list")) == 5


@pytest.mark.parametrize("refusal", [{"error": {"code": -32005, "message": "range too wide"}}, "Bad gateway"])
def test_a_node_that_limits_log_ranges_is_read_in_smaller_ones(scene, refusal):
    refused = []

    def three_blocks_at_most(request):
        span = request["params"][0] if request["method"] == "eth_getLogs" else None
        if span and int(span["toBlock"], 16) - int(span["fromBlock"], 16) >= 3:
            refused.append(span)
            return refusal
        return None

    site = scene.open()
    scene.gateway.meddle = three_blocks_at_most
    assert fresh_index(site.library) == site.read_model()
    assert refused


def test_an_action_too_large_for_any_node_is_refused_and_blocks_nothing(scene):
    site = scene.open()
    with pytest.raises(Problem, match="in parts"):
        site.act("set_branch", branch=0, name="x" * 128 * 1024)
    assert site.admin.lend("1", scene.barcodes[0])[0]["ok"]


def test_a_loan_does_not_wait_for_the_last_to_be_confirmed_and_both_outlive_losing_their_blocks(scene):
    site = scene.open(confirmations=5)
    scene.rpc.call("anvil_mine", 5)
    fork, pending = scene.rpc.call("evm_snapshot"), []
    for loans, barcode in enumerate(scene.barcodes[:2], 1):
        pending.append(scene.lend_without_waiting(barcode))
        until(lambda loans=loans: site.library.ledger.view("loan_count") == loans)
    assert [scene.settled(one) for one in pending] == [None, None]

    with scene.gateway.turn:
        scene.node.revert(fork)
    until(lambda: site.library.ledger.view("loan_count") == 2)
    scene.rpc.call("anvil_mine", 5)
    assert [until(lambda one=one: scene.settled(one))[0]["borrow_id"] for one in pending] == [1, 2]
    until(lambda: not scene.in_flight())
