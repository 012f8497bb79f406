"""The catalogue as MARCXML, with copies in Koha's field 952."""

import json
import re
from collections.abc import Iterator

import pymarc
import sqlalchemy as sa

from ...catalogue.records import Record
from ...storage.database import Row
from ..reading.cells import in_units
from ..report import Tally
from .from_marc import EXACT_SOURCE, EXACT_TAG, standard_fields
from .rows import Shelved, shelved

# A book, in Unicode, without cataloguers' punctuation.
LEADER = "00000nam a2200000 c 4500"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_KOHA_FLAGS = {
    "discarded": ("0", "1"),
    "lost": ("1", "1"),
    "library_use_only": ("7", "1"),
    "out_of_circulation": ("7", "1"),
    "in_process": ("7", "-1"),
}


def _add(marc: pymarc.Record, tag: str, indicators: str, *subfields: tuple[str, object]) -> None:
    given = [pymarc.Subfield(code, _NOT_IN_XML.sub(" ", str(value))) for code, value in subfields if value]
    if given:
        marc.add_ordered_field(pymarc.Field(tag, pymarc.Indicators(*indicators), given))


def _described(record: Record) -> pymarc.Record:
    marc = pymarc.Record(leader=LEADER)
    if record.source_id:
        marc.fields.append(pymarc.Field("001", data=record.source_id))
    year = f"s{record.year:04}" if record.year and record.year > 0 else "nuuuu"
    language = record.language if re.fullmatch("[a-z]{3}", record.language or "") else "|||"
    marc.fields.append(pymarc.Field("008", data=f"||||||{year}    xx {'|' * 17}{language}||"))
    _add(marc, "020", "  ", ("a", record.isbn))
    _add(marc, "082", "04", ("a", record.dewey))
    _add(marc, "099", "  ", ("a", record.call_number))
    for place, author in enumerate(record.authors):
        _add(marc, "700" if place else "100", "1 " if "," in author else "0 ", ("a", author))
    _add(marc, "245", "10" if record.authors else "00", ("a", record.title), ("b", record.subtitle))
    _add(marc, "250", "  ", ("a", record.edition))
    _add(marc, "264", " 1", ("b", record.publisher), ("c", record.year))
    _add(marc, "300", "  ", ("a", record.pages and f"{record.pages} pages"))
    _add(marc, "520", "  ", ("a", record.description))
    for genre in record.genres:
        _add(marc, "650", " 4", ("a", genre))
    return marc


def _item(copy: Row, record: Record, places: int) -> list[tuple[str, object]]:
    notes = {"status": copy.status, "tag": copy.tag, "price_note": copy.price_note}
    return [
        _KOHA_FLAGS.get(copy.status, ("7", "0")),
        ("a", copy.branch_name),
        ("b", copy.branch_name),
        ("o", record.call_number),
        ("p", copy.barcode),
        ("v", in_units(copy.price, places)),
        *(("x", f"{name}={value}") for name, value in notes.items() if value),
        ("y", copy.type_name),
    ]


def _marc(title: Shelved, places: int) -> pymarc.Record:
    marc = _described(title.record)
    read_back = standard_fields(marc, 1, Tally())
    exact = {
        name: value
        for name, value in title.record.model_dump().items()
        if (value or None) != (read_back.get(name) or None)
    }
    for copy in title.copies:
        _add(marc, "952", "  ", *_item(copy, title.record, places))
    _add(marc, EXACT_TAG, "  ", ("a", json.dumps(exact | {"status": title.status})), ("2", EXACT_SOURCE))
    return marc


def marcxml(connection: sa.Connection, places: int) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    for title in shelved(connection):
        yield pymarc.record_to_xml(_marc(title, places)).decode() + "\n"
    yield "</collection>\n"
