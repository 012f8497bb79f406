"""SIP2's numbers for languages."""

from ..languages.catalogues import ENGLISH

# From 001. The regional ones share their language's words.
_NUMBERED = (
    *("en", "fr", "de", "it", "nl", "sv", "fi", "es", "da", "pt", "fr", "no", "he", "ja"),
    *("ru", "ar", "pl", "el", "zh", "ko", "es", "ta", "ms", "en", "is", "nl", "zh"),
)
_BY_CODE = {f"{number:03}": language for number, language in enumerate(_NUMBERED, 1)}


def language_code(language: str) -> str:
    """000 for a language that SIP2 has no number for."""
    base = language.replace("_", "-").partition("-")[0].lower()
    return next((code for code, known in _BY_CODE.items() if known == base), "000")


def language_of(code: str) -> str:
    return _BY_CODE.get(code, ENGLISH)
