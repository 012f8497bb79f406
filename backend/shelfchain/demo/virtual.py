"""The sandbox's virtual library: the real station programs and drivers, wired to simulators.

Nothing runs until it is first asked for. It all lives in the server's own process, and ends with it.
"""

import re
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any, Literal, Self

from shelfchain_devices import simulators
from shelfchain_devices.protocols.lines import Door, DoorState
from shelfchain_devices.stations.program import Program, pair, screen_address
from shelfchain_devices.stations.programs import PROGRAMS
from shelfchain_devices.stations.settings import Settings

from ..catalogue.copies import Copy, described_copies, find_copies
from ..catalogue.tables import copies
from ..library import Library
from ..members.accounts import operator
from ..problems import BadInput, Problem
from ..shapes import Output
from ..stations import pairing, roster
from ..stations.announcing import Announce, Audience
from ..stations.drop import DoorPosition
from ..stations.roster import DeviceKind
from ..stations.tables import stations
from ..submissions import finish
from .stickers import sticker

NAMES: dict[DeviceKind, str] = {
    "kiosk": "Virtual kiosk",
    "book_drop": "Virtual book drop",
    "gate": "Virtual gate",
    "desk_pad": "Virtual desk pad",
    "wand": "Virtual wand",
}
READY_SECONDS = 15
MAX_BOOKS = 500
# Quicker than real doors, and with longer to choose a book.
DOOR_TIMES = {"open_seconds": 30, "clear_seconds": 1, "scan_seconds": 0.3}

Surface = Literal["kiosk", "book_drop", "desk_pad", "wand"]


class VirtualStation(Output):
    kind: DeviceKind
    station_id: int
    # For a kiosk or a book drop: the path of its screen, with the screen's token.
    screen: str | None
    # The tags that lie in its reader's field.
    tags: list[str]


class VirtualState(Output):
    running: bool
    stations: list[VirtualStation] = []
    front_door: DoorPosition = "closed"
    back_door: DoorPosition = "closed"
    jammed: list[Literal["front", "back"]] = []
    alarm: bool = False
    wand_signal: bool = False


class VirtualBook(Copy):
    # What a reader sees in it. The library knows it only if the copy is `tagged`.
    tag: str


def _is_epc(text: str | None) -> bool:
    return bool(re.fullmatch("(?:[0-9A-Fa-f]{4}){1,31}", text or ""))


def _tag_in(copy: Any) -> str:
    return str(copy.tag) if _is_epc(copy.tag) else sticker(copy.id)


def virtual_books(library: Library) -> list[VirtualBook]:
    """The newest copies, so that one which has just been catalogued is among them."""
    with library.database.read() as connection:
        rows = connection.execute(copies.select().order_by(copies.c.id.desc()).limit(MAX_BOOKS))
        tags = {row.id: _tag_in(row) for row in rows}
        listed = described_copies(connection, copies.c.id.in_(tags))
    return [VirtualBook(**dict(copy), tag=tags[copy.copy_id]) for copy in listed]


class _Hardware:
    def __init__(self, stack: ExitStack, changed: Callable[..., None]) -> None:
        self._changed = changed
        self.readers = {kind: stack.enter_context(simulators.tag_reader_simulator()) for kind in NAMES}
        self.cards = stack.enter_context(simulators.WedgeSimulator())
        self.alarm = stack.enter_context(simulators.AlarmSimulator(on_alarm=changed))
        self.buzzer = stack.enter_context(simulators.AlarmSimulator(on_alarm=changed))
        self.doors = stack.enter_context(simulators.DoorsSimulator(on_door=self._door_moved))
        self.jammed: set[str] = set()

    def _door_moved(self, door: Door, state: DoorState) -> None:
        if (door, state) == (Door.BACK, DoorState.OPEN):
            self.readers["book_drop"].clear()
        self._changed()

    def wiring(self, kind: DeviceKind) -> dict[str, Any]:
        extras: dict[str, dict[str, Any]] = {
            "kiosk": {"card": {"type": "serial", "port": self.cards.port}},
            "book_drop": {"doors": {"port": self.doors.port, **DOOR_TIMES}},
            "gate": {"alarm": {"port": self.alarm.port}},
            "wand": {"alarm": {"port": self.buzzer.port}},
        }
        return {"reader": {"port": self.readers[kind].port}, **extras.get(kind, {})}


class VirtualLibrary:
    def __init__(self, library: Library, announce: Announce) -> None:
        self._library = library
        self._announce = announce
        self._lock = threading.Lock()
        self._stack = ExitStack()
        self._hardware: _Hardware | None = None
        self._programs: dict[DeviceKind, Program] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # Together: each waits for its drivers to finish a round.
        with ThreadPoolExecutor(len(NAMES)) as pool:
            for running in self._programs.values():
                pool.submit(running.stop)
        self._stack.close()

    def _changed(self, *_: object) -> None:
        self._announce("virtual", {}, Audience.PUBLIC)

    def start(self, server: str) -> None:
        """Starts whichever stations are not running, or have since been revoked or paired elsewhere."""
        with self._lock:
            self._hardware = self._hardware or _Hardware(self._stack, self._changed)
            tokens = [running.pairing["token"] for running in self._programs.values()]
            standing = pairing.standing_tokens(self._library, tokens)
            working = {
                kind: each for kind, each in self._programs.items() if each.pairing["token"] in standing
            }
            for kind in self._programs.keys() - working.keys():
                self._programs[kind].stop()
            self._programs, started = working, []
            for kind, station_id in self._stations([kind for kind in NAMES if kind not in working]).items():
                state = self._library.folder.path / "virtual" / kind
                settings = Settings(server=server, kind=kind, state=state, **self._hardware.wiring(kind))
                pair(settings, pairing.issue_code(self._library, station_id).code)
                started.append(PROGRAMS[kind](settings).start())
                self._programs = self._programs | {kind: started[-1]}
            deadline = time.monotonic() + READY_SECONDS
            while not all(each.is_ready for each in started) and time.monotonic() < deadline:
                time.sleep(0.05)
        self._changed()

    def _stations(self, kinds: list[DeviceKind]) -> dict[DeviceKind, int]:
        library = self._library
        named = roster.STATIONS.where(roster.IN_SERVICE, stations.c.name.in_(NAMES.values()))
        with library.database.read() as connection:
            known = {row.kind: row.id for row in connection.execute(named) if row.name == NAMES[row.kind]}
        tickets = {
            kind: roster.create_station(
                library, operator(library), roster.NewStation(name=NAMES[kind], kind=kind)
            )
            for kind in kinds
            if kind not in known
        }
        return {kind: known.get(kind) or finish(library, tickets[kind]).station_id for kind in kinds}

    def state(self) -> VirtualState:
        hardware = self._hardware
        if hardware is None or not self._programs:
            return VirtualState(running=False)
        listed = []
        for kind, running in self._programs.items():
            address = screen_address(running.settings, running.pairing)
            listed.append(
                VirtualStation(
                    kind=kind,
                    station_id=running.pairing["station_id"],
                    screen=address and address.removeprefix(running.settings.server),
                    tags=[] if kind == "gate" else sorted(hardware.readers[kind].field),
                )
            )
        return VirtualState(
            running=True,
            stations=listed,
            front_door=hardware.doors.state(Door.FRONT).value,
            back_door=hardware.doors.state(Door.BACK).value,
            jammed=sorted(hardware.jammed),
            alarm=hardware.alarm.sounding,
            wand_signal=hardware.buzzer.sounding,
        )

    @property
    def _running(self) -> _Hardware:
        if self._hardware is None:
            raise Problem("not_started", "The virtual library is not running. Start it first.")
        return self._hardware

    def _tags(self, items: list[str]) -> list[str]:
        with self._library.database.read() as connection:
            found = find_copies(connection, items)
        for item in items:
            if item not in found and not _is_epc(item):
                raise BadInput(
                    "unknown_item", "“{item}” is neither a copy's barcode nor a tag in hex.", item=item
                )
        return [_tag_in(found[item]) if item in found else item.upper() for item in items]

    def tap(self, card: str) -> None:
        self._running.cards.scan(card)

    def lay(self, surface: Surface, items: list[str]) -> None:
        """Makes these, and nothing else, lie there."""
        hardware, tags = self._running, self._tags(items)
        if surface == "book_drop" and hardware.doors.state(Door.FRONT) is not DoorState.OPEN:
            raise Problem("door_shut", "The book drop's front door is not open. Press Start on its screen.")
        reader = hardware.readers[surface]
        reader.take(*reader.field.difference(tags))
        reader.put(*tags)
        self._changed()

    def carry_past(self, kind: Literal["gate", "wand"], items: list[str]) -> None:
        self._running.readers[kind].carry_past(*self._tags(items))

    def jam(self, door: str, jammed: bool) -> None:
        hardware = self._running
        (hardware.doors.jam if jammed else hardware.doors.unjam)(Door(door))
        hardware.jammed = hardware.jammed | {door} if jammed else hardware.jammed - {door}
        self._changed()
