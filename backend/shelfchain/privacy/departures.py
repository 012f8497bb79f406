"""Asking to be erased, or to start afresh. Either begins by ending the patron's number on the ledger."""

from typing import Any

import sqlalchemy as sa
from pydantic import Field, StrictBool

from ..actors import Actor
from ..chain.outbox import Signer, Submission, drop_drafts
from ..chain.seals import Call
from ..chain.tables import events
from ..circulation.tables import holds
from ..credentials.tables import guests
from ..library import Library
from ..members.accounts import operator
from ..members.authority import objection
from ..members.passwords import Password
from ..members.patrons import patron_number, standing_of
from ..notices.cursor import is_steady
from ..problems import Problem
from ..shapes import Input, Output
from ..stations.tables import reports
from ..storage.database import Row
from ..storage.outages import CatchingUp
from ..submissions import Ticket, answers, submit, wait
from .completion import carry_out, is_being_enrolled
from .subjects import subject
from .tables import departures

# How long a reply waits for a fresh start's new number.
PATIENCE = 20


class Consent(Input):
    password: Password | None = Field(None, description="A patron's own. Staff give none")
    forfeit_credit: StrictBool = Field(False, description="Needed if the library owes the patron money")


class Departure(Output):
    # False while the ledger or a backup is being waited for. The server then finishes by itself.
    complete: bool


class Prospect(Output):
    """What stands in the way of each, or null, and what would be lost."""

    erasure_refusal: str | None
    fresh_start_refusal: str | None
    holds: int
    points: int
    credit: int


def _unfinished(library: Library, submission: Submission) -> Row | None:
    with library.database.read() as connection:
        return connection.execute(departures.select().filter_by(submission_id=submission.id)).first()


@answers("departure")
def _departed(library: Library, submission: Submission) -> Departure:
    # A hold that ended by itself meanwhile is refused, and does not matter.
    if submission.results and (reverted := submission.results[-1].reverted):
        raise reverted.problem
    carry_out(library)
    if (left := _unfinished(library, submission)) and left.enrolment_id:
        wait(library, left.enrolment_id, PATIENCE)
    # Also when nothing is left: the scheduler may have erased the rows, and still be at the files.
    is_scrubbed = carry_out(library)
    if wait(library, submission.id, 0).context.get("failed"):
        raise Problem(
            "departure_failed",
            "The membership ended or changed, and the rest could not be done. The account is as it was. "
            "Ask at the desk to be enrolled again.",
        )
    return Departure(complete=is_scrubbed and _unfinished(library, submission) is None)


def _open_holds(connection: sa.Connection, account: Row) -> list[int]:
    theirs = sa.select(holds.c.id).where(holds.c.patron == (account.number or 0), holds.c.ended_at.is_(None))
    return list(connection.scalars(theirs.order_by(holds.c.id)))


def _ending(library: Library, connection: sa.Connection, actor: Actor, account: Row) -> list[Call]:
    """The calls that end a number. Raises what the ledger would say, before any hold is given up."""
    if not is_steady(library, connection):
        raise CatchingUp
    if standing_of(account) == "enrolling" or is_being_enrolled(connection, account.id):
        raise Problem("still_enrolling", "This account is on its way to the ledger. Try again in a moment.")
    # It may be of a loan or a payment that the ledger has yet to hear of.
    unresolved = reports.c.account_id == account.id, reports.c.conflict, reports.c.resolved_at.is_(None)
    if connection.scalar(sa.select(sa.exists().where(*unresolved))):
        raise Problem("has_conflict", "Staff must first resolve what a machine reported about this account.")
    if not account.role:
        return []
    unenrol = Call("unenrol", {"member": account.number}, f"End membership {account.number}")
    # The contract looks at holds last, so that refusal means there is no loan or debt.
    if (refused := objection(library, actor, unenrol)) and refused.name != "has_holds":
        raise refused
    held = _open_holds(connection, account)
    return [*(Call("cancel_hold", {"hold_id": hold}, f"Cancel hold {hold}") for hold in held), unenrol]


def _check_fresh_start(library: Library, connection: sa.Connection, actor: Actor, account: Row) -> None:
    patron_number(account)
    if not account.active:
        raise Problem("patron_inactive", "This library account is not active. Ask at the desk.")
    if connection.scalar(sa.select(sa.exists().where(guests.c.account_id == account.id))):
        raise Problem("is_guest", "A guest's membership belongs to their wallet, so it cannot start afresh.")
    if actor.account_id == account.id and account.password_hash is None:
        raise Problem("password_needed", "Set a password first: your wallet will no longer sign you in.")
    # Someone must be there to enrol the new number.
    operator(library)


def prospect(library: Library, actor: Actor, account_id: int) -> Prospect:
    with library.database.read() as connection:
        account = subject(connection, actor, account_id)
        erasure = fresh_start = None
        try:
            _ending(library, connection, actor, account)
        except Problem as problem:
            erasure = fresh_start = problem.message
        else:
            try:
                _check_fresh_start(library, connection, actor, account)
            except Problem as problem:
                fresh_start = problem.message
        return Prospect(
            erasure_refusal=erasure,
            fresh_start_refusal=fresh_start,
            holds=len(_open_holds(connection, account)),
            points=account.points or 0,
            credit=account.credit or 0,
        )


def depart(
    library: Library, actor: Actor, account_id: int, consent: Consent, *, afresh: bool
) -> Ticket[Departure]:
    # Clears away an earlier request that was refused.
    carry_out(library)
    with library.database.write() as connection:
        account = subject(connection, actor, account_id)
        if afresh:
            _check_fresh_start(library, connection, actor, account)
        return begin(library, connection, actor, account, consent, afresh=afresh)


def begin(
    library: Library, connection: sa.Connection, actor: Actor, account: Row, consent: Consent, *, afresh: bool
) -> Ticket[Departure]:
    own = departures.c.account_id == account.id
    if earlier := connection.scalar(sa.select(departures.c.submission_id).where(own)):
        if not drop_drafts(connection, earlier):
            raise Problem("departure_under_way", "This account is already being erased, or starting afresh.")
        connection.execute(departures.delete().where(own))
    calls = _ending(library, connection, actor, account)
    if account.credit and not consent.forfeit_credit:
        raise Problem("has_credit", "This account is in credit. Have the credit refunded, or give it up.")
    if calls:
        ticket = submit(library, connection, actor, _departed, calls)
    else:
        # There is nothing to record, and whoever asks may not be a member.
        told: dict[str, Any] = {
            "account_id": actor.account_id,
            "request_key": actor.request_key,
            "context": {},
        }
        ticket = Ticket(
            library.outbox.add(connection, Signer(actor.address, None), [], kind=_departed.name, **told)
        )
    row = {"account_id": account.id, "submission_id": ticket.id}
    if afresh:
        row |= {
            "asked_by": actor.account_id,
            "terms": {
                "patron_type": account.patron_type,
                "active": True,
                "expiry_day": account.expiry_day or 0,
            },
            "since_event": connection.scalar(sa.select(sa.func.max(events.c.id))),
        }
    connection.execute(departures.insert(), row)
    return ticket
