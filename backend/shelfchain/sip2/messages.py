"""Which function answers each request, and what its reply is when that refuses."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..languages.phrases import Phrase
from ..languages.reader import speaking
from ..library import Library
from ..problems import Problem
from ..storage.outages import Outage
from . import copies, holds, loans, patrons, returns
from .exchange import Caller, Exchange
from .frames import Request, write_reply
from .languages import language_code
from .machines import Machine
from .values import time_text

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Message:
    reply_code: str
    answer: Callable[[Exchange], None]
    # The fixed fields before a refusal's date.
    refusal: str
    # The fields that every reply has.
    required: str
    counts: str = ""
    has_language: bool = False


def _not_offered(_exchange: Exchange) -> None:
    raise Problem("not_offered", "This cannot be done at a machine. Ask at the desk.")


ALL_DENIED = "YYYY".ljust(14)
MESSAGES = {
    "23": Message("24", patrons.status, ALL_DENIED, "AO AA AE", has_language=True),
    "63": Message("64", patrons.information, ALL_DENIED, "AO AA AE", "0000" * 6, has_language=True),
    "37": Message("38", patrons.pay, "N", "AO AA"),
    "35": Message("36", patrons.end_session, "N", "AO AA"),
    "11": Message("12", loans.check_out, "0NUN", "AO AA AB AJ AH"),
    "29": Message("30", loans.renew, "0NUN", "AO AA AB AJ AH"),
    "65": Message("66", loans.renew_all, "0" + "0000" * 2, "AO"),
    "09": Message("10", returns.check_in, "0NUY", "AO AB AQ"),
    "17": Message("18", copies.describe, "010001", "AB AJ"),
    "15": Message("16", holds.hold, "0N", "AO AA AB"),
    # Message 98 says that these are not supported. A machine that sends one anyway must not hang.
    "01": Message("24", _not_offered, ALL_DENIED, "AO AA AE", has_language=True),
    "25": Message("26", _not_offered, ALL_DENIED, "AO AA AE", has_language=True),
    "19": Message("20", _not_offered, "0", "AB"),
}
NOT_OFFERED = {code for code, message in MESSAGES.items() if message.answer is _not_offered}


def _fields(exchange: Exchange) -> Iterator[tuple[str, str]]:
    for name, value in exchange.fields.items():
        for text in [value] if isinstance(value, str) else value:
            yield name, text
    with speaking(exchange.language):
        sentences = [str(phrase) for phrase in exchange.said]
    for sentence in sentences:
        yield "AF", sentence


def reply_to(library: Library, caller: Caller, machine: Machine, request: Request) -> bytes:
    message = MESSAGES[request.code]
    echoed = {"AO": request["AO"] or library.settings.name, "AA": request["AA"], "AB": request["AB"]}
    exchange = Exchange(
        library,
        caller,
        machine,
        request,
        flags=message.refusal,
        counts=message.counts,
        fields={name: echoed.get(name, "") for name in message.required.split()},
    )
    try:
        message.answer(exchange)
    except Outage:
        # It is not known what was recorded, so the machine must ask again.
        raise
    except Problem as problem:
        exchange.said.append(problem.phrase)
    except Exception:
        log.exception("SIP2 message %s from “%s” failed.", request.code, machine.station.name)
        exchange.said.append(Phrase("Something went wrong. Ask at the desk."))
    language = language_code(exchange.language) if message.has_language else ""
    now = time_text(library.clock, library.clock.now())
    fixed = message.reply_code + exchange.flags + language + now + exchange.counts
    return write_reply(request, fixed, _fields(exchange), machine.character_set)
