"""A SIP2 machine's login and settings."""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, Field

from ..languages.phrases import Phrase
from ..library import Library
from ..members.passwords import NewPassword, hash_password, password_matches
from ..problems import BadInput, NotSignedIn, Problem
from ..shapes import Input
from ..stations.roster import IN_SERVICE, STATIONS, CharacterSet, Station, in_service, station_from
from ..stations.tables import stations

DEFAULT_CHARACTER_SET: CharacterSet = "cp850"

# Slows down guessing. It takes a name for the secret and one for who is asking, and counts a
# `bad_credentials` or `wrong_password` that is raised inside it.
Guard = Callable[[str, str], AbstractContextManager[None]]


def _plain(text: str) -> str:
    """A login is sent before the machine's character set is known, in a field that a bar would end."""
    if not re.fullmatch(r"[!-{}~]+", text):
        raise ValueError(Phrase("must be plain letters, digits and signs, without accents, spaces or “|”"))
    return text


class MachineSettings(Input):
    login: Annotated[str, Field(max_length=64), AfterValidator(_plain)]
    password: Annotated[NewPassword, AfterValidator(_plain)] | None = Field(
        None, description="Left out, it stays as it is."
    )
    character_set: CharacterSet = DEFAULT_CHARACTER_SET
    asks_password: bool = Field(False, description="Whether patrons must give their password")


@dataclass(frozen=True)
class Login:
    """It stands until the machine is revoked, or its password changed."""

    station_id: int
    password_hash: str


@dataclass(frozen=True)
class Machine:
    station: Station
    character_set: CharacterSet
    asks_password: bool


def set_up(library: Library, station_id: int, settings: MachineSettings) -> None:
    values = settings.model_dump(exclude={"password"})
    if settings.password:
        values["password_hash"] = hash_password(settings.password)
    namesakes = (stations.c.login == settings.login) & (stations.c.id != station_id)
    with library.database.write() as connection:
        in_service(connection, station_id, "sip2")
        if connection.scalar(STATIONS.where(namesakes, IN_SERVICE)):
            raise Problem("login_taken", "Another machine already has this login.")
        connection.execute(stations.update().where(namesakes), {"login": None})
        own = stations.update().filter_by(id=station_id).returning(stations.c.password_hash)
        if connection.scalar(own, values) is None:
            raise BadInput("password_required", "A machine's first login needs a password.")


def log_in(library: Library, login: str, password: str) -> Login:
    with library.database.read() as connection:
        row = connection.execute(STATIONS.where(stations.c.login == login, IN_SERVICE)).first()
    if password_matches(row.password_hash if row else None, password) and row:
        return Login(row.id, row.password_hash)
    raise NotSignedIn("bad_credentials", "The login or the password is wrong.")


def standing_machines(library: Library) -> dict[Login, Machine]:
    with library.database.read() as connection:
        rows = connection.execute(STATIONS.where(stations.c.login.is_not(None), IN_SERVICE))
        return {
            Login(row.id, row.password_hash): Machine(station_from(row), row.character_set, row.asks_password)
            for row in rows
        }
