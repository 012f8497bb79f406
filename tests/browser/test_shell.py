import re
from datetime import date, datetime, timedelta

import pytest
from playwright.sync_api import expect

from .looking import button, fits_the_screen
from .scanning import loans_of, shown

TURKISH_MONTHS = ["Oca", "Şub", "Mar", "Nis", "May", "Haz", "Tem", "Ağu", "Eyl", "Eki", "Kas", "Ara"]


def test_signing_in_with_a_password_leads_to_the_page_asked_for_and_signing_out_leaves_it(visit):
    page = visit("/account/wallet")
    page.get_by_label("Username").fill("patron")
    page.get_by_label("Password", exact=True).fill("wrong password")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("password")

    page.get_by_label("Password", exact=True).fill("sandbox-patron")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Use my wallet")).to_be_visible()

    page.get_by_role("button", name="Account of Anne Shirley").click()
    page.get_by_role("menuitem", name="Sign out").click()
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()


def test_a_page_for_another_role_or_an_unknown_address_says_so(visit):
    page = visit("/account/wallet", "auditor")
    expect(page.get_by_text("This page is not for your role")).to_be_visible()
    page.goto("/no/such/page")
    expect(page.get_by_text("There is no such page")).to_be_visible()


def test_the_first_link_skips_the_navigation_whose_groups_unfold_one_at_a_time(visit):
    page = visit("/branches", "admin")
    expect(page.get_by_role("link", name="Branches")).to_have_attribute("aria-current", "page")
    expect(button(page, "Add a branch")).to_be_visible()
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    expect(button(page, "Add a branch")).to_be_focused()

    button(page, "Cataloguing").click()
    expect(page.get_by_role("link", name="Branches")).to_be_hidden()
    page.get_by_role("link", name="Export").click()
    expect(page.get_by_role("heading", name="Export")).to_be_focused()


def test_a_changed_password_works_and_signs_the_other_browser_out(visit, librarian):
    patron = librarian.add_patron(username="pip")
    elsewhere = visit("/loans", librarian.sign_in("pip", "long enough"))
    expect(elsewhere.get_by_text("You have nothing on loan")).to_be_visible()
    page = visit("/account/password", patron)
    page.get_by_label("Current password").fill("long enough")
    page.get_by_label("New password", exact=True).fill("great expectations")
    page.get_by_label("New password again").fill("great expectations")
    page.keyboard.press("Enter")

    expect(elsewhere.get_by_role("heading", name="Sign in")).to_be_visible()
    assert librarian.sign_in("pip", "great expectations").user_id == patron.user_id


def test_a_newcomer_lends_a_book_by_clicking_and_is_not_sent_to_another_site(visit):
    page = visit("/sign-in?next=//localhost/elsewhere")
    page.get_by_role("button", name="Librarian").click()
    samples = page.get_by_role("region", name="No scanner?")
    samples.get_by_role("button", name="Anne Shirley").click()
    samples.get_by_title(re.compile("^014321")).first.click()
    expect(page.get_by_role("region", name="To lend")).to_contain_text("Due ")


def test_pages_follow_the_librarys_trouble_currency_and_time_zone(visit, server):
    changes = {
        "trouble": "The disk is full.",
        "currency": "WEI",
        "decimal_places": 0,
        "timezone": "Pacific/Kiritimati",
    }
    library = server.stranger.get("/api/library") | changes
    jane = server.stranger.sign_in("jane")
    page = visit("/", jane)
    page.route("**/api/library", lambda route: route.fulfill(json={"code": 0, "data": library}))
    page.goto("/loans?view=past")

    expect(page.get_by_role("alert")).to_contain_text("The disk is full.")
    expect(
        page.get_by_text(f"You owe WEI {jane.get(f'/api/patron/{jane.user_id}')['debt']:,}")
    ).to_be_visible()
    returned = datetime.fromisoformat(loans_of(jane, open=False)[0]["return_date"])
    expect(page.get_by_text(f"Returned {shown(returned + timedelta(hours=14))}")).to_be_visible()


@pytest.mark.parametrize(
    ("locale", "sandbox"), [("en-US", "Sandbox"), ("tr-TR", "Deneme ortamı"), ("vi-VN", "Bản dùng thử")]
)
def test_the_catalogues_first_load_stays_under_250_kb_of_script(visit, locale, sandbox):
    page = visit("/?q=emma", locale=locale)
    expect(page.get_by_role("link", name="Emma").first).to_be_visible()
    expect(page.get_by_role("region", name=sandbox)).to_be_visible()
    loaded = page.evaluate("performance.getEntriesByType('resource').map((one) => one.toJSON())")
    sizes = [one["encodedBodySize"] for one in loaded if one["name"].endswith(".js")]
    assert 0 < sum(sizes) < 250_000


def test_switching_language_changes_text_dates_and_money_without_a_reload(visit, librarian):
    patron = librarian.add_patron()
    librarian.lend(patron.card, librarian.add_copy("Çalıkuşu"))
    due = date.fromisoformat(loans_of(patron)[0]["due_day"])
    page = visit("/loans", patron, phone=True)
    expect(page.get_by_role("listitem")).to_contain_text(shown(due))
    button(page, "Lost it?").click()
    expect(page.get_by_role("dialog")).to_contain_text("$0.00")
    button(page, "Cancel").click()
    page.evaluate("window.isSamePage = true")

    button(page, "Language").click()
    with (
        page.expect_request("**/api/borrow/user/**") as reread,
        page.expect_response("**/api/account/profile"),
    ):
        button(page, "Türkçe").click()
    expect(page.get_by_role("heading", name="Ödünçlerim")).to_be_visible()
    expect(page.get_by_role("listitem")).to_contain_text(
        f"{due.day} {TURKISH_MONTHS[due.month - 1]} {due.year}"
    )
    button(page, "Kayıp mı?").click()
    expect(page.get_by_role("dialog")).to_contain_text("$0,00")
    assert reread.value.headers["accept-language"] == "tr"
    assert page.evaluate("[window.isSamePage, document.documentElement.lang]") == [True, "tr"]
    assert fits_the_screen(page)

    # The account has it now, so it follows them to another browser.
    expect(visit("/loans", patron).get_by_role("heading", name="Ödünçlerim")).to_be_visible()
