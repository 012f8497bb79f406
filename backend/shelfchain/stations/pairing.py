"""Pairing a machine with its station, and the tokens that this gives. Only their hashes are stored."""

import re
import secrets
import time
from collections.abc import Iterable
from datetime import datetime

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor, StationRole
from ..clock import instant
from ..languages.phrases import Phrase
from ..library import Library
from ..problems import NotSignedIn, Problem
from ..shapes import Input, Name, Output
from .roster import IN_SERVICE, STATIONS, StationKind, actor_of, in_service
from .tables import stations

KIND_NAMES = {
    "kiosk": Phrase("kiosk"),
    "book_drop": Phrase("book drop"),
    "gate": Phrase("gate"),
    "desk_pad": Phrase("desk pad"),
    "wand": Phrase("wand"),
    "sip2": Phrase("SIP2 machine"),
}
# No session's token has a full stop in it.
PREFIX = "station."
# Nothing that can be mistaken for something else.
CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
CODE_LIFETIME = 15 * 60
SCREEN_ROLES = {"kiosk": StationRole.KIOSK_SCREEN, "book_drop": StationRole.DROP_SCREEN}


class PairingCode(Output):
    code: str
    expires_at: datetime


class Pairing(Input):
    code: Name
    kind: StationKind | None = Field(None, description="What the machine is set up as, if it knows")


class Paired(Output):
    station_id: int
    name: str
    kind: StationKind
    token: str
    # For the browser on a kiosk or a book drop.
    screen_token: str | None


def _hash(library: Library, secret: str) -> str:
    # Keyed, because a code is short enough to be found from a plain hash.
    return library.vault.fingerprint(f"station {secret}".encode(errors="replace"))


def _code_hash(library: Library, code: str) -> str:
    return _hash(library, re.sub("[ -]", "", code).upper())


def issue_code(library: Library, station_id: int) -> PairingCode:
    """Replaces any earlier code. A machine that is paired stays so until this one is used."""
    code = "-".join("".join(secrets.choice(CODE_LETTERS) for _ in range(4)) for _ in range(2))
    with library.database.write() as connection:
        if in_service(connection, station_id).kind == "sip2":
            raise Problem("not_paired_by_code", "A SIP2 machine is not paired. Give it a login instead.")
        connection.execute(
            stations.update().filter_by(id=station_id),
            {"code_hash": _code_hash(library, code), "code_expires_at": int(time.time()) + CODE_LIFETIME},
        )
    return PairingCode(code=code, expires_at=instant(library.clock.now() + CODE_LIFETIME))


def pair(library: Library, pairing: Pairing) -> Paired:
    fresh = (stations.c.code_hash == _code_hash(library, pairing.code)) & (
        stations.c.code_expires_at > int(time.time())
    )
    with library.database.write() as connection:
        row = connection.execute(STATIONS.where(fresh, IN_SERVICE)).first()
        if row is None:
            raise NotSignedIn("bad_code", "This code is wrong, used or too old. Ask a manager for a new one.")
        if pairing.kind not in (None, row.kind):
            raise Problem(
                "wrong_kind",
                "This code is for “{station}”, which is a {kind}. Check the code and the machine's settings.",
                station=row.name,
                kind=KIND_NAMES[row.kind],
            )
        token = PREFIX + secrets.token_urlsafe(32)
        screen_token = PREFIX + secrets.token_urlsafe(32) if row.kind in SCREEN_ROLES else None
        connection.execute(
            stations.update().filter_by(id=row.id),
            {
                "code_hash": None,
                "code_expires_at": None,
                "token_hash": _hash(library, token),
                "screen_hash": screen_token and _hash(library, screen_token),
            },
        )
    return Paired(station_id=row.id, name=row.name, kind=row.kind, token=token, screen_token=screen_token)


def is_a_stations(token: str) -> bool:
    return token.startswith(PREFIX)


def _bearers(library: Library, tokens: Iterable[str]) -> dict[str, Actor]:
    hashes = {_hash(library, token): token for token in tokens if is_a_stations(token)}
    if not hashes:
        return {}
    known = sa.or_(stations.c.token_hash.in_(hashes), stations.c.screen_hash.in_(hashes))
    with library.database.read() as connection:
        rows = connection.execute(STATIONS.where(known, IN_SERVICE)).all()
    return {
        hashes[digest]: actor_of(row, role)
        for row in rows
        for digest, role in ((row.token_hash, None), (row.screen_hash, SCREEN_ROLES.get(row.kind)))
        if digest in hashes
    }


def actor_for(library: Library, token: str) -> Actor | None:
    return _bearers(library, [token]).get(token)


def standing_tokens(library: Library, tokens: Iterable[str]) -> set[str]:
    return set(_bearers(library, tokens))
