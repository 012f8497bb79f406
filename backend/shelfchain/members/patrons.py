"""A patron, as staff and the patron see them."""

from datetime import date
from typing import Literal

import sqlalchemy as sa

from ..actors import Actor
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..clock import day_date
from ..library import Library
from ..problems import Forbidden
from ..storage.database import Row
from .accounts import AccountDetails, details_of, may_see, person

Standing = Literal["registered", "enrolling", "active", "inactive", "unenrolled", "staff"]


class Patron(AccountDetails):
    card: str | None
    address: str
    wallet: bool
    enrolled: bool
    # The patron's number on the ledger.
    number: int | None
    patron_type: str | None
    active: bool
    expires_on: date | None
    debt: int
    standing: Standing
    language: str
    has_password: bool


def standing_of(row: Row) -> Standing:
    if row.appointed_as:
        return "staff"
    if row.role:
        return "active" if row.active else "inactive"
    if row.number:
        return "unenrolled"
    # Approval gives the card first.
    return "registered" if row.self_registered and row.card is None else "enrolling"


def patron_from(row: Row) -> Patron:
    return Patron(
        **details_of(row),
        card=row.card,
        address=row.address or row.first_address,
        wallet=not row.key_is_held,
        enrolled=row.role == "patron",
        number=row.number,
        patron_type=row.patron_type_name,
        active=bool(row.active),
        expires_on=day_date(row.expiry_day) if row.expiry_day else None,
        debt=row.debt or 0,
        standing=standing_of(row),
        language=row.language,
        has_password=row.password_hash is not None,
    )


def visible_person(connection: sa.Connection, actor: Actor, account_id: int) -> Row:
    if not may_see(actor, account_id):
        raise Forbidden("not_yours", "You can see and act for your own account only.")
    return person(connection, account_id)


def patron_number(row: Row) -> int:
    if row.role != "patron":
        raise refusal("not_a_patron" if row.role else "not_enrolled")
    return int(row.number)


def standing_call(account: Row, **changes: int) -> Call:
    """Sets a patron's `patron_type`, `active` or `expiry_day`. What is left out stays as it is."""
    number = patron_number(account)
    held = {
        "patron_type": account.patron_type,
        "active": account.active,
        "expiry_day": account.expiry_day or 0,
    }
    return Call(
        "update_patron", {"patron": number} | held | changes, f"Change the membership of patron {number}"
    )


def get_patron(library: Library, actor: Actor, account_id: int) -> Patron:
    with library.database.read() as connection:
        return patron_from(visible_person(connection, actor, account_id))
