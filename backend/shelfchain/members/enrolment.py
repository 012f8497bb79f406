"""Enrolling patrons and staff. The account and its enrolment are saved together, or not at all."""

from collections.abc import Callable
from datetime import date
from typing import Any, Literal

import sqlalchemy as sa
from pydantic import Field

from ..actors import LEDGER_ROLES, Actor, Role
from ..chain.addresses import Address
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..clock import day_number
from ..library import Library
from ..policies.choices import patron_type_id
from ..shapes import Day, Id, Input, Line, Name, Output
from ..storage.database import Row
from ..submissions import Ticket, answers, submit
from .accounts import Email, add_account, delete_account
from .authority import appointment
from .cards import Card, check_card_is_free, check_nobody_has
from .passwords import NewPassword, hash_password
from .tables import accounts, members


class NewMember(Input):
    username: Name
    password: NewPassword | None = None
    email: Email | None = None
    real_name: Line | None = None
    phone: Line | None = None
    department: Line | None = None
    address: Address | None = Field(
        None, description="Their own wallet. Without one, the server holds a key."
    )


class Terms(Input):
    patron_type: Id | Name | None = Field(None, description="Its name or number. The default is the first.")
    expires_on: Day | None = None


class NewPatron(NewMember, Terms):
    card: Card


Post = Literal[Role.MANAGER, Role.LIBRARIAN, Role.AUDITOR]


class NewStaff(NewMember):
    role: Post


class Enrolled(Output):
    user_id: int


def _forget(connection: sa.Connection, context: dict[str, Any]) -> None:
    delete_account(connection, context["user_id"])


@answers("enrolment", undo=_forget)
def _enrolled(_library: Library, submission: Submission) -> Enrolled:
    submission.events()
    return Enrolled(user_id=submission.context["user_id"])


def _profile(new: NewMember) -> dict[str, Any]:
    profile = new.model_dump(include=set(NewMember.model_fields) - {"password", "address"})
    return {**profile, "password_hash": hash_password(new.password) if new.password else None}


def _add(library: Library, connection: sa.Connection, address: str | None, profile: dict[str, Any]) -> Row:
    # An account is linked to the member who first had its address, so that must be nobody yet.
    if address and connection.scalar(
        sa.select(
            sa.exists().where(accounts.c.first_address == address)
            | sa.exists().where((members.c.first_address == address) | (members.c.address == address))
        )
    ):
        raise refusal("address_taken")
    return add_account(library, connection, address, **profile)


def expiry_day(expires_on: date | None) -> int:
    return day_number(expires_on) if expires_on else 0


def patron_enrolment(connection: sa.Connection, address: str, terms: Terms) -> Call:
    args = {
        "account": address,
        "patron_type": patron_type_id(connection, terms.patron_type),
        "expiry_day": expiry_day(terms.expires_on),
    }
    return Call("enrol_patron", args, "Enrol a new patron")


def enrol_patron(library: Library, actor: Actor, new: NewPatron) -> Ticket[Enrolled]:
    profile = _profile(new)
    with library.database.write() as connection:
        check_card_is_free(library, connection, new.card)
        return _enrol(library, connection, actor, new, profile, imported=False)[1]


def importing(library: Library, actor: Actor, new: NewPatron) -> Callable[[sa.Connection], Ticket[Enrolled]]:
    """Does what is slow now, and gives the rest, for a transaction that enrols many. No email is sent.

    The caller has checked that the card is free.
    """
    profile = _profile(new)

    def enrol(connection: sa.Connection) -> Ticket[Enrolled]:
        check_nobody_has(connection, new.card)
        return _enrol(library, connection, actor, new, profile, imported=True)[1]

    return enrol


def enrol_in(
    library: Library, connection: sa.Connection, actor: Actor, new: NewPatron
) -> tuple[int, Ticket[Enrolled]]:
    """In the caller's transaction, for one who has more to save under the new account's id."""
    check_card_is_free(library, connection, new.card)
    return _enrol(library, connection, actor, new, _profile(new), imported=False)


def _enrol(
    library: Library,
    connection: sa.Connection,
    actor: Actor,
    new: NewPatron,
    profile: dict[str, Any],
    imported: bool,
) -> tuple[int, Ticket[Enrolled]]:
    account = _add(library, connection, new.address, {**profile, "card": new.card})
    call = patron_enrolment(connection, account.first_address, new)
    return account.id, submit(
        library, connection, actor, _enrolled, [call], user_id=account.id, imported=imported
    )


def appoint(library: Library, actor: Actor, new: NewStaff) -> Ticket[Enrolled]:
    profile = _profile(new)
    with library.database.write() as connection:
        account = _add(library, connection, new.address, profile)
        call = appointment(account.first_address, LEDGER_ROLES[new.role])
        return submit(library, connection, actor, _enrolled, [call], user_id=account.id)
