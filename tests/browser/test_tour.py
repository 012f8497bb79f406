"""The sandbox's tour, followed to the letter."""

from playwright.sync_api import expect

from .dialogs import confirm
from .inspection import expect_accessible
from .looking import button, row
from .scanning import expect_said, press_enter, region, scan, scan_field


def test_each_step_of_the_tour_works_as_it_is_told(visit):
    page = visit("/")
    tour = region(page, "Tour")

    def begin(choice, title):
        """Gives what the step says to type."""
        with page.expect_event("load"):
            tour.get_by_role("button", name=choice).click()
        expect(tour).to_contain_text(title)
        return tour.locator("kbd").all_inner_texts()

    expect(tour.get_by_role("listitem")).to_have_count(5)
    (typo,) = begin("Find a book", "1 of 5")
    page.get_by_label("Search the catalogue").fill(typo)
    expect_said(page, "1 title")
    page.get_by_role("link", name="Wuthering Heights").click()
    button(page, "Place a hold").click()
    confirm(page, "Place the hold")
    expect(region(page, "Your hold")).to_be_visible()

    codes = begin("Next step", "2 of 5")
    expect(scan_field(page)).to_be_focused()
    scan(page, *codes)
    press_enter(page)
    expect_said(page, "1 copy lent.")

    codes = begin("Next step", "3 of 5")
    with page.expect_response("**/api/demo/clock"):
        button(page, "+1 week").click()
    scan(page, *codes)
    expect_said(page, "Fine $")
    expect(button(page, "Take payment")).to_be_visible()
    page.keyboard.press("F8")
    expect(page.get_by_label("Amount paid")).to_be_focused()
    page.keyboard.press("Enter")
    expect_said(page, "owes nothing")
    expect_accessible(page)

    begin("Next step", "4 of 5")
    kiosk, gate = region(page, "Kiosk"), region(page, "Gate")
    page.get_by_role("button", name="Pick up").first.click()
    button(gate, "Walk through").click()
    expect_said(page, "Alarm at Virtual gate", role="alert")
    for choice in (
        "Tap a card: Library card Anne Shirley",
        "Lay all down",
        "Borrow 1 book",
        "Finish",
        "Take all back",
    ):
        button(kiosk, choice).click()
    button(gate, "Walk through").click()
    expect(gate).to_contain_text("Not a sound")

    (barcode,) = begin("Next step", "5 of 5")
    page.get_by_role("combobox", name="Find a timeline").fill(barcode)
    page.get_by_role("option", name=barcode).click()
    row(page, barcode).filter(has_text="was lent to patron").first.get_by_role(
        "link", name="Transaction"
    ).click()
    page.get_by_role("link", name="See the proof").click()
    expect_said(page, "This is on the ledger")

    button(tour, "End the tour").click()
    expect(tour).to_be_hidden()
    button(page, "Tour").click()
    expect(tour.get_by_role("listitem")).to_have_count(5)
