"""Desk pads and wands. Each feeds the page of the one signed-in person who has taken it."""

import threading
import time
from dataclasses import dataclass, field
from typing import Literal

from pydantic import Field

from ..actors import Actor
from ..catalogue.copies import Copy, described_copies
from ..catalogue.tables import copies
from ..chain.refusals import refusal
from ..library import Library
from ..problems import Problem
from ..shapes import Id, Input, Output
from ..shelves.rows import known_shelf, shelves_by_tag
from ..shelves.searches import sought_among
from ..shelves.surveys import MAX_SCANNED, ShelfSurvey, survey
from .announcing import Announce, Audience

# Someone who is not staff can take a wand from its holder only after it has lain idle so long.
ABANDONED_SECONDS = 300

WandJob = Literal["index", "check", "find"]


class PadItem(Output):
    tag: str
    # Null for a tag that no copy has.
    known: Copy | None


class PadState(Output):
    items: list[PadItem]


class WandStart(Input):
    job: WandJob
    shelf_id: Id | None = Field(None, description="Without it, the first row whose own tag is read")


class WandState(Output):
    job: WandJob
    # Every tag read since the start, which is what `/api/shelf/{shelf_id}/index` takes.
    items: list[str]
    # Null until there is a row.
    survey: ShelfSurvey | None
    # Copies from the search list: those in range now, and all that have been.
    near: list[Copy]
    found: list[Copy]


class Reader:
    event: str

    def __init__(self, library: Library, announce: Announce, station_id: int) -> None:
        self._library = library
        self._announce = announce
        self._station_id = station_id
        self._lock = threading.RLock()
        self._field: list[str] = []
        self.holder: int | None = None

    def release(self, actor: Actor) -> None:
        with self._lock:
            if self.holder == actor.account_id:
                self._hand_to(None)

    def tell_holder(self) -> None:
        if holder := self.holder:
            self._announce(self.event, {"station_id": self._station_id}, Audience.ACCOUNT, holder)

    def _hand_to(self, account_id: int | None) -> None:
        earlier, self.holder = self.holder, account_id
        if earlier and earlier != account_id:
            self._announce(self.event, {"station_id": self._station_id}, Audience.ACCOUNT, earlier)

    def _require_holder(self, actor: Actor) -> None:
        if self.holder != actor.account_id:
            raise Problem("not_your_reader", "You are not using this reader now. Choose it again.")

    def _set_field(self, tags: list[str]) -> None:
        self._field = [tag for tag in dict.fromkeys(self._field + tags) if tag in tags]


class DeskPad(Reader):
    event = "pad"

    def take(self, actor: Actor) -> None:
        with self._lock:
            self._hand_to(actor.account_id)

    def field_changed(self, tags: list[str]) -> None:
        with self._lock:
            self._set_field(tags)
        self.tell_holder()

    def state(self, actor: Actor) -> PadState:
        with self._lock:
            self._require_holder(actor)
            tags = self._field
        with self._library.database.read() as connection:
            rows = connection.execute(copies.select().where(copies.c.tag.in_(tags))).all()
            by_id = {copy.copy_id: copy for copy in described_copies(connection, copies.c.tag.in_(tags))}
        by_tag = {row.tag: by_id[row.id] for row in rows}
        return PadState(items=[PadItem(tag=tag, known=by_tag.get(tag)) for tag in tags])


@dataclass
class _Sweep:
    job: WandJob = "find"
    shelf_id: int | None = None
    read: dict[str, None] = field(default_factory=dict)
    used_at: float = field(default_factory=time.monotonic)


class Wand(Reader):
    event = "wand"

    def __init__(self, library: Library, announce: Announce, station_id: int) -> None:
        super().__init__(library, announce, station_id)
        self._sweep = _Sweep()

    def take(self, actor: Actor, start: WandStart) -> None:
        if start.job != "find" and not actor.is_staff:
            raise refusal("not_allowed")
        if start.shelf_id:
            with self._library.database.read() as connection:
                known_shelf(connection, start.shelf_id)
        with self._lock:
            in_use = time.monotonic() - self._sweep.used_at < ABANDONED_SECONDS
            if in_use and self.holder not in (None, actor.account_id) and not actor.is_staff:
                raise Problem("reader_in_use", "Someone else is using this wand. Try again in a few minutes.")
            self._hand_to(actor.account_id)
            self._sweep = _Sweep(start.job, start.shelf_id)
            self._note(self._field)
        # A sought book may be in range already, and the wand signals only in answer to its own news.
        self._announce("field", {}, Audience.DEVICE, self._station_id)

    def field_changed(self, tags: list[str]) -> bool:
        """Whether the wand should signal."""
        with self._lock:
            before = self._field
            self._set_field(tags)
            if self.holder is None:
                return False
            signal = self._note(tags)
            if before != self._field:
                self._sweep.used_at = time.monotonic()
                self.tell_holder()
            return signal

    def _note(self, tags: list[str]) -> bool:
        sweep = self._sweep
        if sweep.job == "find":
            assert self.holder
            near = bool(sought_among(self._library, self.holder, tags))
            # A search may pass every book in the library, so only what matters is kept.
            self._keep(tags if near else [])
            return near
        self._keep(tags)
        if sweep.shelf_id is None:
            with self._library.database.read() as connection:
                rows = shelves_by_tag(connection, tags)
            sweep.shelf_id = next((rows[tag] for tag in tags if tag in rows), None)
        return False

    def _keep(self, tags: list[str]) -> None:
        self._sweep.read = dict.fromkeys([*(self._sweep.read | dict.fromkeys(tags))][-MAX_SCANNED:])

    def state(self, actor: Actor) -> WandState:
        with self._lock:
            self._require_holder(actor)
            job, shelf_id, read, present = (
                self._sweep.job,
                self._sweep.shelf_id,
                [*self._sweep.read],
                self._field,
            )
        if job == "find":
            near, found = (sought_among(self._library, actor.account_id, tags) for tags in (present, read))
            return WandState(job=job, items=[], survey=None, near=near, found=found)
        surveyed = survey(self._library, shelf_id, read) if shelf_id else None
        return WandState(job=job, items=read, survey=surveyed, near=[], found=[])
