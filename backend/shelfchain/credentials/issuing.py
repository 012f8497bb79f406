"""Credentials for this library's patrons. Nothing is stored: the document is signed when it is fetched."""

import secrets
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from ..actors import Actor
from ..chain import abi
from ..chain.outbox import WAITING, Submission, any_action
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..chain.tables import actions
from ..clock import YEAR, instant
from ..library import Library
from ..members.accounts import operator, person
from ..members.patrons import patron_number, visible_person
from ..problems import Problem
from ..shapes import Output
from ..storage.database import Row
from ..storage.keyring import destroy_key
from ..submissions import Ticket, answers, done, submit
from .documents import Credential, sign
from .tables import IS_FROM, credentials, guests, trusted_issuers

LIFETIME = YEAR


class Portability(Output):
    # Both are null without a credential.
    issued_at: datetime | None
    valid_until: datetime | None
    is_guest: bool
    # A guest's own library, while it is trusted.
    guest_from: str | None


def _credential_of(connection: sa.Connection, account: Row) -> Row | None:
    return connection.execute(credentials.select().where(credentials.c.patron == account.number)).first()


def _valid_until(library: Library, account: Row, held: Row) -> int:
    end = int(held.issued_at) + LIFETIME
    return min(end, library.clock.last_second(account.expiry_day)) if account.expiry_day else end


def _home_of(connection: sa.Connection, account: Row) -> Row | None:
    homes = sa.select(trusted_issuers.c.name).select_from(guests.outerjoin(trusted_issuers, IS_FROM))
    return connection.execute(homes.where(guests.c.account_id == account.id)).first()


def portability(library: Library, actor: Actor, account_id: int) -> Portability:
    with library.database.read() as connection:
        account = visible_person(connection, actor, account_id)
        held, home = _credential_of(connection, account), _home_of(connection, account)
    return Portability(
        issued_at=instant(held.issued_at) if held else None,
        valid_until=instant(_valid_until(library, account, held)) if held else None,
        is_guest=home is not None,
        guest_from=home.name if home else None,
    )


def _holder(connection: sa.Connection, actor: Actor) -> Row:
    account = person(connection, actor.account_id)
    patron_number(account)
    if account.key_is_held:
        raise Problem("wallet_required", "A credential belongs to a wallet. Link one first.")
    # Or a library that trusts this one would be trusting every library that this one does.
    if _home_of(connection, account):
        raise Problem("guest_has_no_credential", "A guest gets a credential from their own library.")
    return account


def _forget(connection: sa.Connection, context: dict[str, Any]) -> None:
    destroy_key(connection, context["address"])


@answers("issuer", undo=_forget)
def _issuer_set(_library: Library, submission: Submission) -> None:
    submission.events()


def _new_issuer(library: Library, connection: sa.Connection, actor: Actor) -> Ticket[None]:
    address = library.keyring.add(connection, "issuer")
    call = Call("set_issuer", {"account": address}, "Sign membership credentials with a new key")
    return submit(library, connection, actor, _issuer_set, [call], address=address)


def replace_issuer(library: Library, actor: Actor) -> Ticket[None]:
    """For a key that may have leaked. Patrons must then download their credentials again."""
    with library.database.write() as connection:
        return _new_issuer(library, connection, actor)


def issue(library: Library, actor: Actor) -> Ticket[None]:
    with library.database.write() as connection:
        _holder(connection, actor)
        # The ledger is asked second, so that a key which is being mined is seen by one or the other.
        if (
            not any_action(connection, WAITING & (actions.c.function == "set_issuer"))
            and library.ledger.view("credential_issuer") == abi.ZERO_ADDRESS
        ):
            _new_issuer(library, connection, operator(library))
        call = Call(
            "issue_credential", {"credential": secrets.token_bytes(32)}, "Get a membership credential"
        )
        return submit(library, connection, actor, done, [call])


def revoke(library: Library, actor: Actor, account_id: int) -> Ticket[None]:
    with library.database.write() as connection:
        number = patron_number(visible_person(connection, actor, account_id))
        call = Call("revoke_credential", {"patron": number}, f"Revoke the credential of patron {number}")
        return submit(library, connection, actor, done, [call])


def document(library: Library, actor: Actor) -> str:
    signer = library.ledger.view("credential_issuer")
    with library.database.read() as connection:
        account = _holder(connection, actor)
        held, key = _credential_of(connection, account), library.keyring.key_of(connection, signer)
    if held is None:
        raise refusal("no_credential")
    if key is None:
        raise Problem("no_issuer", "The library has no key to sign credentials. Ask a manager to replace it.")
    credential = Credential(
        id=held.credential,
        library=library.ledger.domain,
        library_name=library.settings.name,
        signer=signer,
        holder=account.address,
        number=account.number,
        name=account.real_name,
        valid_from=held.issued_at,
        valid_until=_valid_until(library, account, held),
    )
    return sign(credential, key)
