"""Who may read the ledger's history, and where else it can be read."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field, StringConstraints

from ..actors import STAFF, Actor, Role
from ..languages.phrases import Phrase
from ..library import Library
from ..problems import Forbidden, NotSignedIn
from ..shapes import Input, Output
from ..storage.server_settings import put_setting, setting

SETTING = "openness"
INSPECTORS = STAFF | {Role.AUDITOR}


def _site(text: str) -> str:
    if not re.fullmatch(r"https?://[\w.\[\]:-]+(/[\w./~-]*)?", text, re.ASCII):
        raise ValueError(
            Phrase("must be a site's address without a query, such as https://explorer.example.org")
        )
    return text.rstrip("/")


Site = Annotated[str, StringConstraints(strip_whitespace=True, max_length=300), AfterValidator(_site)]


class Openness(Output):
    public: bool = Field(False, description="Whether anyone may read the history, without names")
    chain_explorer: Site | None = Field(None, description="The chain's own explorer, with EIP-3091's paths")


class OpennessChange(Openness, Input):
    """What is left out stays as it is."""


def openness(library: Library) -> Openness:
    with library.database.read() as connection:
        return Openness(**setting(connection, SETTING) or {})


def set_openness(library: Library, change: OpennessChange) -> None:
    with library.database.write() as connection:
        chosen = setting(connection, SETTING) or {}
        put_setting(connection, SETTING, chosen | change.model_dump(exclude_unset=True))


def is_inspector(viewer: Actor | None) -> bool:
    return viewer is not None and viewer.role in INSPECTORS


def may_read_history(library: Library, viewer: Actor | None) -> bool:
    return is_inspector(viewer) or openness(library).public


def check_may_read_history(library: Library, viewer: Actor | None) -> None:
    if not may_read_history(library, viewer):
        raise (Forbidden if viewer else NotSignedIn)(
            "history_closed", "Only staff and auditors can read this library's ledger. Sign in as one."
        )
