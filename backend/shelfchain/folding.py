"""Folding text into words, so that search is blind to case, accents and punctuation."""

import re
import unicodedata

import regex

# Letters that Unicode does not split into a base and a mark, and Hindi's two signs for a nasal.
_PLAIN = str.maketrans(
    {"ı": "i", "đ": "d", "ð": "d", "ħ": "h", "ł": "l", "ø": "o", "æ": "ae", "œ": "oe", "þ": "th", "ँ": "ं"}
)
# Only marks that writers leave out: accents, MARC's ligature halves, Hebrew and Arabic vowel points,
# the nukta, and what is invisible. Other marks stay, for in Devanagari a mark is a vowel.
_OPTIONAL = regex.compile(
    r"[\u0300-\u036f\ufe00-\ufe2f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u065f\u0670\u093c\p{Cf}]"
)
# With the modifier letters that romanised Russian and Arabic use.
_APOSTROPHE = regex.compile(r"['`´‘’′\u02b9-\u02bf\u05f3]")
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\u3099\u309a\u30fc\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_WORD = regex.compile(rf"[[\p{{L}}\p{{N}}\p{{M}}]--[{_UNSPACED}]]+|[{_UNSPACED}]+", regex.VERSION1)
# Finds the same in ASCII, several times as fast.
_ASCII_WORD = re.compile("[A-Za-z0-9]+")
_UNSPACED_WORD = regex.compile(f"[{_UNSPACED}]")
_COMPOUND = regex.compile(r"\b\w++(?:[-.]\w++)+")
# The rest of a longer word is left out: PostgreSQL indexes none of over 2,046 bytes.
MAX_WORD_LETTERS = 200


def fold(text: str) -> str:
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", _APOSTROPHE.sub("'", text)).casefold()
    return _OPTIONAL.sub("", parts).translate(_PLAIN)


def _split(folded: str) -> list[str]:
    if folded.isascii():
        return [word[:MAX_WORD_LETTERS] for word in _ASCII_WORD.findall(folded)]
    return [
        " ".join(word) if _UNSPACED_WORD.match(word) else word[:MAX_WORD_LETTERS]
        for word in _WORD.findall(folded)
    ]


def words(text: str) -> list[str]:
    """In scripts that have no spaces, a run of characters comes back with a space after each."""
    return _split(fold(text).replace("'", ""))


def plain_words(text: str) -> str:
    return " ".join(words(text))


def other_spellings(text: str) -> list[str]:
    """What else people type: “etranger” for “L’Étranger”, “spiderman” for “Spider-Man”."""
    folded = fold(text)
    parted = [part for word in folded.split() if "'" in word for part in _split(word) if len(part) > 1]
    joined = [word.replace("-", "").replace(".", "") for word in _COMPOUND.findall(folded)]
    return parted + _split(" ".join(joined))
