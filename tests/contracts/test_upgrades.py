import pytest
from eth_utils import keccak
from words import NO_REASON, REASON, address, refused

from scripts._ape_library import Library, calldata
from scripts._ape_sender import ApeSender
from shelfchain.chain import abi
from shelfchain.deployment.release import deploy_contract, deploy_release

CONTRACTS = (abi.PROXY, abi.ROUTER, *abi.FACETS)


def selectors(name):
    return [abi.selector(entry) for entry in abi.compiled()[name]["abi"] if entry["type"] == "function"]


def erc_1967(desk, name):
    slot = int.from_bytes(keccak(text=f"eip1967.proxy.{name}")) - 1
    word = desk.node.rpc.call("eth_getStorageAt", desk.address, hex(slot), "latest")
    return abi.checksummed("0x" + word[-40:])


def test_upgrade_keeps_address_and_state_and_shows_in_the_erc_1967_slots(desk, people, owing_75):
    desk.lend(desk.ada, 2, reason=REASON)
    loan = desk.loan(2)
    release = deploy_release(ApeSender(people.stranger))
    done = desk.send(people.administrator, "upgradeToAndCall", release, calldata("set_settings", 1))
    assert done.event("Upgraded") == {"implementation": release}
    assert erc_1967(desk, "implementation") == release
    assert erc_1967(desk, "admin") == people.administrator.address
    assert (desk.loan(2), desk.debt(desk.ada), desk.read("get_settings")) == (loan, 75, 1)
    assert desk.take_back(2).events("Returned")


def test_upgrade_to_a_release_without_functions_can_be_undone(desk, people):
    working = desk.read("implementation")
    empty, _ = deploy_contract(ApeSender(people.administrator), abi.ROUTER, routes=[])
    desk.send(people.administrator, "upgradeToAndCall", empty, b"")
    with refused("router: unknown_function"):
        desk.lend(desk.ada, 1)
    desk.send(people.administrator, "upgradeToAndCall", working, b"")
    assert desk.lend(desk.ada, 1).events("Lent")


def test_upgrade_to_no_code_or_with_a_second_founding_is_refused(desk, people):
    with refused("library: not_a_contract"):
        desk.send(people.administrator, "upgradeToAndCall", address(1), b"")
    founding = calldata("found", "Again", "USD", 1)
    with refused("membership: already_founded"):
        desk.send(people.administrator, "upgradeToAndCall", desk.read("implementation"), founding)


@pytest.mark.parametrize(
    ("action", "refusal"),
    [
        (("found", "Mine", "USD", 1), "membership: already_founded"),
        (("lend", 8, [1], 0, NO_REASON), "members: not_allowed"),
        (("withdraw", address(1), 1), "members: not_allowed"),
    ],
)
def test_router_or_facet_called_directly_obeys_nobody(desk, people, action, refusal):
    for code in (desk.read("implementation"), desk.read("facet_of", calldata(*action)[:4])):
        with refused(refusal):
            Library(desk.node, code, people.timekeeper).send(people.administrator, *action)


def test_no_two_functions_share_a_selector():
    every = [selector for name in CONTRACTS for selector in selectors(name)]
    assert len(every) == len(set(every))


@pytest.mark.parametrize("name", CONTRACTS)
def test_code_leaves_a_fifth_of_the_size_limit_free(name):
    assert len(bytes.fromhex(abi.compiled()[name]["bytecode_runtime"][2:])) <= 24_576 * 4 // 5


@pytest.mark.parametrize("facet", abi.FACETS)
def test_facet_has_the_same_storage_layout_as_the_others_and_no_storage_of_its_own(facet):
    own, first = (abi.compiled()[name]["layout"]["storage_layout"] for name in (facet, abi.FACETS[0]))
    assert own == {"store": first["store"]}


def test_router_has_no_storage():
    assert "storage_layout" not in abi.compiled()[abi.ROUTER]["layout"]
