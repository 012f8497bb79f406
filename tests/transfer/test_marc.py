import pymarc
import pytest

from shelfchain.problems import BadInput


def record(*fields, coding=b" "):
    """MARC 21 from fields such as b"24510$aEmma", whatever their bytes are."""
    directory = data = b""
    for field in fields:
        content = field[3:].replace(b"$", b"\x1f") + b"\x1e"
        directory += b"%s%04d%05d" % (field[:3], len(content), len(data))
        data += content
    start = 25 + len(directory)
    leader = b"%05dnam %s22%05d a 4500" % (start + len(data) + 1, coding, start)
    return leader + directory + b"\x1e" + data + b"\x1d"


def test_each_record_is_decoded_by_its_bytes_and_a_damaged_one_spoils_no_other(mover):
    odd_leader = bytearray(record(b"24510$aCoded oddly"))
    odd_leader[22] = 0x92
    records = [
        record(b"24510$aCoded l\xe2egendes /$cby nobody."),
        record("24510$aCoded стихи".encode()),
        record(b"24510$aCoded cut")[:-9] + b"\x1d",
        record(b"24510$6880-01$aCoded Torah", b"88010$6245-01$a\x1b(2zexd\x1b(B"),
        record(b"24510$aCoded caf\xe2e", coding=b"a"),
        bytes(odd_leader),
        record(b"1001 $aNo title"),
    ]
    report = mover.bring("books", b"\r\n".join(records))
    assert [rejection.row for rejection in report.rejected] == [3, 7]
    books = mover.books("Coded")
    assert [book["title"][6:] for book in books] == ["légendes", "стихи", "Torah", "café", "oddly"]
    assert books[2]["subtitle"] == "תורה"


def test_a_damaged_character_is_reported_in_any_field(mover):
    field = '<datafield tag="{}"><subfield code="a">{}</subfield></datafield>'.format
    xml = f"<record>{field(100, 'Brontë, Émily')}{field(245, 'Hurlevent à Noël')}</record>".encode()
    report = mover.bring("books", xml.replace("É".encode(), b"\xc9"), dry_run=True)
    assert report.warnings == ["Row 1: “Brontë, \ufffdmily” has a character that cannot be read."]


KOHA = record(
    b"020  $z1234",
    b"020  $a0141439580 (pbk.) :",
    b"1001 $aAusten, Jane,$d1775-1817.",
    b"24510$aKoha's Emma :$ba novel /",
    b"260  $aLondon :$bPenguin,$cc2003.",
    b"300  $axii, 474 p. ;",
    b"952  $00$10$70$aCPL$yBK$o823 AUS$p000391$v12.50",
    b"952  $00$10$71$aCPL$yREF$p000392$g8.00",
    b"952  $01$aCPL$yBK$p000393",
)


def test_kohas_items_become_copies_and_naming_their_types_later_updates_them(mover):
    report = mover.bring("books", KOHA)
    assert report.created == 1 and "--type “REF=NAME”" in " ".join(report.warnings)
    assert mover.counts("books", KOHA, types={"BK": "general", "REF": "reference"}) == (0, 1, 0)

    (book,) = mover.books("Koha's Emma")
    wanted = {"isbn": "9780141439587", "subtitle": "a novel", "authors": ["Austen, Jane"], "pages": 474}
    assert (
        book | wanted | {"publisher_name": "Penguin", "publish_date": "2003", "call_number": "823 AUS"}
        == book
    )
    assert [(c["barcode"], c["status"], c["price"] or 0) for c in book["copies"]] == [
        ("000391", "available", 1250),
        ("000392", "library_use_only", 800),
        ("000393", "discarded", 0),
    ]
    assert '"000392","reference"' in mover.take("books")

    as_xml = pymarc.record_to_xml(pymarc.Record(KOHA), namespace=True)
    assert mover.counts("books", as_xml) == (0, 0, 1)


def test_records_that_look_alike_stay_apart_and_a_second_run_finds_each(mover):
    alike = [record(b"24500$aAnnual report"), record(b"24500$aAnnual report")]
    numbered = [record(b"0012", b"24500$aAnnual report"), record(b"0012", b"24500$aAnother system's second")]
    assert mover.counts("books", b"".join(alike + numbered)) == (4, 0, 0)
    assert mover.counts("books", b"".join(numbered + alike)) == (0, 0, 4)
    assert [book["total_stock"] for book in mover.books("Annual report")] == [1, 1, 1]


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<!DOCTYPE c [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><collection>&b;</collection>', "entities"),
        ("<collection>" + "<a>" * 1000, "nested"),
        ("<collection><record>" + "x" * 5_000_000, "limit of 4 MB"),
        ("<collection><record><leader>", "damaged"),
        ("<html><body>Sign in</body></html>", "without MARC"),
    ],
    ids=["entities", "deep", "endless", "cut", "html"],
)
def test_xml_that_is_not_sound_marcxml_is_refused_with_the_cause(mover, xml, cause):
    with pytest.raises(BadInput, match=cause):
        mover.bring("books", xml)
