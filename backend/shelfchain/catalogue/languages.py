"""Languages. Records spell them as they came: “eng”, “en”, “en-GB” and “English” are one."""

import re
from functools import cache, lru_cache

from babel.core import get_global

from ..folding import plain_words
from ..languages.catalogues import ENGLISH, locale_of


@cache
def _names(language: str = ENGLISH) -> dict[str, str]:
    return {code: name for code, name in locale_of(language).languages.items() if "_" not in code}


@cache
def _codes() -> dict[str, str]:
    aliases = {alias: code.partition("_")[0] for alias, code in get_global("language_aliases").items()}
    named = {plain_words(name): code for code, name in _names().items()}
    return named | aliases | {code: code for code in _names()}


def known_language(text: str) -> str | None:
    """The shortest ISO 639 code of a language given by a code or its English name."""
    return _codes().get(plain_words(text)) or _codes().get(re.split("[-_]", text.lower())[0])


@lru_cache(maxsize=1024)
def language_code(text: str) -> str:
    return known_language(text) or text.casefold()


def language_name(code: str, language: str = ENGLISH) -> str:
    return _names(language).get(code, code)
