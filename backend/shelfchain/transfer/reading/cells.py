"""What a cell's text means, after whatever a spreadsheet did to it."""

import re
import unicodedata
from decimal import Decimal

from ...problems import BadInput
from ..options import DecimalMark
from .field_names import field_name

Cell = str | int | list[str] | None

# East Asian keyboards type digits and their punctuation at full width.
_NARROW = str.maketrans("０１２３４５６７８９．，－／：", "0123456789.,-/:")
_LIKE_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]{1,3}|[0-9][.,][0-9]+[eE][0-9]{1,3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '’])[0-9]{3}(\1[0-9]{3})*")
_NOTHING = {"", "-", "–", "—", "?", "n/a", "#n/a", "na", "nan", "null", "none", "\\n"}
_YES = {"1", "y", "yes", "true", "t", "x", "active", "ja", "oui", "sí", "si", "evet", "wahr", "vrai"}
_NO = {"0", "n", "no", "false", "f", "inactive", "nein", "non", "hayır", "falsch", "faux"}


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe, which `unguarded` removes."""
    return "'" + text if _LIKE_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    text = text.strip().strip("\u200b\ufeff\x1a")
    return text[1:] if text.startswith("'") and _LIKE_FORMULA.match(text) else text


def one_line(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip())


def is_nothing(text: str) -> bool:
    return text.casefold() in _NOTHING


def joined(items: list[str], separator: str = "; ") -> str:
    """A list in one cell. A lone item with a comma is closed, so that it is not taken for several."""
    text = separator.join(re.sub(r"([\\;|>])", r"\\\1", item) for item in items)
    return text + ";" if separator == "; " and len(items) == 1 and re.search(r"[,&\\]", text) else text


def as_text(value: object) -> str:
    if isinstance(value, list):
        return joined([str(item) for item in value])
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)


def split(text: str, separators: str = ";|") -> list[str]:
    items = re.findall(rf"(?:\\[\\;|>]|[^{separators}])+", text)
    return [re.sub(r"\\([\\;|>])", r"\1", item.strip()) for item in items if item.strip()]


def is_rounded(text: str) -> bool:
    return bool(_SCIENTIFIC.fullmatch(text))


def bare_code(text: str) -> str:
    """A barcode, card number or ISBN without what spreadsheets and exports wrap it in."""
    text = text.translate(_NARROW)
    if wrapped := re.fullmatch(r'="(.*)"|\'([0-9].*)|([0-9]+)[.,]00?', text):
        return (wrapped[1] or wrapped[2] or wrapped[3] or "").strip()
    if "," in text and _GROUPED.fullmatch(text):
        return text.replace(",", "")
    if is_rounded(text):
        number = Decimal(text.replace(",", "."))
        if number.as_tuple().exponent == 0:
            return str(number)
    return text


def code(text: str, field: str) -> str:
    text = bare_code(text)
    if is_rounded(text):
        raise BadInput(
            "rounded_number",
            "A spreadsheet has rounded the {field} to {text}. Format that column as text and fill it again.",
            field=field_name(field),
            text=text,
        )
    return "" if is_nothing(text) else text


def former_codes(text: str) -> list[str]:
    """What a number may have been before a spreadsheet dropped its leading zeros, or grouped its digits."""
    digits = re.sub("[^0-9]", "", text) if _GROUPED.fullmatch(text) else text
    if not re.fullmatch("[1-9][0-9]*", digits):
        return []
    return [code for size in range(len(digits), 21) if (code := digits.zfill(size)) != text]


def whole_number(text: str, field: str) -> int | None:
    if is_nothing(text):
        return None
    if _GROUPED.fullmatch(text) and len(text) < 20:
        return int(re.sub("[^0-9]", "", text))
    if found := re.fullmatch(r"\+?([0-9]{1,12})([.,]0*)?", bare_code(text)):
        return int(found[1])
    raise BadInput(
        "bad_number", "The {field} “{text}” is not a whole number.", field=field_name(field), text=text[:50]
    )


def yes_or_no(text: str, field: str) -> bool | None:
    if is_nothing(text):
        return None
    word = bare_code(text).casefold()
    if word not in _YES | _NO:
        raise BadInput(
            "bad_flag",
            "“{text}” under {field} is neither yes nor no.",
            field=field_name(field),
            text=text[:50],
        )
    return word in _YES


def _figure(text: str) -> str:
    """An amount without its currency and spaces."""
    bare = "".join(char for char in text[:60] if unicodedata.category(char) != "Sc" and char not in " '’")
    if is_rounded(bare):
        # A price has too few digits to have lost any. The zeros keep it from looking grouped.
        return f"{Decimal(bare.replace(',', '.')):.6f}"
    return re.sub(r"^[^\W\d]{1,3}(\.(?=[0-9]{3}))?|[^\W\d]{1,3}\.?$|(?<=[.,])-$", "", bare_code(bare))


def decimal_mark_in(text: str) -> DecimalMark | None:
    """The mark that an amount must be using. 1,250 could be either."""
    figure = _figure(text)
    last = re.search(r"([.,])[0-9]*$", figure)
    if not last or is_rounded(text) or _GROUPED.fullmatch(figure):
        return None
    return DecimalMark.POINT if last[1] == "." else DecimalMark.COMMA


def in_units(amount: int, places: int) -> str:
    """Such as 12.50. Three decimals get a fourth, since 1.250 could be read as over a thousand."""
    return f"{Decimal(amount).scaleb(-places):f}" + "0" * (places == 3)


def amount(text: str, places: int, usual: DecimalMark | None) -> int | None:
    """In the currency's smallest unit. `usual` is the file's mark, if that is known."""
    if is_nothing(text):
        return None
    figure = _figure(text)
    mark = decimal_mark_in(text)
    if mark is None and _GROUPED.fullmatch(figure):
        if usual is None and places and len(figure) < 8:
            raise BadInput(
                "ambiguous_amount",
                "In the price “{text}” the mark could be for decimals or for thousands. "
                "Name the decimal mark (--decimal-mark point or comma).",
                text=text,
            )
        mark = usual if places and len(figure) < 8 else DecimalMark.COMMA if "." in figure else None
    if mark == DecimalMark.COMMA:
        figure = figure.translate(str.maketrans(".,", ",."))
    if re.fullmatch(r"([0-9]+|[0-9]{1,3}(,[0-9]{2,3})*,[0-9]{3})(\.[0-9]*)?|\.[0-9]+", figure):
        exact = Decimal(figure.replace(",", "")).scaleb(places)
        # Binary fractions leave a trace such as 12.989999999.
        if abs(exact - round(exact)) < Decimal("0.001"):
            return round(exact)
    raise BadInput(
        "bad_amount",
        "The price “{text}” is not an amount of money with at most {places} decimals.",
        text=text[:50],
        places=places,
    )
