"""Taking a machine's request to the ledger: once however often it is sent, and in time for its reply.

What a machine *asks* may be refused, and it then does nothing. What it *reports* has happened, so a
refusal becomes a conflict for staff.
"""

import json
import secrets
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import sqlalchemy as sa

from ..chain.events import Event
from ..chain.outbox import WAITING, Submission, any_action
from ..chain.seals import Call
from ..chain.tables import actions
from ..languages.phrases import Phrase
from ..problems import Problem, Unavailable
from ..stations import reports
from ..stations.reports import Deed, ReportKind
from ..storage.database import Row
from ..storage.outages import Outage, raise_trouble
from ..submissions import wait
from .exchange import Exchange
from .tables import last_requests

# How long a reply waits for the ledger. Message 98 tells machines to wait longer than this.
PATIENCE = 5
# After so many seconds, the same request is a new one: a machine's clock may have stopped.
REPEAT_WINDOW = 600


class TooSlow(Unavailable):
    def __init__(self) -> None:
        super().__init__("too_slow", "This is taking too long. Check your account later, or ask at the desk.")


class NotLent(Unavailable):
    def __init__(self) -> None:
        super().__init__("not_lent", "This is taking too long, so it was not lent. Please try again.")


def about_copy(copy: Row) -> str:
    return f"copy {copy.id}"


def _fingerprint(exchange: Exchange) -> str:
    """Of all that was asked, its date included. It outlives the account, so it has no card or password."""
    asked = {name: text for name, text in exchange.request.fields.items() if name not in ("AA", "AC", "AD")}
    asked["patron"] = f"account {exchange.account_id}" if exchange.account_id else exchange.card
    return exchange.library.vault.fingerprint(json.dumps(["sip2", exchange.request.code, asked]).encode())


def _about(exchange: Exchange, subject: str) -> sa.ColumnElement[bool]:
    return (last_requests.c.station_id == exchange.machine.station.id) & (last_requests.c.subject == subject)


def _last(connection: sa.Connection, exchange: Exchange, subject: str) -> Row | None:
    return connection.execute(last_requests.select().where(_about(exchange, subject))).first()


def _repeated(connection: sa.Connection, exchange: Exchange, subject: str) -> str | None:
    last = _last(connection, exchange, subject)
    if not last or last.fingerprint != _fingerprint(exchange) or last.asked_at + REPEAT_WINDOW < time.time():
        return None
    # A new sequence digit means a new request, but a new connection counts afresh.
    is_new = last.conversation == exchange.caller.conversation and last.sequence != exchange.request.sequence
    return None if is_new else str(last.submission_id)


def _note(
    connection: sa.Connection, exchange: Exchange, subject: str, submission_id: str, fingerprint: str
) -> None:
    connection.execute(last_requests.delete().where(_about(exchange, subject)))
    connection.execute(
        last_requests.insert().values(
            station_id=exchange.machine.station.id,
            subject=subject,
            fingerprint=fingerprint,
            conversation=exchange.caller.conversation,
            sequence=exchange.request.sequence,
            submission_id=submission_id,
            asked_at=int(time.time()),
        )
    )


def _once(exchange: Exchange, subject: str, send: Callable[[sa.Connection], str]) -> Submission:
    with exchange.library.database.write() as connection:
        submission_id = _repeated(connection, exchange, subject) or send(connection)
        _note(connection, exchange, subject, submission_id, _fingerprint(exchange))
    return _awaited(exchange, submission_id)


def _awaited(exchange: Exchange, submission_id: str) -> Submission:
    return wait(exchange.library, submission_id, 0 if exchange.library.trouble else PATIENCE)


def _is_waiting(connection: sa.Connection, submission_id: str) -> bool:
    return any_action(connection, WAITING & (actions.c.submission_id == submission_id))


def is_pending(exchange: Exchange, subject: str) -> bool:
    """Whether this machine's last word on the subject has yet to reach the ledger."""
    with exchange.library.database.read() as connection:
        last = _last(connection, exchange, subject)
        return last is not None and _is_waiting(connection, last.submission_id)


def ask(exchange: Exchange, subject: str, make_calls: Callable[[], Sequence[Call]]) -> Submission:
    """The submission, which may still be pending. A repeat gets its first one, without `make_calls`."""

    def send(connection: sa.Connection) -> str:
        raise_trouble(exchange.library.trouble)
        return reports.send(exchange.library, connection, exchange.machine.station, make_calls()).id

    return _once(exchange, subject, send)


def granted(submission: Submission, *names: str) -> list[Event]:
    """These events of what was asked. Raises its refusal, or TooSlow."""
    if submission.results is None:
        raise TooSlow
    return submission.events(*names)


def withdraw_if_late(exchange: Exchange, subject: str, submission: Submission, undoing: Call) -> Submission:
    """Raises NotLent unless it has been decided, and queues `undoing` right behind it."""
    library = exchange.library
    is_late = submission.results is None
    with library.database.write() if is_late else library.database.read() as connection:
        last = _last(connection, exchange, subject)
        # The same request, waiting on another connection, may have given up first.
        withdrawn = last is not None and not last.fingerprint
        if not withdrawn and is_late and _is_waiting(connection, submission.id):
            sent = reports.send(library, connection, exchange.machine.station, [undoing])
            _note(connection, exchange, subject, sent.id, "")
            withdrawn = True
    if withdrawn:
        raise NotLent
    return wait(library, submission.id, 0) if is_late else submission


def deed_of(exchange: Exchange, kind: ReportKind) -> Deed:
    """A machine may send its whole offline store again, so those are known by their words for good."""
    lasting = exchange.request.says("no_block") or kind == "payment"
    return Deed(
        key=_fingerprint(exchange) if lasting else secrets.token_hex(16),
        kind=kind,
        at=exchange.happened_at() if exchange.request.says("no_block") else exchange.library.clock.now(),
        items=[exchange.item] if exchange.item else [],
    )


def with_patron(exchange: Exchange, deed: Deed) -> Deed:
    """Says whose it is, so that staff can put it right."""
    return replace(deed, account_id=exchange.account_id, card=None if exchange.account_id else exchange.card)


def report(exchange: Exchange, deed: Deed, prepare: Callable[[], tuple[str, Call]]) -> Submission:
    """`prepare` gives the subject and the call. What it raises is a conflict at once."""
    objection, calls = None, []
    try:
        subject, call = prepare()
        calls.append(call)
    except Outage:
        raise
    except Problem as problem:
        subject, objection = "unknown", problem
    library, station = exchange.library, exchange.machine.station
    return _once(
        exchange,
        subject,
        lambda connection: reports.hand_in(library, connection, station, deed, calls, objection).id,
    )


def ask_or_report(exchange: Exchange, subject: str, deed: Deed, call: Call) -> Submission:
    """Asks. If the ledger cannot answer in time, the machine is to go ahead, so it becomes a report."""
    library, station = exchange.library, exchange.machine.station
    submission = _once(
        exchange, subject, lambda connection: reports.send(library, connection, station, [call], deed.key).id
    )
    if submission.results is not None:
        return submission
    # A repeat has the key under which it was first sent.
    deed = replace(deed, key=submission.context["report"]["key"])
    with library.database.write() as connection:
        if _is_waiting(connection, submission.id):
            if not reports.earlier_ticket(connection, station, deed.key):
                reports.keep(connection, station, deed, submission.id)
            return submission
    return wait(library, submission.id, 0)


def recorded(exchange: Exchange, submission: Submission, *names: str) -> list[Event]:
    """These events of what was reported. With none, the screen says why."""
    if reports.objection(submission):
        exchange.said.append(Phrase("This is noted. Staff will check it."))
    elif submission.results is None:
        exchange.said.append(Phrase("This is noted, and will show on the account shortly."))
    else:
        return submission.events(*names)
    return []
