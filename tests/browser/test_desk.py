from datetime import date, timedelta

from playwright.sync_api import expect

from .inspection import expect_accessible
from .looking import button, today
from .scanning import expect_said, loans_of, open_desk, press_enter, region, scan, scan_field, shown

COUNT_NOTES = """window.notes = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { notes.push(this.type); start.call(this, at) }; 0"""
SHOWS_FOCUS = """[document.activeElement, document.activeElement.nextElementSibling]
    .some((one) => one && getComputedStyle(one).outlineStyle !== "none")"""


def due_day(patron):
    return date.fromisoformat(loans_of(patron)[0]["due_day"])


def debt(patron):
    return patron.get(f"/api/patron/{patron.user_id}")["debt"]


def test_a_book_is_found_lent_renewed_returned_late_and_paid_for(visit, librarian):
    patron = librarian.add_patron(real_name="Catherine Morland")
    librarian.add_book("The Mysteries of Udolpho", authors=["Ann Radcliffe"])
    page = visit("/?q=udolpho", "librarian")
    page.get_by_role("link", name="The Mysteries of Udolpho").first.click()
    barcode = page.get_by_text("014321").first.inner_text()
    page.get_by_role("link", name="Circulation").click()
    expect(scan_field(page)).to_be_focused()

    scan(page, patron.card, barcode)
    expect(region(page, "To lend")).to_contain_text("Due ")
    previewed = region(page, "To lend").inner_text()
    assert loans_of(patron) == []
    press_enter(page, times=2)
    expect_said(page, "1 copy lent.")
    assert shown(due_day(patron)) in previewed

    page.keyboard.press("F4")
    scan(page, barcode)
    expect(region(page, "To renew")).to_contain_text("New due date")
    previewed = region(page, "To renew").inner_text()
    press_enter(page, times=2)
    expect_said(page, "1 loan renewed.")
    assert shown(due_day(patron)) in previewed
    assert len(loans_of(patron)[0]["renewals"]) == 1

    # Any week has five open days, at 25 cents each.
    page.get_by_role("button", name="To a date").click()
    page.get_by_label("Move the clock to").fill(str(due_day(patron) + timedelta(days=7)))
    page.keyboard.press("Enter")
    expect(region(page, "Patron")).to_contain_text("$1.25 so far")
    expect(region(page, "Patron")).to_contain_text("Cannot be renewed.")
    expect(region(page, "Patron").get_by_role("button", name="Renew")).to_have_count(0)
    expect(page.get_by_role("dialog")).to_be_hidden()

    page.keyboard.press("F3")
    scan(page, barcode)
    expect_said(page, "Fine $1.25")
    expect(region(page, "Patron")).to_contain_text("Owes $1.25")

    page.keyboard.press("F8")
    expect(page.get_by_label("Amount paid")).to_be_focused()
    page.keyboard.type("0.29\n\n")
    expect_said(page, "paid $0.29 and still owes $0.96")
    assert debt(patron) == 96
    expect(region(page, "Patron")).to_contain_text("Owes $0.96")
    expect(page.get_by_role("dialog")).to_be_hidden()
    page.keyboard.press("F8")
    expect(page.get_by_label("Amount paid")).to_be_focused()
    page.keyboard.press("Enter")
    expect_said(page, "paid $0.96 and owes nothing")
    assert debt(patron) == 0
    expect(scan_field(page)).to_be_focused()


def tab_to(page, target):
    """Forwards, and every stop on the way shows that it has the focus."""
    for _ in range(60):
        page.keyboard.press("Tab")
        assert page.evaluate(SHOWS_FOCUS), page.evaluate("document.activeElement.outerHTML")
        if target.evaluate("(one) => one === document.activeElement"):
            return
    raise AssertionError(f"Tab does not reach {target}.")


def test_keys_alone_reach_the_desk_lend_show_the_receipt_take_back_and_leave(visit, librarian):
    patron, barcode = librarian.add_patron(), librarian.add_copy("Lady Susan")
    page = visit("/rules", "librarian")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    tab_to(page, page.get_by_role("link", name="Circulation"))
    page.keyboard.press("Enter")
    expect(scan_field(page)).to_be_focused()
    scan(page, patron.card, barcode)
    press_enter(page)
    expect_said(page, "1 copy lent.")

    page.keyboard.press("F9")
    expect(page.get_by_role("dialog").locator(":focus")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(scan_field(page)).to_be_focused()

    tab_to(page, button(region(page, "Patron"), "Return"))
    page.keyboard.press("Space")
    expect_said(page, "“Lady Susan”: Returned")
    expect(scan_field(page)).to_be_focused()

    tab_to(page, region(page, "Just now").get_by_role("link", name="Lady Susan").first)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Lady Susan", level=1)).to_be_focused()


def test_a_warning_needs_a_reason_and_a_scan_is_not_taken_for_one(visit, librarian):
    patron = librarian.add_patron()
    _, (first, second) = librarian.add_book(count=2)
    other = librarian.add_copy("Northanger Abbey")
    librarian.lend(patron.card, first)
    wanted = today(librarian) + timedelta(days=49 - today(librarian).weekday())
    page = open_desk(visit)

    scan(page, patron.card, second)
    expect(region(page, "To lend")).to_contain_text("Another copy of this title")
    page.get_by_label("Another due date").fill(str(wanted))
    press_enter(page)
    expect(page.get_by_label("Reason for the override")).to_be_focused()
    scan(page, other)
    expect_said(page, "Northanger Abbey")
    assert len(loans_of(patron)) == 1

    press_enter(page)
    expect(page.get_by_label("Reason for the override")).to_be_focused()
    page.keyboard.type("For a reading group\n")
    expect_said(page, "2 copies lent.")
    expect(region(page, "Just now").get_by_text("by override")).to_have_count(1)
    assert [loan["due_day"] for loan in loans_of(patron)[1:]] == [str(wanted)] * 2


def test_fast_scans_are_all_kept_and_refusals_look_and_sound_different(visit, librarian):
    patron, other = librarian.add_patron(), librarian.add_patron()
    *barcodes, taken = [librarian.add_copy() for _ in range(5)]
    librarian.lend(other.card, taken)
    page = open_desk(visit)
    page.evaluate(COUNT_NOTES)
    page.get_by_role("heading", name="Circulation").click()

    scan(page, barcodes[0], patron.card, "no-such-code", *barcodes[1:], barcodes[0], taken, other.card)
    expect_said(page, "The last patron's basket is not lent yet", role="alert")
    expect(region(page, "To lend").get_by_role("listitem")).to_have_count(5)
    expect(region(page, "Just now")).to_contain_text("“no-such-code” is neither")
    expect_accessible(page)
    done, warned, refused = "sine", "triangle", "sawtooth"
    assert page.evaluate("notes")[::2] == [done, done, refused, done, done, done, warned, refused, refused]

    page.get_by_role("button", name="Lend 4 copies").dblclick()
    expect_said(page, "4 copies lent. One was refused", role="alert")
    assert sorted(loan["barcode"] for loan in loans_of(patron)) == barcodes
    expect(scan_field(page)).to_be_focused()


def test_a_return_is_dated_by_a_patrons_report_or_by_the_day_given(visit, librarian):
    patron = librarian.add_patron()
    reported, dropped = librarian.add_copy("Reported"), librarian.add_copy("Dropped")
    librarian.lend(patron.card, reported, dropped)
    patron.take_back(reported)
    due = due_day(patron)
    librarian.move_clock(f"{due + timedelta(days=7)}T12:00:00Z")
    page = open_desk(visit, address="/desk?mode=return", timezone_id="Pacific/Auckland")

    page.get_by_label("Accept reported returns").check()
    scan(page, reported)
    expect_said(page, "“Reported”: Returned")
    page.get_by_label("Backdate to").fill(str(due))
    scan(page, dropped)
    expect_said(page, "“Dropped”: Returned")
    assert [(loan["status"], loan["fine"]) for loan in loans_of(patron)] == [("returned", 0)] * 2


def test_a_write_whose_reply_is_lost_is_sent_again_and_acts_once(visit, librarian):
    patron, barcode = librarian.add_patron(), librarian.add_copy()
    librarian.lend(patron.card, barcode)
    page = open_desk(visit, address="/desk?mode=renew")

    def lose_reply(route):
        route.fetch()
        route.fulfill(status=408, body="A proxy gave up.")

    page.route("**/api/circulation/renew", lose_reply, times=1)
    scan(page, barcode)
    press_enter(page)
    expect_said(page, "1 loan renewed.")
    assert len(loans_of(patron)[0]["renewals"]) == 1


def test_returns_scanned_while_the_ledger_is_slow_go_together(visit, librarian):
    patron, barcodes = librarian.add_patron(), [librarian.add_copy() for _ in range(3)]
    librarian.lend(patron.card, *barcodes)
    page, held = open_desk(visit, address="/desk?mode=return"), []
    page.route("**/api/circulation/checkin", lambda route: held.append(route), times=1)

    scan(page, barcodes[0])
    expect_said(page, "Waiting for the ledger")
    scan(page, *barcodes[1:], "404404")
    with page.expect_request(lambda request: barcodes[1] in (request.post_data or "")) as together:
        held[0].continue_()
    assert together.value.post_data_json["items"] == barcodes[1:]
    expect_said(page, "404404", role="alert")
    expect(region(page, "Just now").get_by_text("Returned.")).to_have_count(3)
