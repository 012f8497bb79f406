"""Enrolling another library's patron, for as long as that library vouches for them."""

import secrets
from collections.abc import Collection
from datetime import date
from typing import Annotated

import sqlalchemy as sa
from pydantic import StringConstraints

from ..actors import Actor
from ..chain.refusals import refusal
from ..clock import day_date
from ..library import Library
from ..members.accounts import operator, person
from ..members.enrolment import NewPatron, Terms, enrol_in
from ..members.patrons import standing_call
from ..members.sessions import SignedIn, start_session
from ..members.wallets import WalletProof, proven_address
from ..problems import Forbidden, Problem
from ..storage.database import Row
from ..submissions import done, submit, wait
from .documents import Credential, read
from .tables import guests, trusted_issuers
from .trust import HomeLedger

# Between the two libraries' clocks.
CLOCK_SKEW = 300
PATIENCE = 20


class Presentation(WalletProof):
    credential: Annotated[str, StringConstraints(strip_whitespace=True, max_length=8000)]


class Welcome(SignedIn):
    expires_on: date
    # False while the enrolment is on its way to the ledger. The session works once it is there.
    enrolled: bool


def set_last_day(library: Library, connection: sa.Connection, actor: Actor, account: Row, day: int) -> str:
    """Their type, and whether they are active, stay as this library's staff set them."""
    return submit(library, connection, actor, done, [standing_call(account, expiry_day=day)]).id


def _vouching_issuer(library: Library, credential: Credential) -> Row:
    home, now = credential.library, library.clock.now()
    with library.database.read() as connection:
        issuer = connection.execute(
            trusted_issuers.select().filter_by(chain_id=home.chain_id, address=home.address)
        ).first()
    if issuer is None:
        raise Forbidden(
            "issuer_not_trusted", "This library does not take guests from yours. Ask at the desk."
        )
    if not credential.valid_from - CLOCK_SKEW <= now <= credential.valid_until:
        raise Forbidden(
            "credential_expired", "This credential is not valid today. Get a new one from your library."
        )
    ledger = HomeLedger(issuer.name, issuer.rpc_url, home)
    if not ledger.vouches_for(credential.signer, credential.holder, credential.id, now):
        raise Forbidden(
            "credential_revoked",
            "{library} does not vouch for this credential: it was revoked, or the membership has ended.",
            library=issuer.name,
        )
    return issuer


def _enrol(
    library: Library, connection: sa.Connection, actor: Actor, credential: Credential, terms: Terms
) -> tuple[int, str]:
    # The desk lends to a card, so a guest has a number for one, which staff can print or replace.
    code = f"{secrets.randbelow(10**10):010}"
    new = NewPatron(
        username=f"guest-{code}",
        card=f"G{code}",
        real_name=credential.name,
        address=credential.holder,
        **terms.model_dump(),
    )
    account_id, ticket = enrol_in(library, connection, actor, new)
    return account_id, ticket.id


def _returning(connection: sa.Connection, account_id: int, credential: Credential) -> Row:
    account = person(connection, account_id)
    if account.role != "patron":
        raise refusal("not_enrolled")
    # One account for each patron of theirs, so that a new wallet does not leave a debt behind.
    if account.address != credential.holder:
        raise Problem("guest_has_other_wallet", "You are a guest here with another wallet. Ask at the desk.")
    return account


def welcome(library: Library, shown: Presentation, domains: Collection[str]) -> Welcome:
    """Enrols a guest or extends their stay, and signs them in."""
    credential = read(shown.credential)
    if proven_address(library, shown, domains) != credential.holder:
        raise Forbidden("not_the_holder", "This credential belongs to another wallet. Sign with that one.")
    issuer = _vouching_issuer(library, credential)
    actor, last_day = operator(library), library.clock.day_of(credential.valid_until)
    home = {"chain_id": issuer.chain_id, "library_address": issuer.address, "home_number": credential.number}
    asked = {"signer": credential.signer, "holder": credential.holder, "credential": credential.id}
    submission_id = None
    with library.database.write() as connection:
        account_id = connection.scalar(guests.delete().filter_by(**home).returning(guests.c.account_id))
        if account_id is None:
            terms = Terms(patron_type=issuer.patron_type, expires_on=day_date(last_day))
            account_id, submission_id = _enrol(library, connection, actor, credential, terms)
        elif (account := _returning(connection, account_id, credential)).expiry_day != last_day:
            submission_id = set_last_day(library, connection, actor, account, last_day)
        connection.execute(
            guests.insert(), {"account_id": account_id, "checked_at": library.clock.now(), **home, **asked}
        )
        session = start_session(connection, person(connection, account_id), wallet=credential.holder)
    enrolled = True
    if submission_id:
        submission = wait(library, submission_id, PATIENCE)
        if enrolled := submission.results is not None:
            submission.events()
    return Welcome(**session.model_dump(), expires_on=day_date(last_day), enrolled=enrolled)
