"""What becomes of an account once it exists: approval, standing, leaving, coming back, a lost wallet."""

from typing import Any

import sqlalchemy as sa
from pydantic import Field, StrictBool

from ..actors import LEDGER_ROLES, Actor
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..library import Library
from ..policies.choices import patron_type_id
from ..problems import BadInput, Problem
from ..shapes import Day, Id, Input, Name, Output
from ..storage.database import Row
from ..submissions import Ticket, answers, done, submit, submit_alone
from .accounts import delete_account, person
from .authority import appointment, managed_person, may_manage, objection
from .cards import Card, check_card_is_free
from .enrolment import Post, Terms, expiry_day, patron_enrolment
from .patrons import standing_call, standing_of
from .rekeying import Rekeyed, move_to_new_key
from .sessions import end_sessions
from .tables import IS_LINKED, accounts, members


class Admission(Terms):
    card: Card | None = Field(None, description="For an account that has none")


class StandingChanges(Input):
    """A field that is left out stays as it is."""

    active: StrictBool | None = None
    patron_type: Id | Name | None = None
    expires_on: Day | None = Field(None, description="Null for no end")


class Reappointment(Input):
    role: Post


class Offers(Output):
    """What the caller could do with an account just now."""

    # Edit it, set its password, and whatever else its standing allows.
    manage: bool
    unenrol: bool
    # The name of the refusal, such as `has_loans`.
    unenrol_refusal: str | None


def _unenrolment(account: Row) -> Call:
    if not account.role:
        raise refusal("not_enrolled")
    return Call("unenrol", {"member": account.number}, f"Unenrol member {account.number}")


def offers(library: Library, actor: Actor, account_id: int) -> Offers:
    with library.database.read() as connection:
        account = person(connection, account_id)
    manage = may_manage(library, actor, account)
    if not (manage and account.role):
        return Offers(manage=manage, unenrol=False, unenrol_refusal=None)
    refused = objection(library, actor, _unenrolment(account))
    return Offers(manage=True, unenrol=refused is None, unenrol_refusal=refused.name if refused else None)


def _take_card_back(connection: sa.Connection, context: dict[str, Any]) -> None:
    is_enrolled = sa.exists().where(IS_LINKED, members.c.role.is_not(None))
    if context["card_given"]:
        connection.execute(
            accounts.update().where(accounts.c.id == context["user_id"], ~is_enrolled), {"card": None}
        )


@answers("admission", undo=_take_card_back)
def _admitted(_library: Library, submission: Submission) -> None:
    submission.events()


def admit(library: Library, actor: Actor, account_id: int, admission: Admission) -> Ticket[None]:
    """Approves a registration, or enrols a former patron again under their old number."""
    with library.database.write() as connection:
        account = person(connection, account_id)
        if account.appointed_as:
            raise Problem("is_staff", "This is a staff account. A patron needs an account of their own.")
        if standing_of(account) not in ("registered", "unenrolled"):
            raise Problem("already_enrolled", "This patron is enrolled already.")
        card_given = account.card is None
        if card_given:
            if admission.card is None:
                raise BadInput("card_required", "Give the patron a card number.")
            check_card_is_free(library, connection, admission.card)
            connection.execute(accounts.update().where(accounts.c.id == account_id), {"card": admission.card})
        elif admission.card not in (None, account.card):
            raise Problem("has_card", "This patron has a card already. Replace it as a step of its own.")
        call = patron_enrolment(connection, account.address or account.first_address, admission)
        return submit(
            library, connection, actor, _admitted, [call], user_id=account_id, card_given=card_given
        )


def decline(library: Library, account_id: int) -> None:
    with library.database.write() as connection:
        if standing_of(person(connection, account_id)) != "registered":
            raise Problem("not_a_registration", "Only a registration that awaits approval can be declined.")
        delete_account(connection, account_id)


def change_standing(
    library: Library, actor: Actor, account_id: int, changes: StandingChanges
) -> Ticket[None]:
    with library.database.write() as connection:
        account = person(connection, account_id)
        wanted: dict[str, int] = changes.model_dump(include={"active"}, exclude_none=True)
        if changes.patron_type:
            wanted["patron_type"] = patron_type_id(connection, changes.patron_type)
        if "expires_on" in changes.model_fields_set:
            wanted["expiry_day"] = expiry_day(changes.expires_on)
        return submit(library, connection, actor, done, [standing_call(account, **wanted)])


def unenrol(library: Library, actor: Actor, account_id: int) -> Ticket[None]:
    call = _unenrolment(managed_person(library, actor, account_id))
    return submit_alone(library, actor, call)


def reappoint(library: Library, actor: Actor, account_id: int, post: Reappointment) -> Ticket[None]:
    account = managed_person(library, actor, account_id)
    # A patron's password may have been set by any librarian, so such an account never gains rank.
    if not account.appointed_as:
        raise Problem("is_patron", "This is a patron's account. Staff need an account of their own.")
    return submit_alone(library, actor, appointment(account.address, LEDGER_ROLES[post.role]))


def recover(library: Library, actor: Actor, account_id: int) -> Ticket[Rekeyed]:
    """Moves a member who lost their wallet to a new key that the server holds."""
    account = managed_person(library, actor, account_id)
    if not account.role:
        raise refusal("not_enrolled")
    if account.key_is_held:
        raise Problem("no_wallet", "This member has no wallet: the library holds their key already.")
    with library.database.write() as connection:
        # Whoever found the wallet may have signed in with it.
        end_sessions(connection, account_id)
        return move_to_new_key(library, connection, actor, account.number)
