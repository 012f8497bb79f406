"""What the stations are doing now. It is kept in memory: after a restart, each station says it again."""

import threading
from collections import Counter, deque
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Literal, TypeVar

from pydantic import Field

from ..actors import Actor
from ..catalogue.browsing import briefs
from ..catalogue.copies import find_copies
from ..chain.events import Event
from ..chain.refusals import refusal
from ..circulation.previews import Verdict
from ..clock import instant
from ..languages.reader import speaking
from ..library import Library
from ..policies.tables import branches
from ..problems import NotFound, Problem
from ..shapes import Input, LongLine, Output
from ..storage.database import Row
from ..submissions import Ticket
from . import drop, reports
from .announcing import Announce, Audience
from .kiosk import Kiosk
from .readers import DeskPad, Wand
from .roster import IN_SERVICE, STATIONS, CharacterSet, Station, StationKind, find_station
from .tables import stations
from .tag_lists import TagLists

Machine = TypeVar("Machine", Kiosk, DeskPad, Wand)
REPORTED_BY = {"return": "book_drop", "alarm": "gate"}
ROSTER_EVENTS = ("Enrolled", "Unenrolled", "Moved", "AlarmRaised")


class DeviceHealth(Input):
    problems: Annotated[list[LongLine], Field(max_length=10)] = []
    queued: int = Field(0, ge=0, le=10**9, description="Returns and alarms that wait on its disk")


class StationRow(Output):
    station_id: int
    name: str
    kind: StationKind
    branch_id: int
    branch_name: str
    status: Literal["enrolling", "unpaired", "online", "offline", "revoked"]
    # Its number and present address on the ledger, if it has a role there.
    number: int | None
    address: str | None
    seen_at: datetime | None
    # What it last said of itself, while it is online.
    problems: list[str]
    queued: int
    # A SIP2 machine's, once it has a login.
    login: str | None
    character_set: CharacterSet | None
    asks_password: bool | None


class ReaderRow(Output):
    station_id: int
    name: str
    kind: Literal["desk_pad", "wand"]
    branch_id: int
    online: bool
    holder: Literal["nobody", "you", "another"]


class Floor:
    def __init__(self, library: Library, announce: Announce) -> None:
        self._library = library
        self.announce = announce
        self.tag_lists = TagLists(library)
        self._lock = threading.Lock()
        self._connections: Counter[int] = Counter()
        self._health: dict[int, DeviceHealth] = {}
        self._machines: dict[int, Kiosk | DeskPad | Wand] = {}
        self._drops: dict[int, drop.DropStep] = {}
        # Those of their screens' last requests.
        self.drop_languages: dict[int, str] = {}
        self._alarms_told: deque[tuple[int, str]] = deque(maxlen=1000)

    def _machine(self, shape: type[Machine], kind: StationKind, station_id: int) -> Machine:
        find_station(self._library, station_id, kind)
        with self._lock:
            if not isinstance(machine := self._machines.get(station_id), shape):
                self._machines[station_id] = machine = shape(self._library, self.announce, station_id)
            return machine

    def kiosk(self, station_id: int) -> Kiosk:
        return self._machine(Kiosk, "kiosk", station_id)

    def pad(self, station_id: int) -> DeskPad:
        return self._machine(DeskPad, "desk_pad", station_id)

    def wand(self, station_id: int) -> Wand:
        return self._machine(Wand, "wand", station_id)

    def roster_changed(self) -> None:
        self.announce("stations", {}, Audience.STAFF)

    def connected(self, station_id: int) -> None:
        self._count(station_id, 1)

    def disconnected(self, station_id: int) -> None:
        if self._count(station_id, -1):
            return
        self._health.pop(station_id, None)
        # It may have gone because it was revoked.
        with suppress(NotFound):
            station = find_station(self._library, station_id)
            if station.kind == "book_drop":
                self.drop_moved(station, None)
            elif station.kind not in ("gate", "sip2"):
                self.field_changed(station, [])

    def _count(self, station_id: int, step: int) -> int:
        with self._lock:
            self._connections[station_id] += step
            left = self._connections[station_id]
        with self._library.database.write() as connection:
            connection.execute(
                stations.update().filter_by(id=station_id), {"seen_at": self._library.clock.now()}
            )
        self._health_changed(station_id)
        return left

    def _health_changed(self, station_id: int) -> None:
        def is_online() -> bool:
            return (
                self._connections[station_id] > 0
                and not self._health.get(station_id, DeviceHealth()).problems
            )

        self.roster_changed()
        # Only a kiosk's screen learns of it this way.
        with suppress(NotFound):
            self.kiosk(station_id).health_changed(is_online)

    def health_told(self, station: Station, health: DeviceHealth) -> None:
        if self._health.get(station.id, DeviceHealth()) != health:
            self._health[station.id] = health
            self._health_changed(station.id)

    def field_changed(self, station: Station, tags: list[str]) -> bool:
        """Whether the station should signal."""
        if station.kind == "wand":
            return self.wand(station.id).field_changed(tags)
        if station.kind == "kiosk":
            self.kiosk(station.id).pad_changed(tags)
        else:
            self.pad(station.id).field_changed(tags)
        return False

    def drop_state(self, station: Station) -> drop.DropState:
        return drop.state(self._library, station, self._drops.get(station.id))

    def drop_moved(self, station: Station, step: drop.DropStep | None) -> None:
        if step:
            self._drops[station.id] = step
        else:
            self._drops.pop(station.id, None)
        with speaking(self.drop_languages.get(station.id)):
            state = self.drop_state(station).model_dump(mode="json")
        self.announce("drop", state, Audience.SCREEN, station.id)

    def start_drop(self, station: Station) -> None:
        if not self._connections[station.id] or self._drops.get(station.id, drop.UNHEARD).phase != "idle":
            raise Problem("drop_not_ready", "The book drop is not ready. Wait a moment, or use the desk.")
        self.announce("start", {}, Audience.DEVICE, station.id)

    def receive(self, station: Station, report: reports.StationReport) -> Ticket[Verdict]:
        if REPORTED_BY[report.kind] != station.kind:
            raise refusal("not_allowed")
        if report.kind == "alarm" and (station.id, report.key) not in self._alarms_told:
            self._alarms_told.append((station.id, report.key))
            # Before the ledger, which may be slow or down, while somebody is walking away.
            self._tell_of_alarm(station, report)
        return reports.receive(self._library, station, report)

    def _tell_of_alarm(self, station: Station, report: reports.StationReport) -> None:
        with self._library.database.read() as connection:
            if reports.earlier_ticket(connection, station, report.key):
                return
            found = find_copies(connection, report.items).values()
            books = briefs(connection, {copy.title_id for copy in found})
        now = self._library.clock.now()
        alarm = {
            "station_id": station.id,
            "gate": station.name,
            "branch_id": station.branch_id,
            "sounded_at": instant(min(report.at, now)).isoformat(),
            "seconds_ago": max(0, now - report.at),
            "copies": [{"barcode": copy.barcode, "title": books[copy.title_id].title} for copy in found],
        }
        self.announce("alarm", alarm, Audience.STAFF)

    def changed(self, events: list[Event]) -> None:
        """With no events, the chain was rewound."""
        if self.tag_lists.changed(events):
            self.announce("tags", {}, Audience.LIST_KEEPERS)
        if any(event.name in ROSTER_EVENTS for event in events):
            self.roster_changed()
        if any(event.name == "CopyTagged" for event in events):
            for machine in list(self._machines.values()):
                if isinstance(machine, DeskPad):
                    machine.tell_holder()

    def settled(self, account_id: int, _submission_id: str) -> None:
        if account_id < 0:
            # A station's report may have become a conflict.
            self.roster_changed()

    def _status(self, row: Row) -> str:
        if row.revoked or (row.number and not row.role):
            return "revoked"
        if row.first_address and not row.role:
            return "enrolling"
        if self._connections[row.id]:
            return "online"
        return "offline" if row.token_hash or row.login else "unpaired"

    def list_stations(self) -> list[StationRow]:
        query = STATIONS.add_columns(branches.c.name.label("branch_name")).join(
            branches, branches.c.id == stations.c.branch_id
        )
        with self._library.database.read() as connection:
            rows = connection.execute(query.order_by(stations.c.revoked, stations.c.name)).all()
        return [
            StationRow.model_validate(
                row._asdict()
                | self._health.get(row.id, DeviceHealth()).model_dump()
                | {
                    "station_id": row.id,
                    "status": self._status(row),
                    "seen_at": row.seen_at and instant(row.seen_at),
                }
            )
            for row in rows
        ]

    def list_readers(self, actor: Actor) -> list[ReaderRow]:
        kinds = ("desk_pad", "wand") if actor.is_staff else ("wand",)
        query = STATIONS.where(IN_SERVICE, stations.c.kind.in_(kinds)).order_by(stations.c.name)
        with self._library.database.read() as connection:
            rows = connection.execute(query).all()
        holders = {None: "nobody", actor.account_id: "you"}
        return [
            ReaderRow(
                station_id=row.id,
                name=row.name,
                kind=row.kind,
                branch_id=row.branch_id,
                online=self._connections[row.id] > 0,
                holder=holders.get(getattr(self._machines.get(row.id), "holder", None), "another"),
            )
            for row in rows
        ]
