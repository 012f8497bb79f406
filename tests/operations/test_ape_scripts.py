import sys
from pathlib import Path

from eth_account import Account

from shelfchain.chain.transactions import KeySender
from shelfchain.deployment.recognition import is_this_release
from shelfchain.storage.folder import Folder
from tests.support.commands import shelfchain
from tests.support.older_release import switch_to_other_code
from tests.support.outside_node import DevelopmentNode
from tests.support.real_library import ADMIN_PASSWORD
from tests.support.sandbox import run_sandbox

# Ape's first test account, which anvil funds.
Account.enable_unaudited_hdwallet_features()
ADMINISTRATOR = Account.from_mnemonic("test " * 11 + "junk")


def test_ape_deploys_a_library_that_works_without_the_administrators_key_and_upgrades_it(tmp_path):
    folder = Folder(tmp_path / "library")
    with DevelopmentNode(tmp_path / "node") as node:

        def ape_run(*arguments):
            return shelfchain(
                *("run", *arguments, "--network", node.endpoint, "--account", "TEST::0"),
                program=[str(Path(sys.executable).parent / "ape")],
                env={"SHELFCHAIN_ADMIN_PASSWORD": ADMIN_PASSWORD},
                cwd=Path(__file__).parents[2],
            )

        ape_run("deploy", "--data", folder.path, "--name", "Hill School")
        with run_sandbox(folder) as site:
            ledger, me = site.library.ledger, site.admin.get("/api/user/me")
            assert (me["address"], me["role"], me["wallet"]) == (ADMINISTRATOR.address, "ADMIN", True)
            site.act("set_closed_weekdays", weekdays=0)

            switch_to_other_code(ledger, KeySender(node.rpc, ADMINISTRATOR.key))
            assert not is_this_release(ledger)
            ape_run("upgrade", "--address", site.library.settings.address, "--force")
            assert is_this_release(ledger)
