"""Putting a notice into words. A language is one file in `locales/`; what it leaves out is in English."""

import re
import tomllib
from collections import ChainMap
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from babel.dates import format_date
from babel.numbers import format_decimal

from ..clock import day_date
from ..languages.catalogues import ENGLISH, locale_of
from ..library import Library
from ..members.accounts import name_of
from ..money import written_amount
from ..shapes import Output
from ..storage.database import Row
from .kinds import KINDS, Facts

LOCALES = Path(__file__).parent / "locales"


class LetterItem(Output):
    title: str
    detail: str


class Proof(Output):
    tx_hash: str
    path: str


class Letter(Output):
    """Plain text throughout. Paths are under the library's own address."""

    language: str
    direction: str
    library: str
    subject: str
    greeting: str
    opening: str
    items: list[LetterItem]
    closing: str
    button: str
    # Null for a link that sets a password, which is made only to be handed over.
    path: str | None
    recorded: str
    proofs: list[Proof]


def _nearest(language: str) -> str:
    known = {path.stem for path in LOCALES.glob("*.toml")}
    return next((tag for tag in (language, language.partition("-")[0]) if tag in known), ENGLISH)


@cache
def _wording(language: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((LOCALES / f"{language}.toml").read_text(encoding="utf-8"))


@cache
def _phrases(language: str, currency: str, kind: str) -> Mapping[str, jinja2.Template]:
    locale = locale_of(language)
    # Phrases are plain text, which the HTML layout escapes.
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined)
    environment.filters.update(
        money=lambda amount: written_amount(amount, currency, locale),
        number=lambda number: format_decimal(number, locale=locale),
        day=lambda day: format_date(day_date(day), "full", locale),
        plural=lambda count, **forms: forms.get(locale.plural_form(count), forms["other"]),
    )
    tables = [_wording(tag).get(name, {}) for name in (kind, "all") for tag in (language, ENGLISH)]
    return {name: environment.from_string(text) for name, text in ChainMap(*tables).items()}


def compose(library: Library, kind: str, facts: Facts, account: Row) -> Letter:
    language = _nearest(account.language)
    phrases = _phrases(language, library.settings.currency, kind)
    items = facts.get("items", [])
    known = {
        "library": library.settings.name,
        "name": name_of(account),
        "username": account.username,
        "items": items,
        "count": len(items),
        "first": items[0] if items else None,
    }

    def worded(phrase: str, **more: Any) -> str:
        # Not every space: the one inside an amount must not break.
        return re.sub(r"[^\S\xa0]+", " ", phrases[phrase].render(known | more)).strip()

    return Letter(
        language=language,
        direction=locale_of(language).text_direction,
        library=library.settings.name,
        items=[
            LetterItem(title=" ".join(item["title"].split()), detail=worded("item", **item)) for item in items
        ],
        path=None if KINDS[kind].link_lifetime else KINDS[kind].path.format(**facts),
        proofs=[
            Proof(tx_hash=tx_hash, path=f"/proof/{tx_hash}") for tx_hash in facts.get("transactions", ())
        ],
        **{
            part: worded(part) for part in ("subject", "greeting", "opening", "closing", "button", "recorded")
        },
    )
