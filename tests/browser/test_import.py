from pathlib import Path

from playwright.sync_api import expect

from .inspection import expect_accessible

STOCK_LIST = """Stock list, spring term
Work;Author;Published;Barcode;Item type;Price
<b>Salt & Ember</b>;Núñez, Inés;03/04/2021;IMP-001;BK;12,50
Winter Atlas;Okafor, Chidi;2019;IMP-002;BK;8,00
;Nobody;2020;IMP-003;BK;1,00
"""


def test_a_spreadsheet_is_mapped_checked_imported_and_exported_again(visit, librarian):
    page = visit("/import", "librarian")
    stock_list = {"name": "stock.csv", "mimeType": "text/csv", "buffer": STOCK_LIST.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(stock_list)
    expect(page.get_by_text("Núñez, Inés")).to_be_visible()
    page.get_by_label("Read Work as").select_option(label="Title")
    expect(page.get_by_label("Read Work as")).to_have_value("title")

    page.get_by_role("button", name="Check first").click()
    expect(page.get_by_role("alert")).to_contain_text("03/04/2021")
    expect_accessible(page)
    page.get_by_label("Date order").select_option("dmy")
    page.get_by_role("button", name="Check first").click()
    expect(page.get_by_text("What importing would do")).to_be_visible()
    assert librarian.get("/api/book/list", q="IMP-001") == []

    page.get_by_label("The type “BK” is").select_option("textbook")
    page.get_by_role("button", name="Import the books").click()
    expect(page.get_by_text("The import is done")).to_be_visible()
    expect(page.get_by_role("row", name="5 The title is missing.")).to_be_visible()
    expect_accessible(page)
    (book,) = librarian.get("/api/book/list", q="IMP-001")
    assert (book["title"], book["publish_date"]) == ("<b>Salt & Ember</b>", "2021-04-03")

    page.get_by_role("link", name="Export").click()
    with page.expect_download() as download:
        page.get_by_role("region", name="Books").get_by_role("link", name="CSV").click()
    assert '"IMP-001","textbook"' in Path(download.value.path()).read_text("utf-8-sig")
