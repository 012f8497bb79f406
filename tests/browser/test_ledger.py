import re
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from shelfchain.audit.checkpoint_files import read_checkpoint

from .looking import button, database_of, fits_the_screen, row
from .scanning import expect_said

OTHER_HASH = "0x" + "ab" * 32


def test_an_auditor_lands_on_the_ledger_and_follows_an_override_by_number(visit, server, librarian):
    patron = librarian.add_patron(real_name="Marked Name")
    _, barcodes = librarian.add_book("<b>{{patron}}</b> Twice", count=2)
    librarian.lend(patron.card, *barcodes, override_reason="Marked reason")
    number = patron.get(f"/api/patron/{patron.user_id}")["number"]

    page = visit("/sign-in", "auditor", phone=True)
    page.get_by_role("button", name="Overrides").click()
    expect(row(page, "was lent to")).to_have_count(0)
    expect(row(page, barcodes[1]).first).to_contain_text(
        f"A rule was overridden for patron {number} and “<b>{{{{patron}}}}</b> Twice” ({barcodes[1]}): "
        "the patron has another copy of the title.The reason is private."
    )
    assert fits_the_screen(page)
    page.get_by_role("combobox", name="Find a timeline").fill(barcodes[1])
    page.get_by_role("option", name=barcodes[1]).click()
    expect(page.get_by_role("listitem")).to_have_count(3)
    row(page, "was lent to").get_by_role("link", name="Transaction").click()
    page.get_by_role("link", name="See the proof").click()
    expect(page.get_by_text("Its block has the hash in your link")).to_be_visible()
    assert "Marked" not in page.content()

    librarian.lend(patron.card, librarian.add_copy("كليلة ودمنة"))
    page = visit(f"/patrons/{patron.user_id}?tab=ledger", "librarian")
    # Set apart, so that the barcode after it is not drawn from right to left too.
    expect(row(page, "كليلة")).to_contain_text("“\u2068كليلة ودمنة\u2069”")
    expect(row(page, "overridden")).to_contain_text(re.compile("Marked Name.*Reason: Marked reason"))


def test_a_receipts_holder_reads_the_proof_here_and_at_another_node(visit, server, librarian):
    (loan,) = librarian.lend(librarian.add_patron().card, librarian.add_copy("Proven"))
    page = visit(f"/proof/{OTHER_HASH}")
    expect(page.get_by_role("alert")).to_contain_text("in a new transaction")

    page.goto(f"/proof/{loan['tx_hash']}?block={OTHER_HASH}")
    expect(page.get_by_role("alert")).to_contain_text("rebuilt from an earlier point")
    expect(row(page, "“Proven” was lent to patron")).to_be_visible()

    link = librarian.get(f"/api/receipt/{loan['tx_hash']}")["link"]
    page.goto(link[:-1] + ("1" if link.endswith("0") else "0"))
    expect(page.get_by_role("alert")).to_contain_text("not with what your receipt recorded")
    page.goto(link)
    expect_said(page, "It records what your receipt recorded. Its block has the hash in your link")

    # The same server under another name is another origin.
    other = server.url.replace("127.0.0.1", "localhost")
    page.get_by_label("Ask another node").fill(f"{other}/rpc")
    with page.expect_request(f"{other}/rpc"):
        button(page, "Ask it").click()
    expect(page.get_by_role("note")).to_contain_text("Read from localhost")
    expect(row(page, "“Proven” was lent to patron")).to_be_visible()


def test_an_auditor_makes_a_checkpoint_on_a_phone_and_downloads_it(visit, librarian):
    librarian.add_copy()
    page = visit("/checkpoints", "auditor", phone=True)
    button(page, "Make one now").click()
    expect(page.get_by_text("covers everything so far")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the checkpoint").first.click()
    assert read_checkpoint(download.value.path()).file_name == download.value.suggested_filename
    assert fits_the_screen(page)


def test_the_system_page_shows_a_changed_action_until_a_manager_has_dealt_with_it(visit, server, librarian):
    barcode = librarian.add_copy()
    librarian.lend(librarian.add_patron().card, barcode)
    # As a rewind leaves it; tests/chain has the real thing.
    with closing(sqlite3.connect(database_of(server), isolation_level=None, timeout=60)) as connection:
        connection.execute("UPDATE actions SET upset = 1 WHERE id = (SELECT max(id) FROM actions)")

    page = visit("/system", "manager")
    acknowledged = page.get_by_role("group", name="Acknowledged actions")
    expect(page.get_by_role("group", name="Node")).to_contain_text("anvil")
    expect(acknowledged.get_by_role("img", name="Failed")).to_be_visible()
    expect(page.get_by_text(f"lend {barcode}")).to_be_visible()

    page.get_by_role("button", name="Dealt with").click()
    expect(acknowledged.get_by_role("img", name="Well")).to_be_visible()
    expect(page.get_by_text("To put right")).to_be_hidden()
