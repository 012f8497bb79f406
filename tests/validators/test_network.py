"""A library on three real validators, made by the commands that users are given."""

import psutil
import pytest

from benchmarks.load import is_clean
from benchmarks.validator_run import validator_run
from shelfchain.chain.rpc import RpcError
from shelfchain.nodes.endpoints import connect
from shelfchain.problems import Problem
from tests.support.commands import until
from tests.support.in_process import command
from tests.support.ledger_checks import findings
from tests.support.validators import library_on_validators


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    with library_on_validators(tmp_path_factory.mktemp("validators"), period=1) as (site, validators):
        yield site, validators
        family = psutil.Process(validators.process.pid).children()
    assert not any(one.is_running() for one in family)


def test_the_validators_use_nothing_but_tcp_on_loopback(network):
    _, validators = network
    command_process = psutil.Process(validators.process.pid)
    assert {one.pid for one in command_process.children()} == {validators.pid(index) for index in range(3)}
    for process in (command_process, *command_process.children()):
        ends = [end for one in process.net_connections("inet") for end in (one.laddr, one.raddr) if end]
        assert {end.ip for end in ends} <= {"127.0.0.1"}
        assert process.net_connections("udp") == []


def test_a_validators_port_neither_signs_nor_administers(network):
    rpc = connect(network[1].urls[0])
    [sealer] = rpc.call("eth_accounts")
    payment = {"from": sealer, "to": sealer, "gas": "0x5208", "gasPrice": hex(10**9), "nonce": "0x0"}
    for call in [("eth_sign", sealer, "0x00"), ("eth_sendTransaction", payment)]:
        with pytest.raises(RpcError, match="only seals blocks"):
            rpc.call(*call)
    assert rpc.call("rpc_modules").keys() == {"eth", "net", "web3", "rpc"}


def test_a_library_made_as_printed_waits_for_two_blocks_and_has_a_full_purse(network):
    site, _ = network
    assert site.library.settings.confirmations == 2
    assert findings(site)["purse"]["message"] == "It pays for over a million loans."


def test_an_address_is_funded_and_what_is_not_one_is_refused(network):
    _, validators = network
    address = "0x" + "12" * 20
    command("validators", "fund", "--data", validators.folder, address)
    until(lambda: all(connect(url).balance(address) for url in validators.urls))
    with pytest.raises(Problem, match="not an address"):
        command("validators", "fund", "--data", validators.folder, "0x12")


def test_killing_the_validator_in_use_under_load_loses_nothing_and_every_node_verifies(network):
    figures = validator_run(*network, kills=1, clients=4, rounds=1)
    assert is_clean(figures), figures
    assert figures["verified"] == [True] * 4
