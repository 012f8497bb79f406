"""Books from MARC 21 records, with Koha's copies in field 952 and others' in 852."""

import json
import re
from typing import Any

import pymarc

from ...catalogue.records import Record
from ...problems import BadInput
from ..options import DecimalMark
from ..reading import cells
from ..report import Tally
from .entries import Entry, Holding, best_isbn

# A local field, in which an export keeps as JSON whatever the standard fields cannot hold exactly.
EXACT_TAG, EXACT_SOURCE = "998", "shelfchain"
# The same for a copy, as notes such as “tag=E200…” in 952 $x.
COPY_NOTES = ("status", "tag", "price_note")


def _text(field: pymarc.Field | None, codes: str) -> str:
    return cells.one_line(" ".join(field.get_subfields(*codes))) if field is not None else ""


def _tidy(text: str) -> str:
    """Without the punctuation that cataloguers put between subfields. An initial keeps its stop."""
    text = text.rstrip(" /:;,=")
    return text if re.search(r"(\b\w|\.|\b(Jr|Sr|Inc|Co|Ltd|ed|éd|etc))\.$", text) else text.removesuffix(".")


def _first(record: pymarc.Record, *places: str) -> str:
    """The first of these, such as “260b”, that the record has."""
    for place in places:
        for field in record.get_fields(place[:3]):
            for value in field.get_subfields(place[3]):
                if value.strip():
                    return cells.one_line(value)
    return ""


def _control(record: pymarc.Record, tag: str) -> str:
    return next((field.data for field in reversed(record.get_fields(tag)) if field.data), "")


def _names(record: pymarc.Record, codes: str, *tags: str) -> list[str]:
    names = (_tidy(_text(field, codes))[:200] for field in record.get_fields(*tags))
    return list(dict.fromkeys(filter(None, names)))[:100]


def _subtitle(record: pymarc.Record) -> str:
    # A romanised record keeps its title in the original script in field 880; readers search for that.
    originals = [field for field in record.get_fields("880") if _text(field, "6").startswith("245")]
    parts = [_text(record.get("245"), "b"), *(_text(field, "anpb") for field in originals[:1])]
    return " = ".join(filter(None, map(_tidy, parts)))[:1000]


def _year(record: pymarc.Record) -> str | None:
    stated = re.search("(?<![0-9])(1[0-9]|20)[0-9]{2}(?![0-9])", _first(record, "264c", "260c"))
    coded = re.fullmatch("(1[0-9]|20)[0-9]{2}", _control(record, "008")[7:11])
    return found[0] if (found := stated or coded) else None


def _source_id(record: pymarc.Record) -> str:
    number = _control(record, "001").strip()
    if koha_number := _first(record, "999c") if _first(record, "999d") == _first(record, "999c") else "":
        return f"(Koha){koha_number}"
    agency = _control(record, "003").strip()
    return cells.one_line(f"({agency}){number}" if number and agency else number)


def standard_fields(record: pymarc.Record, row: int, tally: Tally) -> dict[str, Any]:
    isbns = [text for field in record.get_fields("020") for text in field.get_subfields("a")]
    pages = re.search(r"([1-9][0-9]{0,4})\]? ?(p\b|pages|S\.|с\.)", _first(record, "300a"))
    language = re.fullmatch("[a-z]{3}", _control(record, "008")[35:38])
    # A 7xx with a title in $t names a related work, not an author of this one.
    related = [field for field in record.get_fields("700", "710", "711") if field.get("t")]
    record.remove_field(*related)
    summaries = [text for field in record.get_fields("520") for text in field.get_subfields("a")]
    return {
        "title": _tidy(_text(record.get("245"), "anp") or _text(record.get("245"), "k"))[:1000],
        "subtitle": _subtitle(record),
        "authors": _names(record, "ab", "100", "110", "111", "700", "710", "711"),
        "isbn": best_isbn([cells.one_line(text) for text in isbns], row, tally),
        "edition": _tidy(_first(record, "250a"))[:200],
        "publisher": re.sub(r"(?i)^s\.? ?n\.?$", "", _tidy(_first(record, "264b", "260b")).strip("[]"))[:200],
        "publish_date": _year(record),
        "language": language[0] if language else _first(record, "041a")[:3],
        "pages": int(pages[1]) if pages else None,
        "genres": _names(record, "a", "650", "651", "655"),
        "description": "\n\n".join(summaries).strip()[:10_000],
        "dewey": re.sub("[/']", "", _first(record, "082a", "092a")),
        "call_number": _first(record, "952o", "099a")
        or _text(record.get("852"), "khi")
        or _text(record.get("090") or record.get("050"), "ab"),
        "source_id": _source_id(record),
    }


def _exact_fields(record: pymarc.Record) -> dict[str, Any]:
    for field in record.get_fields(EXACT_TAG):
        if field.get("2") == EXACT_SOURCE:
            try:
                kept = dict(json.loads(field.get("a") or ""))
            except (ValueError, TypeError, RecursionError):
                raise BadInput("damaged_record", "Field {tag} is damaged.", tag=EXACT_TAG) from None
            return {name: kept[name] for name in kept.keys() & {*Record.model_fields, "status"}}
    return {}


def _koha_status(item: pymarc.Field) -> str | None:
    flags = {code: _text(item, code) for code in "017"}
    for code, status in (("0", "discarded"), ("1", "lost"), ("7", "library_use_only")):
        if flags[code] not in ("", "0"):
            # Koha counts “on order” among the reasons not to lend, with a number below zero.
            return "in_process" if flags[code].startswith("-") else status
    return "available" if any(flags.values()) else None


def _holdings(record: pymarc.Record, places: int, tally: Tally) -> list[Holding]:
    holdings = []
    for item in record.get_fields("952"):
        notes = {name: value for text in item.get_subfields("x") for name, _, value in [text.partition("=")]}
        known = {
            "barcode": _text(item, "p") or None,
            "copy_type": _text(item, "y") or _first(record, "942c"),
            "foreign_type": True,
            "branch": _text(item, "a") or _text(item, "b"),
            "price": cells.amount(_text(item, "v") or _text(item, "g"), places, DecimalMark.POINT),
            "status": _koha_status(item),
        }
        holdings.append(Holding.model_validate(known | {n: notes[n] for n in COPY_NOTES if n in notes}))
    holdings = holdings or [
        Holding(barcode=_text(item, "p"), branch=_text(item, "a"))
        for item in record.get_fields("852")
        if _text(item, "p")
    ]
    if not holdings and record.get_fields("949"):
        tally.warn(
            "Copies in field 949 are not read, so each such record got one copy. Move them to field 952."
        )
    return holdings


def _warn_of_damage(values: list[Any], row: int, tally: Tally) -> None:
    for value in values:
        if isinstance(value, list):
            _warn_of_damage(value, row, tally)
        elif isinstance(value, str) and "\ufffd" in value:
            tally.warn("“{text}” has a character that cannot be read.", row, text=value[:50])


def entry_of(record: pymarc.Record, row: int, places: int, tally: Tally) -> Entry:
    if record.leader[6] in "zuvxy" or record.leader[5] == "d":
        raise BadInput("not_a_title", "This is an authority, holdings or deleted record, not a title's.")
    exact = _exact_fields(record)
    fields = standard_fields(record, row, tally) | exact
    status = fields.pop("status", None)
    # An export of this program lists every copy, so there a title with none has none.
    holdings = _holdings(record, places, tally) or ([] if exact else [Holding()])
    _warn_of_damage([*fields.values(), *(holding.barcode for holding in holdings)], row, tally)
    return Entry(fields, (None if exact else fields["source_id"]) or f"#{row}", status, holdings)
