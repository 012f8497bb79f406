"""One connection's side of the protocol: login, status, error detection and resending."""

import logging
import time

from ..circulation.names import branches_by_id
from ..library import Library
from ..problems import Problem
from . import machines
from .exchange import Caller
from .frames import RESEND, Corrupt, Request, read_request, write_reply
from .machines import DEFAULT_CHARACTER_SET, Login, Machine
from .messages import NOT_OFFERED, reply_to
from .values import time_text

# What message 98 tells a machine: wait ten seconds for a reply (in tenths), and try three times.
TIMEOUT, RETRIES = "100", "003"
# Field BX has a flag for each of these requests.
_BX_ORDER = "23 11 09 01 99 97 93 63 35 37 17 19 25 15 29 65"
SUPPORTED = "".join("N" if code in NOT_OFFERED else "Y" for code in _BX_ORDER.split())
# For so many seconds the same frame gets the same reply. Later, a status or a lookup would be stale.
SAME_REPLY_SECONDS = 30

log = logging.getLogger(__name__)


class NotLoggedIn(Exception):
    """The protocol has no reply for this, so the connection is closed."""


class Conversation:
    def __init__(self, library: Library, caller: Caller) -> None:
        self._library = library
        self._caller = caller
        self.login: Login | None = None
        self._last_sent = RESEND
        # The last frame that had a checksum, its reply, and when that goes stale.
        self._answered: tuple[bytes, bytes, float] | None = None

    def reply(self, frame: bytes) -> bytes:
        machine = self._machine()
        try:
            request = read_request(frame, _character_set(machine), self._answered is not None)
        except Corrupt:
            self._last_sent = RESEND
            return RESEND
        if request.code != "97":
            self._last_sent = self._repeat(frame) or self._answer(frame, request, machine)
        return self._last_sent

    def _machine(self) -> Machine | None:
        """Read for each frame, so that a manager's change holds at once."""
        if self.login is None:
            return None
        if machine := machines.standing_machines(self._library).get(self.login):
            return machine
        raise NotLoggedIn

    def _repeat(self, frame: bytes) -> bytes | None:
        last = self._answered
        return last[1] if last and last[0] == frame and time.monotonic() < last[2] else None

    def _answer(self, frame: bytes, request: Request, machine: Machine | None) -> bytes:
        if request.code == "93":
            reply = self._log_in(request)
        elif request.code == "99":
            reply = self._status(request, machine)
        elif machine:
            reply = reply_to(self._library, self._caller, machine, request)
        else:
            raise NotLoggedIn
        self._answered = (
            (frame, reply, time.monotonic() + SAME_REPLY_SECONDS) if request.has_checksum else None
        )
        return reply

    def _log_in(self, request: Request) -> bytes:
        self.login, address = None, self._caller.address
        try:
            with self._caller.guard(f"login {request['CN']} from {address}", address):
                self.login = machines.log_in(self._library, request["CN"], request["CO"])
        except Problem as problem:
            # Message 94 has no room for a reason.
            log.warning("A SIP2 login from %s was refused: %s", address, problem.message)
        return write_reply(request, "941" if self.login else "940", [], DEFAULT_CHARACTER_SET)

    def _status(self, request: Request, machine: Machine | None) -> bytes:
        library, trouble = self._library, self._library.trouble
        fields = [("AO", library.settings.name), ("AM", library.settings.name), ("BX", SUPPORTED)]
        if machine:
            with library.database.read() as connection:
                fields.append(("AN", branches_by_id(connection)[machine.station.branch_id].name))
            if trouble:
                fields.append(("AF", trouble.message))
        # Online; then check-in, checkout, renewal, blocking a patron, and working offline.
        flags = ("N" if trouble else "Y") + "YYYNY"
        fixed = f"98{flags}{TIMEOUT}{RETRIES}{time_text(library.clock, library.clock.now())}2.00"
        return write_reply(request, fixed, fields, _character_set(machine))


def _character_set(machine: Machine | None) -> str:
    return machine.character_set if machine else DEFAULT_CHARACTER_SET
