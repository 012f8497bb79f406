"""The dashboards and the reports, on the sandbox's own past."""

import csv
import re
from datetime import date, timedelta

from playwright.sync_api import expect

from .looking import button, fits_the_screen


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=f"Download as CSV: {name}").click()
    return list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))


def test_a_librarian_narrows_the_dashboard_reads_a_chart_as_a_table_and_exports_it(visit, librarian):
    tom = librarian.get("/api/circulation/scan", code="1002")["patron"]["user_id"]
    loan = librarian.get("/api/query/borrow-detail", user_id=tom)[-1]
    first = loan["borrow_date"][:10]
    last = str(date.fromisoformat(first) + timedelta(20))
    days = librarian.get("/api/report/dashboard", first_day=first, last_day=last)["days"]
    page = visit(f"/dashboard?from=2001-01-01&to={last}", librarian, phone=True)
    expect(page.get_by_role("alert")).to_contain_text("at most 1096 days")

    page.get_by_label("From").fill(first)
    loans = page.get_by_role("region", name="Loans and returns")
    expect(loans.get_by_role("application", name="Loans and returns")).to_be_visible()
    assert fits_the_screen(page)
    button(loans, "Table").click()
    expect(loans.locator("tbody td:nth-child(2)")).to_have_text([str(day["loans"]) for day in reversed(days)])
    assert [(row["day"], int(row["returns"])) for row in downloaded(page, "Loans and returns")] == [
        (day["day"], day["returns"]) for day in days
    ]

    page.goto("/reports")
    page.get_by_role("link", name="Borrowers of a title").click()
    page.get_by_role("textbox", name="Title").fill(loan["book_title"])
    page.get_by_role("option", name=loan["book_title"]).first.click()
    expect(page.get_by_role("rowheader", name="tom", exact=True)).to_be_visible()
    assert "tom" in {row["username"] for row in downloaded(page, "Borrowers of a title")}


def test_a_patron_sees_their_own_reading_and_what_is_overdue(visit):
    page = visit("/reading", "tom")
    expect(page.get_by_role("link", name=re.compile(r"Return \d+ overdue book"))).to_be_visible()
    expect(
        page.get_by_role("region", name="What you borrow most").get_by_role("listitem").first
    ).to_be_visible()
