"""A kiosk's session. Cards and tags come from its readers, and only choices from its screen."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, Literal

import sqlalchemy as sa
from pydantic import Field

from .. import submissions
from ..actors import Actor
from ..circulation.baskets import Basket, Objection
from ..languages.reader import speaking
from ..library import Library
from ..members.accounts import actor_of, name_of
from ..members.cards import card_holder
from ..members.patrons import patron_number
from ..problems import NotFound, Problem
from ..shapes import Input, Output
from .announcing import Announce, Audience
from .reports import Tags
from .roster import Station, find_station
from .self_service import StationResult, bars_to_borrowing, for_the_public, lending, returning

SESSION_SECONDS = 240
CARD_SECONDS = 120
# How long a receipt, or the reason for an ending, stays on the screen.
LAST_WORD_SECONDS = 30
# After this, the kiosk is freed for the next person although the ledger has not answered.
WORKING_SECONDS = 60
MAX_BAD_CARDS = 3
POLL_SECONDS = 0.2

Phase = Literal["idle", "card", "borrowing", "returning", "signing", "working", "receipt", "ended"]
Job = Literal["borrow", "return"]


class KioskPatron(Output):
    name: str
    wallet: bool


class KioskSigning(Output):
    submission_id: str
    typed_data: list[dict[str, Any]]


class KioskState(Output):
    name: str
    # Rises with every change, so that a page can drop a state that arrives late.
    version: int
    # Its program is connected, and its readers answer.
    online: bool
    phase: Phase
    job: Job | None
    patron: KioskPatron | None
    # A preview of what lies on the pad, or on a receipt what was done.
    results: list[StationResult]
    # What went wrong, or why the session ended.
    notices: list[Objection]
    bad_cards: int
    signing: KioskSigning | None
    seconds_left: float | None
    paused: bool


class KioskConfirmation(Input):
    items: Tags = Field(min_length=1, description="The `item` of each result that the patron accepts")
    wallet: bool = Field(False, description="The patron signs the loan, in place of the kiosk")


@dataclass
class _Session:
    phase: Phase = "idle"
    job: Job | None = None
    patron: KioskPatron | None = None
    borrower: Actor | None = None
    results: list[StationResult] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    bad_cards: int = 0
    signing: KioskSigning | None = None
    began: float = field(default_factory=time.monotonic)
    deadline: float | None = None
    paused_at: float | None = None


class Kiosk:
    def __init__(self, library: Library, announce: Announce, station_id: int) -> None:
        self._library = library
        self._announce = announce
        self._station_id = station_id
        # That of its screen's last request.
        self.language: str | None = None
        self._lock = threading.RLock()
        self._session = _Session()
        self._pad: list[str] = []
        self._online = False
        self._timer: threading.Timer | None = None
        # From the clock, so that it also rises across a restart, and from one server to another.
        self._version = time.time_ns() // 10**6

    @property
    def _station(self) -> Station:
        return find_station(self._library, self._station_id)

    def state(self) -> KioskState:
        with self._lock:
            session = self._session
            now = session.paused_at or time.monotonic()
            return KioskState(
                name=self._station.name,
                version=self._version,
                online=self._online,
                phase=session.phase,
                job=session.job,
                patron=session.patron,
                results=session.results,
                notices=[Objection(error=each.name, message=each.phrase) for each in session.notices],
                bad_cards=session.bad_cards,
                signing=session.signing,
                seconds_left=None if session.deadline is None else max(0, session.deadline - now),
                paused=session.paused_at is not None,
            )

    @contextmanager
    def _changing(self, *phases: Phase) -> Iterator[_Session]:
        with self._lock:
            if phases and self._session.phase not in phases:
                raise Problem("wrong_step", "The kiosk has moved on. Look at its screen, and try again.")
            yield self._session
            self._publish()

    def _publish(self) -> None:
        self._version = max(self._version + 1, time.time_ns() // 10**6)
        self._set_timer()
        with speaking(self.language):
            state = self.state().model_dump(mode="json")
        self._announce("kiosk", state, Audience.SCREEN, self._station_id)

    # From the kiosk's own readers

    def health_changed(self, is_online: Callable[[], bool]) -> None:
        # Asked under the lock, so that of two changes at once the later one stands.
        with self._lock:
            if (online := is_online()) != self._online:
                self._online = online
                self._publish()

    def card_tapped(self, card: str) -> None:
        with self._changing() as session:
            try:
                if session.phase not in ("working", "signing", "returning"):
                    self._admit(card)
            except Problem as problem:
                self._refuse_card(problem)

    def pad_changed(self, tags: list[str]) -> None:
        with self._lock:
            # In the order in which they were laid down.
            self._pad = [tag for tag in dict.fromkeys(self._pad + tags) if tag in tags]
            if self._session.phase in ("borrowing", "returning"):
                self._preview()
                self._publish()

    # From its screen

    def start(self, job: Job) -> None:
        with self._changing("idle", "receipt", "ended"):
            if job == "borrow":
                self._begin(_Session("card", job), CARD_SECONDS)
            else:
                self._begin(_Session("returning", job), SESSION_SECONDS)
                self._preview()

    def extend(self) -> None:
        with self._changing("card", "borrowing", "returning", "signing", "receipt", "ended") as session:
            session.deadline = time.monotonic() + SESSION_SECONDS

    def finish(self) -> None:
        with self._changing():
            self._begin(_Session(), None)

    def confirm(self, confirmation: KioskConfirmation) -> None:
        with self._changing("borrowing", "returning") as session:
            if not set(confirmation.items) <= set(self._pad):
                raise Problem("not_on_pad", "A book is no longer on the pad. Lay it down, and try again.")
            signer = self._station.actor
            if confirmation.wallet:
                if not (session.borrower and session.patron and session.patron.wallet):
                    raise Problem(
                        "no_wallet", "Only a loan to a patron who has a wallet can be signed in one."
                    )
                signer = session.borrower
            with self._library.database.write() as connection:
                basket = self._basket(connection, confirmation.items)
                ticket = basket.send(self._library, connection, signer)
            session.notices = []
            self._advance(ticket.id)
            if session.signing:
                self._announce("sign", {"submission_id": ticket.id}, Audience.ACCOUNT, signer.account_id)
            threading.Thread(
                target=self._follow, args=(session, ticket.id), name="kiosk", daemon=True
            ).start()

    def sign(self, signatures: list[bytes]) -> None:
        with self._changing("signing") as session:
            assert session.signing
            self._library.outbox.sign(session.signing.submission_id, signatures)
            self._advance(session.signing.submission_id)

    # Steps, under the lock

    def _begin(self, session: _Session, seconds: float | None) -> None:
        if signing := self._session.signing:
            submissions.cancel(self._library, signing.submission_id)
        session.deadline = None if seconds is None else session.began + seconds
        self._session = session

    def _end(self, *reasons: Problem) -> None:
        self._begin(_Session("ended", self._session.job, notices=list(reasons)), LAST_WORD_SECONDS)

    def _admit(self, card: str) -> None:
        with self._library.database.read() as connection:
            holder = card_holder(connection, card)
        number, earlier = patron_number(holder), self._session
        if earlier.phase == "borrowing" and earlier.borrower == actor_of(holder):
            return
        if bars := bars_to_borrowing(self._library, number):
            self._end(*bars)
            return
        patron = KioskPatron(name=name_of(holder), wallet=not holder.key_is_held)
        session = _Session("borrowing", "borrow", patron, actor_of(holder))
        if earlier.phase == "card":
            session.began = earlier.began
        self._begin(session, SESSION_SECONDS)
        self._preview()

    def _refuse_card(self, problem: Problem) -> None:
        if self._session.phase != "card":
            # Someone else is at the kiosk now, and must not go on in the last patron's name.
            self._begin(_Session("card", "borrow"), CARD_SECONDS)
        self._session.notices = [problem]
        # The server's own troubles are not the card's.
        self._session.bad_cards += problem.status < 500
        if self._session.bad_cards == MAX_BAD_CARDS:
            self._end(Problem("too_many_bad_cards", "Three cards were not accepted. Please ask at the desk."))

    def _basket(self, connection: sa.Connection, items: list[str]) -> Basket:
        if borrower := self._session.borrower:
            return lending(connection, borrower.number or 0, items)
        return returning(connection, self._station, items)

    def _preview(self) -> None:
        session = self._session
        try:
            with self._library.database.read() as connection:
                basket = self._basket(connection, self._pad)
                previewed = basket.preview(self._library, connection, self._station.actor)
                session.results, session.notices = for_the_public(connection, previewed.results), []
        except Problem as problem:
            session.results, session.notices = [], [problem]

    def _follow(self, session: _Session, submission_id: str) -> None:
        outbox = self._library.outbox
        while True:
            turn = outbox.news.turn
            with self._lock:
                if self._session is not session or session.phase not in ("signing", "working"):
                    return
                before = session.phase
                self._advance(submission_id)
                if self._session is not session or session.phase != before:
                    self._publish()
            outbox.news.wait_past(turn, POLL_SECONDS)

    def _advance(self, submission_id: str) -> None:
        """Brings the session up to where its submission is."""
        session, submission = self._session, submissions.wait(self._library, submission_id, 0)
        if submission.drafts:
            session.phase = "signing"
            session.signing = KioskSigning(submission_id=submission_id, typed_data=submission.drafts)
            return
        session.signing = None
        if submission.results is None:
            session.phase, session.paused_at = "working", session.paused_at or time.monotonic()
            return
        try:
            results = submissions.answer(self._library, submission).results
        except Problem as problem:
            if session.paused_at and session.deadline:
                session.deadline += time.monotonic() - session.paused_at
            session.phase, session.paused_at = "borrowing" if session.borrower else "returning", None
            self._preview()
            session.notices = [problem]
            return
        with self._library.database.read() as connection:
            shown = for_the_public(connection, results)
        self._begin(_Session("receipt", session.job, session.patron, results=shown), LAST_WORD_SECONDS)

    def _set_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
        session = self._session
        if due := session.paused_at + WORKING_SECONDS if session.paused_at else session.deadline:
            self._timer = threading.Timer(due - time.monotonic(), self._expire, (self._version,))
            self._timer.daemon = True
            self._timer.start()

    def _expire(self, version: int) -> None:
        # A kiosk that was revoked meanwhile has no screen to tell.
        with self._lock, suppress(NotFound):
            if version != self._version:
                return
            with self._changing() as session:
                if session.phase in ("receipt", "ended"):
                    self._begin(_Session(), None)
                elif session.phase == "working":
                    self._end(Problem("still_pending", "This is still on its way. Please ask at the desk."))
                else:
                    self._end(Problem("timed_out", "The time ran out, and nothing was borrowed or returned."))
