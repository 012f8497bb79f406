"""The stations' pages and screens. Their programs are the real ones, with simulators on pseudo-terminals."""

import re
import time
from contextlib import contextmanager

from playwright.sync_api import expect

from shelfchain_devices import simulators
from shelfchain_devices.stations.program import pair
from shelfchain_devices.stations.programs import PROGRAMS
from shelfchain_devices.stations.settings import Settings
from tests.support.client import Client
from tests.support.commands import until

from .injected_wallet import InjectedWallet
from .inspection import expect_accessible
from .looking import button, press, row
from .scanning import expect_said, open_desk, region
from .test_wallets import link_and_sign_in_again

VIRTUAL = "/api/demo/virtual"
UPRIGHT = {"width": 1080, "height": 1920}
# A square wave is the siren, and nothing else.
COUNT_SIRENS = """() => {
    const start = OscillatorNode.prototype.start;
    window.sirens = 0;
    OscillatorNode.prototype.start = function (...given) {
        window.sirens += this.type === "square";
        return start.apply(this, given);
    };
}"""


def pick_up(page, pile, book):
    page.get_by_label("Which books").select_option(label=pile)
    page.get_by_label("Find a title").fill(book["barcode"])
    press(page, f"Pick up {book['book']['title']}")


def copies(server, status, tagged=True):
    """One of each title, those that are due soonest first."""
    books = server.stranger.get(f"{VIRTUAL}/books")
    wanted = {book["book_id"]: book for book in books if (book["status"], book["tagged"]) == (status, tagged)}
    return sorted(wanted.values(), key=lambda book: book["due_day"] or "")


def lay(server, on, *items):
    server.stranger.post(f"{VIRTUAL}/lay", on=on, items=items)


def virtual_station(server, kind):
    return next(each for each in server.stranger.post(f"{VIRTUAL}/start")["stations"] if each["kind"] == kind)


def test_three_books_are_tagged_two_borrowed_the_third_alarms_and_one_is_returned(visit, server, admin):
    books = copies(server, "available", tagged=False)[:3]
    first, second, third = (book["book"]["title"] for book in books)
    page = visit("/virtual")
    kiosk, gate, drop, pad = (region(page, name) for name in ("Kiosk", "Gate", "Book drop", "Desk pad"))
    for book in books:
        pick_up(page, "Not tagged yet", book)
    page.evaluate(COUNT_SIRENS)

    staff = visit("/tagging", "manager")
    press(staff, "Use Virtual desk pad")
    for book in books:
        press(pad, f"Lay down {book['book']['title']}")
        expect(staff.get_by_text(book["tag"])).to_be_visible()
        staff.get_by_label("Scan the book's barcode").fill(book["barcode"])
        staff.keyboard.press("Enter")
        expect_said(staff, f"Tagged as {book['barcode']}")
    press(pad, "Take all back")

    press(kiosk, "Borrow")
    press(kiosk, "Tap a card: Another card A bus pass")
    expect(kiosk.get_by_role("alert")).to_be_visible()
    press(kiosk, "Tap a card: Library card Anne Shirley")
    expect(kiosk.get_by_role("timer")).to_have_text(re.compile(r"[34]:\d\d left"))
    press(kiosk, f"Lay down {first}")
    press(kiosk, f"Lay down {second}")
    press(kiosk, "Cancel")
    press(kiosk, "No, carry on")
    press(kiosk, "Borrow 2 books")
    expect(kiosk.get_by_role("heading", name="You have borrowed 2 books")).to_be_visible()
    press(kiosk, "Finish")
    press(kiosk, "Take all back")

    press(page, f"Put {third} back")
    expect(region(page, "Your hands").get_by_role("button")).to_have_count(2)
    press(gate, "Walk through")
    expect(gate).to_contain_text("Not a sound")
    assert page.evaluate("sirens") == 0

    pick_up(page, "On the shelves", books[2])
    press(gate, "Walk through")
    expect(gate).to_contain_text("Alarm!")
    assert page.evaluate("sirens") == 1
    expect(staff.get_by_role("alert").filter(has_text="Alarm at Virtual gate")).to_contain_text(third)
    expect_accessible(staff)
    press(staff, "Manage")
    staff.get_by_role("link", name="Alarms").click()
    expect(staff.get_by_role("listitem").filter(has_text="Virtual gate")).to_contain_text([third])

    press(drop, "Start")
    press(drop, f"Lay down {first}")
    expect(region(page, "Book drop screen")).to_contain_text(re.compile("Returned.*On time.*A••• S•••"))
    statuses = [admin.get("/api/copy/find", item=book["barcode"])["status"] for book in books]
    assert statuses == ["available", "borrowed", "available"]
    assert [row["barcode"] for row in admin.get("/api/station/alarms")] == [books[2]["barcode"]]


@contextmanager
def running(settings, code):
    pair(settings, code)
    program = PROGRAMS[settings.kind](settings).start()
    try:
        yield program
    finally:
        program.stop()


def test_a_manager_pairs_a_drop_whose_screen_explains_each_refusal_until_it_is_revoked(
    visit, server, tmp_path
):
    late, *_, lent = copies(server, "borrowed")
    refusals = {
        "more than one book": [late["tag"], lent["tag"]],
        "not one of the library's books": ["ABCD1234"],
        "not on loan": [copies(server, "available")[0]["tag"]],
        "owes a fine": [late["tag"]],
    }
    page = visit("/stations", "manager")
    press(page, "Add a station")
    page.get_by_label("Name").fill("Porch")
    page.get_by_role("radio", name="Book drop").check()
    press(page, "Save")
    porch = row(page, "Porch")
    press(porch, "Pair a machine")
    press(page, "Get a pairing code")
    code = page.get_by_text("shelfchain-device pair").inner_text().split()[3]

    with simulators.tag_reader_simulator() as reader, simulators.DoorsSimulator(travel=0.05) as doors:
        times = {"open_seconds": 2, "clear_seconds": 0.1, "explain_seconds": 0.2, "scan_seconds": 0.1}
        wiring = {"reader": {"port": reader.port}, "doors": {"port": doors.port, **times}}
        with running(Settings(server=server.url, kind="book_drop", state=tmp_path, **wiring), code) as drop:
            expect_said(page, "The station is online.")
            press(page, "Close")
            screen = visit(f"/drop#{drop.pairing['screen_token']}")
            for sentence, tags in refusals.items():
                until(lambda: drop.is_ready)
                reader.put(*tags)
                press(screen, "Start")
                expect_said(screen, sentence, role="alert")
                until(lambda: drop.phase in ("handing_back", "idle"))
                reader.clear()
            press(screen, "Start")
            expect_said(screen, "No book was found", role="alert")

    expect(porch).to_contain_text("Offline")
    expect_said(screen, "Out of order")
    expect_accessible(screen)
    press(porch, "More for Porch")
    page.get_by_role("menuitem", name="Revoke").click()
    press(page, "Revoke")
    expect(porch).to_contain_text("Revoked")
    expect_said(screen, "This screen is not set up")


def test_a_return_that_the_ledger_refuses_shows_on_staff_pages_until_it_is_resolved(visit, server, admin):
    book = copies(server, "available")[0]
    page = visit("/shelves", "librarian")
    station_id = admin.post("/api/station/create", name="Yard", kind="book_drop")["station_id"]
    code = admin.post(f"/api/station/{station_id}/code")["code"]
    drop = Client(admin.send, server.stranger.post("/api/device/pair", code=code)["token"])
    drop.post("/api/device/report", key="a" * 32, kind="return", at=int(time.time()), items=[book["tag"]])

    banner = page.get_by_role("link", name="needs a decision")
    banner.click()
    expect(page.get_by_role("listitem").filter(has_text="at Yard")).to_contain_text(book["book"]["title"])
    press(page, "Mark as resolved")
    page.get_by_label("What was done").fill("Shelved it")
    press(page, "Save")
    expect(banner).to_be_hidden()
    page.get_by_text("Resolved", exact=True).click()
    expect(page.get_by_text("Resolved by librarian")).to_contain_text("Shelved it")


def test_a_patron_with_a_wallet_signs_a_kiosk_loan_on_their_phone_and_returns_it(visit, server, librarian):
    patron, wallet, book = librarian.add_patron(), InjectedWallet(), copies(server, "available")[-1]
    phone = visit("/", patron, wallets=[wallet], phone=True)
    link_and_sign_in_again(phone)
    expect(phone.get_by_role("heading", name="My loans")).to_be_visible()
    kiosk = visit(virtual_station(server, "kiosk")["screen"], viewport=UPRIGHT)

    server.stranger.post(f"{VIRTUAL}/tap", card=patron.card)
    lay(server, "kiosk", book["tag"], "ABCD1234")
    expect_said(kiosk, "The library does not know this book")
    expect_accessible(kiosk)
    press(kiosk, "Sign with my wallet")
    press(phone, "Sign the loan")
    expect(kiosk.get_by_role("heading", name="You have borrowed 1 book")).to_be_visible()
    assert book["barcode"] in wallet.typed_data[-1]["message"]["summary"]
    press(kiosk, "More time")
    expect(kiosk.get_by_role("timer")).to_have_text(re.compile(r"[34]:\d\d left"))

    for choice in ("Finish", "Return", "Return 1 book"):
        press(kiosk, choice)
    expect(kiosk.get_by_role("listitem")).to_have_text([re.compile("On time.*•••")])
    expect_accessible(kiosk)
    press(kiosk, "Finish")
    lay(server, "kiosk")


def test_a_wand_indexes_a_row_checks_it_and_finds_a_book(visit, server, librarian):
    virtual_station(server, "wand")
    stays, goes, strays = copies(server, "available")[:3]
    page = visit("/shelves", "librarian")
    press(page, "Add a row")
    page.get_by_label("Name").fill("Window")
    press(page, "Save")
    window = row(page, "Window")

    window.get_by_role("link", name="Index").click()
    press(page, "Use Virtual wand")
    lay(server, "wand", stays["tag"], goes["tag"], copies(server, "borrowed")[0]["tag"])
    expect(region(page, "New on this row").get_by_role("link")).to_have_count(2)
    expect(region(page, "Cannot be placed")).to_contain_text("On loan")
    lay(server, "wand")
    press(page, "Finish")
    press(page, "Replace the row's contents")
    expect(window).to_contain_text("2 copies")

    window.get_by_role("link", name="Check").click()
    press(page, "Use Virtual wand")
    lay(server, "wand", stays["tag"], strays["tag"])
    expect_said(page, "Misplaced: 1")
    expect(region(page, "Misplaced")).to_contain_text(f"Belongs on {strays['shelf']}")
    expect_accessible(page)
    expect(region(page, "Missing, or not swept yet").get_by_role("link")).to_have_text(
        [goes["book"]["title"]]
    )
    press(page, "Finish")
    expect(window).to_be_visible()

    phone = visit(f"/titles/{goes['book_id']}", "patron", phone=True)
    expect(phone.get_by_role("row").filter(has_text=goes["barcode"])).to_contain_text("Window")
    press(phone, "Add to my search list")
    phone.get_by_role("link", name="On my search list").click()
    expect(phone.get_by_role("listitem").filter(has_text="Window")).to_be_visible()
    press(phone, "Use Virtual wand")
    lay(server, "wand", goes["tag"])
    expect_said(phone, f"Near you: {goes['book']['title']}", role="alert")


def test_a_pile_on_the_desk_pad_fills_the_basket(visit, server, librarian):
    virtual_station(server, "desk_pad")
    patron, pile = librarian.add_patron(), copies(server, "available")[3:6]
    page = open_desk(visit, address=f"/desk?patron={patron.user_id}")
    page.get_by_role("button", name=re.compile("(Use|Take over) Virtual desk pad")).click()
    expect(page.get_by_text("No copy on the pad")).to_be_visible()

    lay(server, "desk_pad", *(book["tag"] for book in pile))
    page.get_by_role("button", name="Lend 3").click()
    expect_said(page, "3 copies lent.")
    lay(server, "desk_pad")


def test_a_manager_adds_a_sip2_machine_and_gives_it_a_login(visit, admin):
    page = visit("/stations", "manager")
    button(page, "Add a station").click()
    page.get_by_label("Name").fill("Hall sorter")
    page.get_by_label("SIP2 machine").check()
    button(page, "Save").click()
    button(row(page, "Hall sorter"), "Set the login").click()

    dialog = page.get_by_role("dialog", name="Login for Hall sorter")
    assert len(dialog.get_by_role("textbox", name="Password").input_value()) == 16
    dialog.get_by_role("textbox", name="Login").fill("hall sorter")
    button(dialog, "Save").click()
    expect(dialog).to_contain_text("without accents, spaces")
    dialog.get_by_role("textbox", name="Login").fill("hall")
    dialog.get_by_label("Character set").select_option("UTF-8")
    dialog.get_by_label("Patrons must enter their password").check()
    button(dialog, "Save").click()

    expect(row(page, "Hall sorter")).to_contain_text("Login hall")
    (saved,) = (one for one in admin.get("/api/station/list") if one["login"] == "hall")
    assert (saved["status"], saved["character_set"], saved["asks_password"]) == ("offline", "utf-8", True)
