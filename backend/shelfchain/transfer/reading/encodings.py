"""Finding a text file's encoding. Unicode is recognised; a code page is a guess, and is reported as one."""

import codecs
import re
from itertools import pairwise
from pathlib import Path

from charset_normalizer import from_bytes

from ...problems import BadInput
from ..report import Tally

SAMPLE_WORDS = 2000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The letters beyond ASCII of each language. Statistics cannot tell these pages apart in a short file,
# but under the wrong one, words mix letters that no language has together. The first wins a tie.
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüªº", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "šžäö")
_LATIN_PAGES = {
    "cp1252": _WESTERN,
    "cp1254": ("çğıİöşüâîû",),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    # Icelandic is in cp1252 too, but its ð, ý and þ are more often Turkish letters.
    "windows-1252": ("áéíóúýþæöð",),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
_PUNCTUATION = "‘’“”„–—…«»€£°©®\xa0"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")


def encoding_of(path: Path, chosen: str | None, tally: Tally) -> str:
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if chosen:
        return _known(chosen)
    if start.count(0) * 8 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    words = _words_beyond_utf8(path)
    if not words:
        return "utf-8"
    page = _code_page(words)
    tally.warn(
        "The file does not say its encoding, and was read as {page}, which gives “{sample}”. If that is "
        "wrong, name the encoding (--encoding cp1250, for one), or save the file as CSV UTF-8.",
        page=page,
        sample=", ".join(word.decode(page, "replace")[:30] for word in words[:3]),
    )
    return page


def _known(name: str) -> str:
    try:
        b"abcd".decode(name, "replace")
    except (LookupError, ValueError):
        raise BadInput(
            "unknown_encoding", "There is no encoding “{name}”. Try utf-8, cp1252 or cp1251.", name=name
        ) from None
    return name


def _words_beyond_utf8(path: Path) -> list[bytes]:
    """Nothing if the file is UTF-8 but for some damage, which is then reported row by row."""
    sound = 0
    words: dict[bytes, None] = {}
    with path.open("rb") as file:
        while len(words) < SAMPLE_WORDS and (chunk := file.read(1 << 16) + file.readline(1 << 16)):
            if chunk.isascii():
                continue
            for word in _WORD.findall(chunk):
                if not word.isascii():
                    try:
                        word.decode()
                        sound += 1
                    except UnicodeDecodeError:
                        words[word] = None
    return list(words) if len(words) > sound else []


def _fits(word: bytes, page: str) -> bool:
    text = word.decode(page, "replace")
    letters = {letter if letter == "İ" else letter.lower() for letter in text if not letter.isascii()}
    letters -= set(_PUNCTUATION)
    odd_case = any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))
    odd_mark = re.search(r"[a-z][„“”…«»°©®€£][a-z]", text)
    return not (odd_case or odd_mark) and any(letters <= set(alphabet) for alphabet in _LATIN_PAGES[page])


def _code_page(words: list[bytes]) -> str:
    # Other scripts have whole words beyond ASCII; Latin ones have a letter here and there.
    foreign = [word for word in words if re.search(rb"[\x80-\xff]{4}|^[\x80-\xff]{3}$", word)]
    fitting = {page: sum(_fits(word, page) for word in words) for page in _LATIN_PAGES}
    if len(foreign) * 3 < len(words) <= 2 * max(fitting.values()):
        return max(fitting, key=fitting.__getitem__)
    best = from_bytes(b" ".join(words), cp_isolation=_OTHER_PAGES).best()
    if best is None or not best.coherence:
        raise BadInput(
            "ambiguous_encoding",
            "The file is not Unicode, and its code page cannot be told from its text. Name the "
            "encoding (--encoding cp1251, for one), or save the file as CSV UTF-8.",
        )
    return best.encoding
