"""Titles and copies through the API. Their rules are tested on the contracts."""

import io
from typing import get_args

import pytest
from PIL import Image

from shelfchain.catalogue.records import TitleStatus
from shelfchain.chain import abi
from tests.support.client import Refused


@pytest.fixture
def desk(shared_sandbox):
    return shared_sandbox.librarian


def test_a_title_and_its_headings_keep_every_field(desk):
    described = {
        "author": {"name": "Mary Shelley", "country": "England"},
        "publisher": {"name": "Lackington", "address": "Finsbury Square", "contact": "orders@example.org"},
        "category": {"category_name": "Gothic", "description": "Dark tales", "colour": "#3b6ea5"},
    }
    numbers = {}
    for kind, fields in described.items():
        numbers |= desk.post(f"/api/{kind}/create", **fields)
        assert any(row.items() >= fields.items() for row in desk.get(f"/api/{kind}/list"))
    fields = {
        "title": "Frankenstein",
        "subtitle": "The modern Prometheus",
        "edition": "Third",
        "isbn": "9780141439471",
        "authors": ["Mary Shelley", "Percy Shelley"],
        "category_id": numbers["category_id"],
        "genres": ["Horror", "Science fiction"],
        "publisher_id": numbers["publisher_id"],
        "publish_date": "1831-10-31",
        "language": "English",
        "pages": 280,
        "description": "A student makes a creature.",
        "call_number": "FIC SHE",
        "status": "library_use_only",
    }
    book = desk.get(f"/api/book/{desk.post('/api/book/create', **fields)['book_id']}")
    assert {name: book[name] for name in fields} == fields


def test_the_call_number_defaults_to_dewey_author_and_year(desk):
    book_id, _ = desk.add_book(authors=["Paul Johnson"], dewey="100", publish_date="2007-02")
    book = desk.get(f"/api/book/{book_id}")
    assert (book["call_number"], book["own_call_number"]) == ("100 JOH 2007", None)


@pytest.mark.parametrize("day", ["2023-02-31", "2023-02-29", "2023-04-31", "2023-13"])
def test_an_impossible_date_is_refused(desk, day):
    with pytest.raises(Refused, match="publish_date"):
        desk.add_book(publish_date=day)


def test_an_isbn_in_its_other_form_is_a_duplicate_and_a_bad_one_is_kept(desk):
    book_id, _ = desk.add_book("First", isbn="0-306-40615-2")
    check = desk.get("/api/lookup/isbn", isbn="978 0306406157")
    assert (check["valid"], [same["book_id"] for same in check["titles"]]) == (True, [book_id])
    assert desk.post("/api/book/create", title="Second", isbn="9780306406157")["warnings"] == [
        "“First” has the same ISBN."
    ]
    bad = desk.post("/api/book/create", title="Third", isbn="0-306-40615-3")
    assert "kept as typed" in bad["warnings"][0]
    assert desk.get(f"/api/book/{bad['book_id']}")["isbn"] == "0-306-40615-3"


def test_a_979_isbn_is_not_taken_for_the_ten_digits_that_follow_its_prefix(desk):
    book_id, _ = desk.add_book(isbn="979-10-90636-07-1")
    assert desk.post("/api/book/create", title="Another", isbn="1-09-063607-5")["warnings"] == []
    assert [book["book_id"] for book in desk.get("/api/book/list", isbn="9791090636071")] == [book_id]


def test_copies_are_made_from_one_to_five_thousand_at_once(desk):
    assert len(set(desk.add_book(count=251)[1])) == 251
    for count, limit in ((0, "at least 1"), (5001, "at most 5,000")):
        with pytest.raises(Refused, match=limit):
            desk.add_book(count=count)


def test_a_barcode_that_arrives_is_kept_without_its_spaces_unless_it_is_a_card(desk):
    book_id, _ = desk.add_book()
    assert desk.post("/api/copy/create", book_id=book_id, barcode=" 0042 ")["barcodes"] == ["0042"]
    with pytest.raises(Refused, match="barcode_is_card"):
        desk.post("/api/copy/create", book_id=book_id, barcode=desk.add_patron().card)
    with pytest.raises(Refused, match="card_is_barcode"):
        desk.add_patron(card="0042")


def test_versions_keep_the_managers_reason_and_outlive_the_title(shared_sandbox, desk):
    book_id, (barcode,) = desk.add_book("Waldon")
    desk.lend(desk.add_patron().card, barcode)
    with pytest.raises(Refused, match="title_on_loan"):
        desk.put(f"/api/book/update/{book_id}", title="Walden")
    shared_sandbox.manager.put(f"/api/book/update/{book_id}", title="Walden", reason="Misspelt")
    desk.take_back(barcode)
    desk.delete(f"/api/book/delete/{book_id}")

    removed, revised, added = desk.get(f"/api/book/versions/{book_id}")
    assert (removed["status"], revised["reason"]) == ("removed", "Misspelt")
    assert (revised["record"]["title"], added["record"]["title"]) == ("Walden", "Waldon")
    assert desk.get("/api/book/list", q="walden") == desk.get("/api/book/list", q=barcode) == []


def test_a_copys_history_tells_staff_alone_its_whole_life(shared_sandbox, desk):
    book_id = desk.post("/api/book/create", title="Kim")["book_id"]
    made = desk.post("/api/copy/create", book_id=book_id, price=500, price_note="gift")
    (barcode,), (copy_id,) = made["barcodes"], made["copy_ids"]
    assert desk.get("/api/copy/find", item=barcode)["status"] == "in_process"
    desk.post("/api/copy/status", barcodes=[barcode], status="available")
    desk.put(f"/api/copy/update/{copy_id}", copy_type="textbook")
    desk.lend(desk.add_patron(real_name="Kimball O'Hara").card, barcode)

    copy = desk.get("/api/copy/find", item=barcode)
    assert (copy["copy_type"], copy["price"], copy["price_note"]) == ("textbook", 500, "gift")
    history = desk.get(f"/api/copy/history/{copy_id}")
    assert [each["event"] for each in history] == ["Lent", "CopyUpdated", "CopyStatusSet", "CopyAdded"]
    assert (history[0]["patron_name"], history[0]["due_day"]) == ("Kimball O'Hara", copy["due_day"])
    with pytest.raises(Refused, match="not_allowed"):
        shared_sandbox.auditor.get(f"/api/copy/history/{copy_id}")


def test_no_status_changes_when_one_of_the_copies_is_on_loan(desk):
    _, barcodes = desk.add_book(count=2)
    desk.lend(desk.add_patron().card, barcodes[1])
    with pytest.raises(Refused, match="copy_on_loan"):
        desk.post("/api/copy/status", barcodes=barcodes, status="discarded")
    assert desk.get("/api/copy/find", item=barcodes[0])["status"] == "available"


def picture(size, kind="PNG", mode="RGBA", **options):
    file = io.BytesIO()
    Image.new(mode, size).save(file, kind, **options)
    return file.getvalue()


def test_a_cover_is_turned_upright_scaled_and_stripped(shared_sandbox, desk):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "A photographer"})
    stored = desk.request("POST", "/api/cover", content=picture((3000, 2000), "JPEG", "RGB", exif=exif)).data
    book_id, _ = desk.add_book(cover=stored["cover"])
    desk.put(f"/api/book/update/{book_id}", pages=3)

    reply = shared_sandbox.stranger.request("GET", desk.get(f"/api/book/{book_id}")["cover_url"])
    assert reply.headers["Content-Type"] == "image/jpeg"
    assert "immutable" in reply.headers["Cache-Control"]
    assert Image.open(io.BytesIO(reply.content)).size == (800, 1200)
    assert b"photographer" not in reply.content
    with pytest.raises(Refused, match="unknown_cover"):
        desk.add_book(cover="0" * 64)


@pytest.mark.parametrize(
    ("make", "error"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "bad_cover"),
        (lambda: picture((500, 500))[:200], "bad_cover"),
        (lambda: picture((8000, 8000), mode="1"), "cover_too_large"),
        (lambda: bytes(11 << 20), "too_large"),
    ],
)
def test_a_file_that_is_no_usable_image_is_refused(desk, make, error):
    assert desk.request("POST", "/api/cover", content=make()).body["error"] == error


@pytest.mark.parametrize("status", get_args(TitleStatus))
def test_copies_are_shown_counted_and_found_with_the_status_that_the_contracts_give(shared_sandbox, status):
    desk, ledger = shared_sandbox.librarian, shared_sandbox.library.ledger
    book_id, barcodes = desk.add_book(f"Shown {status}", count=3, isbn=status)
    desk.post("/api/copy/status", barcodes=barcodes[:1], status="library_use_only")
    desk.post("/api/copy/status", barcodes=barcodes[1:2], status="discarded")
    desk.put(f"/api/book/update/{book_id}", status=status)
    book = desk.get(f"/api/book/{book_id}")
    true = [
        abi.COPY_STATUS.one(ledger.view("get_copy", copy_id=one["copy_id"])["status"])
        for one in book["copies"]
    ]
    assert [one["status"] for one in book["copies"]] == true
    assert (book["total_stock"], book["available_stock"]) == (
        3 - true.count("discarded"),
        true.count("available"),
    )
    assert len(desk.get("/api/book/list", isbn=status, available=True)) == true.count("available")
