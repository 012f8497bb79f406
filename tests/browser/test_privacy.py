import json
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.support.loopback import on_loopback
from tests.support.people import PASSWORD, username_of
from tests.support.sandbox import run_sandbox

from .injected_wallet import InjectedWallet
from .looking import database_of, press


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return download.value.path()


def test_a_patron_downloads_their_data_and_starts_afresh_and_staff_then_erase_them(visit, server, librarian):
    patron = librarian.add_patron(real_name="Tess Durbeyfield")
    username, barcode = username_of(patron), librarian.add_copy("The Woodlanders")
    librarian.lend(patron.card, barcode)
    page = visit("/privacy", patron, phone=True)
    expect(page.get_by_role("region", name="Erase the account")).to_contain_text(
        "This account still has loans"
    )
    data = json.loads(downloaded(page, "Download the data").read_bytes())
    assert [loan["title"] for loan in data["on_ledger"]["loans"]] == ["The Woodlanders"]
    librarian.take_back(barcode)
    page.reload()
    press(page, "Start afresh…")
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Give up the old number")
    expect(page.get_by_text("You have started afresh")).to_be_visible()

    again = librarian.sign_in(username, PASSWORD)
    page = visit(f"/patrons/{again.user_id}?tab=privacy", librarian)
    press(page, "Erase…")
    # An older reader, such as a backup, keeps the server from clearing its files.
    with closing(sqlite3.connect(database_of(server), isolation_level=None)) as backup:
        backup.execute("BEGIN")
        backup.execute("SELECT count(*) FROM accounts").fetchall()
        press(page, "Erase for good")
        expect(page.get_by_role("alert").filter(has_text="The account is being erased")).to_be_visible()
    expect(page.get_by_role("heading", name="Patrons")).to_be_visible()
    assert librarian.get("/api/patron/list", q="Durbeyfield") == []


def test_a_manager_previews_retention_and_trusts_a_library_whose_patron_then_joins(
    visit, server, admin, new_folder
):
    admin.add_patron(real_name="Rip Van Winkle", expires_on="2001-01-01")
    page = visit("/retention", "manager")
    expect(page.get_by_role("listitem").filter(has_text="Rip Van Winkle")).to_contain_text(
        "changed this week"
    )

    wallet = InjectedWallet()
    patron = admin.add_patron(address=wallet.address, real_name="Phileas Fogg")
    page = visit("/credential", patron, wallets=[wallet], phone=True)
    press(page, "Get a credential")
    credential = downloaded(page, "Download the credential")
    about = admin.get("/api/library")

    with run_sandbox(new_folder("classic")) as host, on_loopback(host.app) as host.url:
        page = visit("/trusted-libraries", "manager", on=host)
        press(page, "Trust a library")
        details = {
            "Name": "Reform Club",
            "Chain id": str(about["chain_id"]),
            "Contract address": about["address"],
        }
        for label, text in (details | {"RPC address": f"{server.url}/rpc"}).items():
            page.get_by_role("dialog").get_by_label(label).fill(text)
        press(page, "Save")
        expect(page.get_by_text("0 guests")).to_be_visible()
        page.close()

        page = visit("/register", wallets=[wallet], phone=True, on=host)
        page.get_by_role("link", name="Join as a guest").click()
        page.get_by_label("Choose your credential").set_input_files(credential)
        press(page, "Sign and join")
        expect(page.get_by_text("You can borrow until")).to_be_visible()
        page.close()
        assert [one["standing"] for one in host.librarian.get("/api/patron/list", q="Fogg")] == ["active"]
