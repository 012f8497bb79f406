import io

import pypdfium2
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from shelfchain.catalogue.lookup import ADDRESS_VARIABLE
from tests.support.commands import Server
from tests.support.open_library import ISBN, stand_in

from .looking import press


def downloaded_barcodes(page, button):
    with page.expect_download() as started:
        press(page, button)
    pages = pypdfium2.PdfDocument(started.value.path().read_bytes())
    codes = [code.text for each in pages for code in zxingcpp.read_barcodes(each.render(4).to_pil())]
    return started.value.suggested_filename, codes


def test_a_visitor_on_a_phone_narrows_a_mistyped_search_and_sees_a_copy_go_out(visit, librarian):
    _, (barcode,) = librarian.add_book("Lighthouses", category=["Coasts"], language="eng")
    librarian.add_book("Lighthouses de Bretagne", category=["Coasts"], language="fre")
    page = visit("/", phone=True)
    page.get_by_label("Search the catalogue").fill("ligthouses")
    expect(page.get_by_text("2 titles", exact=True)).to_be_visible()
    press(page, "Filters")
    page.get_by_role("button", name="English").click()
    page.reload()
    expect(page.get_by_text("1 title", exact=True)).to_be_visible()

    page.get_by_role("link", name="Lighthouses").click()
    row = page.get_by_role("row").filter(has_text=barcode)
    expect(row).to_contain_text("Available")
    librarian.lend(librarian.add_patron().card, barcode)
    expect(row).to_contain_text("Due")


def test_a_librarian_catalogues_a_book_prints_its_labels_and_tags_a_copy(visit, librarian):
    librarian.add_book("An earlier printing", isbn="9780306406157")
    cover = io.BytesIO()
    Image.new("RGB", (200, 300), "teal").save(cover, "PNG")
    page = visit("/titles/new", "librarian")
    page.get_by_label("ISBN").fill("0-306-40615-2")
    expect(page.get_by_role("alert")).to_contain_text("An earlier printing")
    page.get_by_role("textbox", name="Title", exact=True).fill("Đất rừng phương Nam")
    page.get_by_role("textbox", name="Authors").fill("Giỏi, Đoàn")
    page.get_by_role("textbox", name="Category").fill("adven")
    page.get_by_role("option", name="Fiction › Adventure").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "cover.png", "mimeType": "image/png", "buffer": cover.getvalue()}
    )
    expect(page.get_by_role("button", name="Remove the cover")).to_be_visible()
    press(page, "Add the title")

    page.get_by_label("How many").fill("2")
    page.get_by_label("Price", exact=True).fill("12.50")
    page.get_by_label("Lendable at once").uncheck()
    press(page, "Add 2 copies")
    page.get_by_role("link", name="Print labels").click()
    name, barcodes = downloaded_barcodes(page, "Download 2 labels")
    assert name == "9780306406157_general_12.50-USD.pdf"
    (book,) = librarian.get("/api/book/list", q=barcodes[1])
    assert (book["authors"], book["category_name"]) == (["Giỏi, Đoàn"], "Adventure")
    assert book["cover_url"]
    press(page, "Start again")
    (batch,) = librarian.get("/api/label/batches", first_day=librarian.get("/api/library")["today"])
    press(page, f"Choose {batch['count']} copies")
    expect(page.get_by_role("button", name=f"Download {batch['count']} labels")).to_be_enabled()

    page.get_by_role("link", name="Find a copy").click()
    page.get_by_label("Scan or type a barcode or tag").fill(barcodes[0])
    page.keyboard.press("Enter")
    press(page, "Give a tag")
    page.get_by_label("RFID tag").fill("E2 00 77 01")
    press(page, "Save")
    expect(page.get_by_role("article").filter(has_text="Tagged")).to_be_visible()
    assert librarian.get("/api/copy/find", item="e2007701")["status"] == "available"


def test_a_manager_mends_a_title_on_loan_with_a_reason_and_later_removes_it(visit, librarian):
    book_id, (barcode,) = librarian.add_book("Midlemarch", category=["Fiction"], pages=880)
    librarian.lend(librarian.add_patron().card, barcode)
    page = visit(f"/titles/{book_id}/edit", "manager")
    page.get_by_role("textbox", name="Title", exact=True).fill("Middlemarch, abridged")
    press(page, "Save")
    expect(page.get_by_text("only a manager, with a reason")).to_be_visible()
    page.get_by_label("Reason for the change").fill("Misspelt")
    press(page, "Save")
    expect(page.get_by_role("heading", name="Middlemarch, abridged")).to_be_visible()

    librarian.take_back(barcode)
    page.get_by_role("link", name="Edit the record").click()
    press(page, "Remove this title")
    press(page, "Remove")
    expect(page.get_by_text("This title has been removed")).to_be_visible()
    expect(page.get_by_role("article").nth(1)).to_contain_text("Reason: Misspelt")
    expect(page.get_by_role("article").nth(1)).to_contain_text("880")
    expect(page.get_by_role("article").nth(2)).to_contain_text("Midlemarch")


def test_a_manager_nests_a_category_opens_a_branch_and_prints_a_classs_cards(visit, librarian):
    pupil = librarian.add_patron(real_name="Лена Орлова", department="Class 7b", card="70000001")
    page = visit("/headings", "manager")
    press(page, "Add a category")
    page.get_by_role("textbox", name="Name", exact=True).fill("Astronomy")
    page.get_by_role("textbox", name="Inside").fill("non-fic")
    page.get_by_role("option", name="Non-fiction › Science").click()
    page.get_by_role("textbox", name="Turkish").fill("Gökbilim")
    press(page, "Save")
    expect(page.get_by_role("link", name="Astronomy")).to_be_visible()
    (added,) = librarian.get("/api/category/list", name="astronomy")
    assert added["path"] == ["Non-fiction", "Science", "Astronomy"]
    assert added["translations"] == {"tr": "Gökbilim"}
    press(page, "Delete Astronomy")
    press(page, "Delete")
    expect(page.get_by_role("link", name="Astronomy")).to_be_hidden()

    press(page, "Manage")
    page.get_by_role("link", name="Branches").click()
    press(page, "Add a branch")
    page.get_by_label("Name").fill("Junior school")
    press(page, "Save")
    expect(page.get_by_role("link", name="Junior school")).to_be_visible()

    press(page, "Cataloguing")
    page.get_by_role("link", name="Labels").click()
    page.get_by_label("Name, department or card number").fill("7B")
    press(page, "Choose this one")
    assert downloaded_barcodes(page, "Download 1 card") == ("cards.pdf", [pupil.card])


def test_a_scanned_isbn_fills_in_the_form_once_a_manager_allows_it(visit, new_folder):
    with stand_in() as open_library:
        env = {ADDRESS_VARIABLE: open_library.url}
        with Server("demo", "--data", new_folder(empty=False).path, "--no-browser", env=env) as server:
            page = visit("/titles/new", "manager", on=server)
            page.get_by_role("switch", name="Let staff fill in records").click()
            expect(page.get_by_role("button", name="Fill in from Open Library")).to_be_visible()
            page.get_by_label("Pages").fill("400")
            page.get_by_role("textbox", name="ISBN").fill(ISBN)
            page.keyboard.press("Enter")
            expect(page.get_by_label("Dewey number")).to_have_value("823.7")
            expect(page.get_by_label("Pages")).to_have_value("400")
            page.close()
