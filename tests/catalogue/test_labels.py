"""Labels as a scanner sees them: each PDF is rendered, and its barcodes are decoded."""

from datetime import date, timedelta
from urllib.parse import urlencode

import pypdfium2
import pytest
import zxingcpp

from shelfchain.labels import lettering
from shelfchain.labels.batches import in_batches
from tests.support.client import Refused


@pytest.fixture
def desk(shared_sandbox):
    return shared_sandbox.librarian


def printed(desk, what="copies", **query):
    reply = desk.request("GET", f"/api/label/{what}?{urlencode(query)}")
    if reply.status != 200:
        raise Refused(reply.status, reply.body)
    return reply, pypdfium2.PdfDocument(reply.content)


def scan(page, dpi=300):
    # Left to guess, the decoder takes some six-character codes for Italian pharmacy numbers.
    formats = [zxingcpp.BarcodeFormat.Code39Std, zxingcpp.BarcodeFormat.Code128]
    return zxingcpp.read_barcodes(page.render(dpi / 72, grayscale=True).to_pil(), formats)


def brought_in(desk, barcode):
    book_id = desk.post("/api/book/create", title="Brought in")["book_id"]
    return desk.post("/api/copy/create", book_id=book_id, barcode=barcode)["copy_ids"][0]


@pytest.mark.parametrize("dpi", [203, 300])
def test_new_copies_get_code_39_labels_named_by_isbn_type_and_price(desk, dpi):
    book_id, barcodes = desk.add_book(count=3, price=1250, isbn="0306406152")
    reply, pdf = printed(desk, book_id=book_id)
    assert "9780306406157_general_12.50-USD.pdf" in reply.headers["Content-Disposition"]
    assert {page.get_size() for page in pdf} == {(162, 72)}
    codes = [code for page in pdf for code in scan(page, dpi)]
    assert [code.text for code in codes] == barcodes
    assert {code.format for code in codes} == {zxingcpp.BarcodeFormat.Code39}


@pytest.mark.parametrize(("paper", "per_sheet"), [("a4", 24), ("letter", 30)])
def test_a_part_used_sheet_is_filled_from_the_start_position(desk, paper, per_sheet):
    book_id, barcodes = desk.add_book(count=6)
    _, pdf = printed(desk, book_id=book_id, paper=paper, start=per_sheet - 1)
    assert [sorted(code.text for code in scan(page)) for page in pdf] == [barcodes[:2], barcodes[2:]]
    with pytest.raises(Refused, match="bad_start"):
        printed(desk, book_id=book_id, paper=paper, start=per_sheet + 1)


def test_the_copies_with_new_barcodes_are_found_by_the_day_they_were_added(sandbox):
    desk = sandbox.librarian
    desk.add_book(count=2)
    today = date.fromisoformat(desk.get("/api/library")["today"]) + timedelta(days=1)
    desk.move_clock(f"{today}T12:00:00Z")
    _, earlier = desk.add_book(count=2)
    brought_in(desk, "HAS A LABEL")
    _, (discarded, later) = desk.add_book(count=2)
    desk.post("/api/copy/status", barcodes=[discarded], status="discarded")
    (batch,) = desk.get("/api/label/batches", first_day=today)
    _, pdf = printed(desk, copy_ids=batch["copy_ids"])
    assert [code.text for page in pdf for code in scan(page)] == [*earlier, later]
    assert batch["count"] == 3
    assert desk.get("/api/label/batches", first_day="2148-01-01") == []


def test_many_or_scattered_copies_come_in_batches_that_can_each_be_printed():
    assert [batch.copy_ids for batch in in_batches(range(1, 10_002))] == ["1-5000", "5001-10000", "10001"]
    longest = [10**8 + 3 * pair + second for pair in range(200) for second in (0, 1)]
    assert [batch.count for batch in in_batches(longest)] == [380, 20]


@pytest.mark.parametrize("barcode", ["007", "T 12-A.4", "lower_case", "A+B/C", "1234567890" * 3])
def test_a_brought_in_barcode_scans_back_exactly(desk, barcode):
    _, (page,) = printed(desk, copy_ids=brought_in(desk, barcode))
    assert [code.text for code in scan(page)] == [barcode]


@pytest.mark.parametrize("barcode", ["КН-001", "abcdefghij" * 3])
def test_a_barcode_that_cannot_be_printed_is_named(desk, barcode):
    with pytest.raises(Refused, match=f"unprintable_barcode.*{barcode}"):
        printed(desk, copy_ids=brought_in(desk, barcode))


@pytest.mark.parametrize(
    "title",
    ["Война и мир", "Truyện Kiều", "गोदान", "紅樓夢", "בְּרֵאשִׁית (2)", "ألف ليلة", "토지", "Long " * 150],
)
def test_a_title_in_any_script_is_inked_within_the_label(desk, title):
    _, (page,) = printed(desk, book_id=desk.add_book(title)[0])
    left, _, right, _ = (
        page.render(4).to_pil().convert("L").crop((0, 0, 648, 70)).point(lambda v: v < 128).getbbox()
    )
    assert 20 <= left < right <= 628
    assert lettering._printable(title) == title.strip()
    assert all(glyph.number for glyph in lettering._shaped(title).glyphs)


def test_a_selection_too_large_or_unknown_is_refused(desk):
    with pytest.raises(Refused, match="too_many_labels"):
        printed(desk, copy_ids="1-999999999")
    with pytest.raises(Refused, match="unknown_copy"):
        printed(desk, copy_ids="999999")


def test_patrons_cards_scan_as_their_card_numbers_and_are_for_staff(shared_sandbox, desk):
    patrons = [desk.add_patron(real_name=name) for name in ("Nguyễn Văn An", "王小明")]
    chosen = ",".join(str(patron.user_id) for patron in patrons)
    _, (page,) = printed(desk, "cards", user_ids=chosen, paper="a4")
    assert {code.text for code in scan(page)} == {patron.card for patron in patrons}
    with pytest.raises(Refused, match="not_allowed"):
        printed(shared_sandbox.patron, "cards", user_ids=chosen)
