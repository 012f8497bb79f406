"""The library's stations: adding one, replacing its key and revoking it."""

from dataclasses import dataclass
from typing import Any, Literal

import sqlalchemy as sa

from ..actors import Actor, StationRole
from ..chain import abi
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..library import Library
from ..members import rekeying
from ..members.authority import appointment
from ..members.tables import members
from ..policies.choices import FIRST_BRANCH
from ..policies.tables import branches
from ..problems import NotFound, Problem
from ..shapes import Id, Input, Name, Output
from ..storage.database import Row
from ..storage.keyring import destroy_key
from ..submissions import Ticket, answers, submit
from .tables import stations

# The kinds that `shelfchain-device` runs.
DeviceKind = Literal["kiosk", "book_drop", "gate", "desk_pad", "wand"]
StationKind = Literal[DeviceKind, "sip2"]
CharacterSet = Literal["cp850", "utf-8", "latin-1"]
# The other kinds only feed a signed-in person's page, and that person signs.
LEDGER_ROLES = {"kiosk": "kiosk", "book_drop": "book_drop", "gate": "gate", "sip2": "self_check"}


class NewStation(Input):
    name: Name
    kind: StationKind
    branch_id: Id = FIRST_BRANCH


class StationChanges(Input):
    name: Name | None = None
    branch_id: Id | None = None


class StationCreated(Output):
    station_id: int


@dataclass(frozen=True)
class Station:
    id: int
    name: str
    kind: StationKind
    branch_id: int
    # Signs for it.
    actor: Actor


# A station with its standing on the ledger.
STATIONS = sa.select(stations, members.c.number, members.c.role, members.c.address).outerjoin_from(
    stations, members, members.c.first_address == stations.c.first_address
)
IN_SERVICE = ~stations.c.revoked & (stations.c.first_address.is_(None) | members.c.role.is_not(None))
ENROLLING = stations.c.first_address.is_not(None) & members.c.number.is_(None) & ~stations.c.revoked


def actor_of(row: Row, role: StationRole | None = None) -> Actor:
    number = row.number if row.role else None
    return Actor(-row.id, role or StationRole(row.kind.upper()), number, row.address or abi.ZERO_ADDRESS)


def station_from(row: Row) -> Station:
    return Station(row.id, row.name, row.kind, row.branch_id, actor_of(row))


def in_service(connection: sa.Connection, station_id: int, *kinds: StationKind) -> Station:
    row = connection.execute(STATIONS.where(stations.c.id == station_id, IN_SERVICE)).first()
    if row is None or (kinds and row.kind not in kinds):
        raise NotFound("unknown_station", "There is no such station in service.")
    return station_from(row)


def find_station(library: Library, station_id: int, *kinds: StationKind) -> Station:
    with library.database.read() as connection:
        return in_service(connection, station_id, *kinds)


def station_of(library: Library, actor: Actor) -> Station:
    return find_station(library, -actor.account_id)


def _check(connection: sa.Connection, station_id: int | None, name: str, branch_id: int) -> None:
    if connection.scalar(sa.select(branches.c.id).where(branches.c.id == branch_id)) is None:
        raise refusal("unknown_branch")
    namesake = STATIONS.where(stations.c.name == name, IN_SERVICE | ENROLLING)
    if connection.scalar(namesake) not in (None, station_id):
        raise Problem("station_exists", "There is a station “{station}” already.", station=name)


def _withdraw(connection: sa.Connection, context: dict[str, Any]) -> None:
    own = stations.c.id == context["station_id"]
    # After a rewind, an enrolment can be refused that once stood, and reports may name the station.
    if connection.scalar(
        sa.select(sa.func.coalesce(stations.c.token_hash, stations.c.password_hash)).where(own)
    ):
        connection.execute(stations.update().where(own), {"revoked": True})
    elif address := connection.scalar(stations.delete().where(own).returning(stations.c.first_address)):
        destroy_key(connection, address)


@answers("new_station", undo=_withdraw)
def _created(_library: Library, submission: Submission) -> StationCreated:
    submission.events()
    return StationCreated(station_id=submission.context["station_id"])


def create_station(library: Library, actor: Actor, new: NewStation) -> Ticket[StationCreated]:
    with library.database.write() as connection:
        _check(connection, None, new.name, new.branch_id)
        address, calls = None, []
        if role := LEDGER_ROLES.get(new.kind):
            address = library.keyring.add(connection, "member")
            calls.append(appointment(address, role))
        station_id = connection.scalar(
            stations.insert().returning(stations.c.id), {**new.model_dump(), "first_address": address}
        )
        return submit(library, connection, actor, _created, calls, station_id=station_id)


def change_station(library: Library, station_id: int, changes: StationChanges) -> None:
    with library.database.write() as connection:
        station = in_service(connection, station_id)
        name, branch_id = changes.name or station.name, changes.branch_id or station.branch_id
        _check(connection, station_id, name, branch_id)
        connection.execute(stations.update().filter_by(id=station_id), {"name": name, "branch_id": branch_id})


def replace_key(library: Library, actor: Actor, station_id: int) -> Ticket[rekeying.Rekeyed]:
    number = find_station(library, station_id).actor.number
    if number is None:
        raise Problem("station_has_no_key", "This kind of station signs nothing, so it has no key.")
    return rekeying.replace_key(library, actor, number)


def _reinstate(connection: sa.Connection, context: dict[str, Any]) -> None:
    connection.execute(stations.update().filter_by(id=context["station_id"]), {"revoked": False})


@answers("station_revoked", undo=_reinstate)
def _revoked(_library: Library, submission: Submission) -> None:
    submission.events()


def revoke(library: Library, actor: Actor, station_id: int) -> Ticket[None]:
    """Its tokens stop at once, and its role as soon as this is mined."""
    with library.database.write() as connection:
        number = in_service(connection, station_id).actor.number
        connection.execute(stations.update().filter_by(id=station_id), {"revoked": True})
        calls = [Call("unenrol", {"member": number}, f"Revoke station {number}")] if number else []
        return submit(library, connection, actor, _revoked, calls, station_id=station_id)
