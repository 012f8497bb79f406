import re
from datetime import date, timedelta

import pypdfium2
import pytest
from eth_account import Account
from playwright.sync_api import expect

from tests.support.qr_codes import qr_texts

from .dialogs import confirm
from .injected_wallet import InjectedWallet, call_node
from .inspection import expect_accessible
from .looking import balance_of, button, fits_the_screen, move_to, open_tab, row
from .scanning import expect_said, loans_of, open_desk, press_enter, region, scan

POINTS_PER_MM = 72 / 25.4


def fine(librarian, patron):
    """Five open days late, which costs $1.25."""
    barcode = librarian.add_copy("Wives and Daughters")
    (lent,) = librarian.lend(patron.card, barcode)
    move_to(librarian, date.fromisoformat(lent["due_day"]) + timedelta(days=7))
    librarian.take_back(barcode)


def statement_of(patron):
    entries = patron.get(f"/api/fine/statement/{patron.user_id}")
    return [(entry["kind"], entry["amount"]) for entry in reversed(entries)]


def printed_widths(page):
    """In millimetres, one for each page."""
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+)", page.pdf(prefer_css_page_size=True))
    return [round(float(width) / POINTS_PER_MM) for width in boxes]


def test_a_book_is_lost_billed_part_paid_found_and_credited(visit, librarian):
    patron = librarian.add_patron(real_name="Maggie Tulliver")
    barcode = librarian.add_copy("The History of the Devil", price=1800)
    librarian.lend(patron.card, barcode)
    own = visit("/loans", patron, phone=True)

    def report():
        button(own, "Lost it?").click()
        expect(own.get_by_role("row", name="Total")).to_contain_text("$18.00")
        confirm(own, "I have lost it")

    report()
    button(own, "Take back the report").dblclick()
    expect_said(own, "The report is taken back.", role="alert")
    assert loans_of(patron)[0]["loss"] is None
    report()

    staff = visit("/desk/losses?view=reports", "librarian")
    button(row(staff, "Maggie Tulliver"), "Confirm the loss").click()
    confirm(staff, "Bill the patron")
    expect_said(own, "You owe $18.00")

    open_tab(staff, re.compile("^Lost"))
    staff.get_by_role("link", name="Maggie Tulliver").click()
    button(staff, "Take payment").click()
    expect(button(staff, "Waive")).to_have_count(0)
    staff.get_by_label("Amount paid").fill("18.01")
    expect(button(staff, "Record payment")).to_be_disabled()
    staff.get_by_label("Amount paid").fill("5")
    confirm(staff, "Record payment")
    own.get_by_role("link", name="See why, and how to pay").click()
    expect(region(own, "Balance")).to_contain_text("Owed$13.00")

    staff.get_by_role("link", name="Circulation").click()
    button(staff, re.compile("^Return")).click()
    scan(staff, barcode)
    expect_said(staff, "Found. $18.00 of the lost-book fee is credited. Put it back on the shelf.")
    expect(region(own, "Balance")).to_contain_text("Owed$0.00Credit$5.00")
    assert fits_the_screen(own)

    region(staff, "Patron").get_by_role("link", name="Maggie Tulliver").click()
    open_tab(staff, "Balance")
    button(staff, "Refund credit").click()
    confirm(staff, "Record refund")
    expect(region(own, "Statement").get_by_role("listitem")).to_have_count(4)
    assert statement_of(patron) == [("lost_fee", 1800), ("payment", 500), ("found", 1800), ("refund", 500)]


def test_a_card_holder_links_a_wallet_and_pays_a_fine_in_coin_which_is_then_withdrawn(
    visit, server, librarian, admin
):
    patron, wallet = librarian.add_patron(), InjectedWallet()
    fine(librarian, patron)
    held = int(admin.get("/api/fine/takings")["coin"])
    page = visit("/balance", patron, wallets=[wallet], phone=True)
    page.get_by_role("link", name="Link a wallet to pay").click()
    page.get_by_label("Your password").fill("long enough")
    button(page, "Link my wallet").click()
    expect(page.get_by_text("Your wallet signs your actions")).to_be_visible()
    page.go_back()

    button(page, "Pay by wallet").click()
    expect_said(page, "Your wallet has too little coin.")
    expect(button(page, "Pay now")).to_be_disabled()
    button(page, "Get sandbox coin").click()
    expect_said(page, "will send 0.000125 coin")
    wallet.rejects = True
    button(page, "Pay now").click()
    expect_said(page, "so nothing was done", role="alert")
    wallet.rejects = False
    confirm(page, "Pay now")
    expect_said(page, "You paid $1.25.", role="alert")
    expect(region(page, "Balance")).to_contain_text("Owed$0.00")
    expect(row(page, "Payment in coin")).to_have_count(1)
    assert len(wallet.transactions) == 1

    recipient = Account.create().address
    page = visit("/takings", admin)
    button(page, "Withdraw").click()
    page.get_by_label("Send to").fill(recipient[:-1])
    expect(button(page, "Send the coin")).to_be_disabled()
    page.get_by_label("Send to").fill(recipient)
    confirm(page, "Send the coin")
    expect(page.get_by_text("There is nothing to withdraw.")).to_be_visible()
    assert (
        int(call_node(f"{server.url}/rpc", "eth_getBalance", recipient, "latest"), 16) == held + 125 * 10**12
    )


def test_a_patron_spends_a_point_and_a_manager_waives_the_rest_with_a_reason(visit, librarian):
    patron, barcode = librarian.add_patron(), librarian.add_copy()
    move_to(librarian, librarian.lend(patron.card, barcode)[0]["due_day"])
    librarian.take_back(barcode)
    fine(librarian, patron)
    own = visit("/balance", patron, phone=True)
    button(own, "Spend points").click()
    confirm(own, "Spend 1 point")
    expect(region(own, "Balance")).to_contain_text("Owed$1.20")
    expect(button(own, "Spend points")).to_have_count(0)

    page = visit(f"/patrons/{patron.user_id}?tab=balance", "manager")
    button(page, "Waive").click()
    expect(button(page, "Record waiver")).to_be_disabled()
    page.get_by_label("Reason").fill("In hospital")
    confirm(page, "Record waiver")
    expect(row(page, "Waived")).to_contain_text("In hospital")
    expect(row(own, "Waived")).not_to_contain_text("In hospital")
    assert statement_of(patron) == [("fine", 125), ("points", 5), ("waiver", 120)]
    assert balance_of(patron)["points"] == 0


def test_a_slow_second_click_does_not_fall_on_the_row_that_moved_up(visit, librarian):
    patron = librarian.add_patron()
    for lent in librarian.lend(patron.card, librarian.add_copy("Upper"), librarian.add_copy("Lower")):
        patron.put(f"/api/loss/report/{lent['borrow_id']}")
    page = visit("/desk/losses?view=reports", "librarian")
    button(row(page, "Upper"), "Take back the report").click()
    expect(row(page, "Upper")).to_have_count(0)

    button(row(page, "Lower"), "Take back the report").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    button(row(page, "Lower"), "Found it").click()
    expect_said(page, "The loan will end with no fine.")
    assert [bool(loan["loss"]) for loan in loans_of(patron)] == [False, True]
    confirm(page, "Check in")
    assert loans_of(patron)[1]["status"] == "returned"


@pytest.mark.parametrize(("paper", "width"), [("80 mm", 80), ("A4", 210)])
def test_one_receipt_has_a_visits_return_and_loan_and_is_all_that_prints(visit, librarian, paper, width):
    patron = librarian.add_patron(real_name="Molly Gibson")
    returned, lent = librarian.add_copy("Ruth"), librarian.add_copy("Sylvia's Lovers")
    librarian.lend(patron.card, returned)
    page = open_desk(visit, address="/desk?mode=return")
    scan(page, returned)
    page.keyboard.press("F2")
    scan(page, patron.card, lent)
    press_enter(page)
    expect_said(page, "1 copy lent.")

    button(page, "Receipt").click()
    page.get_by_text(paper, exact=True).click()
    expect(page.get_by_role("dialog").get_by_role("img", name="QR code")).to_have_count(2)
    expect_accessible(page)
    assert printed_widths(page) == [width]
    (sheet,) = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    links = qr_texts(sheet.render(scale=5).to_pil())
    hashes = {loan[key] for loan in loans_of(patron) for key in ("tx_hash", "return_tx_hash")}
    assert len({re.search(r"/proof/(\w+)\?block=0x", link)[1] for link in links} & hashes) == 2
    page.emulate_media(media="print")
    printed = page.locator("body").inner_text()
    assert re.search(r"Molly Gibson.*Sylvia's Lovers.*Due .*RETURNED.*Ruth", printed, re.DOTALL)
    assert "Circulation" not in printed
