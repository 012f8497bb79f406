"""Accounts: who a person is, and which member of the ledger that makes them."""

import unicodedata
from collections.abc import Collection
from typing import Annotated, Any

import sqlalchemy as sa
from pydantic import AfterValidator, StringConstraints

from ..actors import Actor, Role, role_from_ledger
from ..languages.phrases import Phrase
from ..languages.reader import reader_language
from ..library import Library
from ..policies.tables import patron_types
from ..problems import NotFound, Problem
from ..shapes import Input, Line, Name, Output
from ..storage.database import Row, indexable
from ..storage.keyring import keys, keys_of
from .appointments import IS_APPOINTED, appointments
from .passwords import NewPassword, hash_password
from .tables import IS_LINKED, accounts, member_is, members


def _email(text: str) -> str:
    local, at, domain = text.rpartition("@")
    if not (local and at and domain) or any(
        char.isspace() or not char.isprintable() or char in '<>,;"' for char in text
    ):
        raise ValueError(Phrase("must be an email address, such as name@example.org"))
    return text


Email = Annotated[str, StringConstraints(strip_whitespace=True, max_length=254), AfterValidator(_email)]


class Registration(Input):
    username: Name
    password: NewPassword
    email: Email
    real_name: Line | None = None


class AccountDetails(Output):
    user_id: int
    username: str
    real_name: str | None
    email: str | None
    phone: str | None
    department: str | None


def username_key(username: str) -> str:
    return indexable(unicodedata.normalize("NFKC", username).strip().casefold())


# An account with its standing on the ledger.
PEOPLE = sa.select(
    accounts,
    *(column for column in members.c if column.name != "first_address"),
    patron_types.c.name.label("patron_type_name"),
    sa.select(appointments.c.role)
    .where(appointments.c.number == members.c.number)
    .scalar_subquery()
    .label("appointed_as"),
    sa.exists()
    .where(keys.c.address == sa.func.coalesce(members.c.address, accounts.c.first_address))
    .label("key_is_held"),
).select_from(
    accounts.outerjoin(members, IS_LINKED).outerjoin(patron_types, patron_types.c.id == members.c.patron_type)
)


def find_person(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> Row | None:
    return connection.execute(PEOPLE.where(condition)).first()


def person(connection: sa.Connection, account_id: int) -> Row:
    found = find_person(connection, accounts.c.id == account_id)
    if found is None:
        raise NotFound("unknown_user", "There is no account number {user_id}.", user_id=account_id)
    return found


def details_of(row: Row) -> dict[str, Any]:
    """The fields of `AccountDetails`."""
    return {name: getattr(row, "id" if name == "user_id" else name) for name in AccountDetails.model_fields}


def name_of(account: Row) -> str:
    """What a person is called on a page, a card or a letter."""
    return str(account.real_name or account.username)


def people_numbered(connection: sa.Connection, numbers: Collection[int | None]) -> dict[int | None, Row]:
    """A member whose account was erased, or who never had one, is left out."""
    return {
        row.number: row for row in connection.execute(PEOPLE.where(member_is(members.c.number.in_(numbers))))
    }


def names_of(connection: sa.Connection, numbers: Collection[int]) -> dict[int, str]:
    return {row.number: name_of(row) for row in people_numbered(connection, numbers).values()}


def actor_of(row: Row) -> Actor:
    number = row.number if row.role else None
    address = row.address or row.first_address
    return Actor(row.id, role_from_ledger(row.role), number, address, language=row.language)


def operator(library: Library) -> Actor:
    """Whom commands act as: the administrator, or a manager, whose key the server holds.

    A manager who cannot sign in comes before one who can, so that no person is named for it.
    """
    with library.database.read() as connection:
        staff = connection.execute(
            PEOPLE.where(member_is(IS_APPOINTED, members.c.role.in_(("administrator", "manager")))).order_by(
                members.c.role, accounts.c.password_hash.is_not(None), members.c.number
            )
        ).all()
    for row in staff:
        if row.key_is_held:
            return actor_of(row)
    raise library.outbox.trouble or Problem(
        "no_operator", "A command needs a manager whose key the server holds. Add one who has no wallet."
    )


def check_username_is_free(connection: sa.Connection, username: str, but_for: int | None = None) -> None:
    owner = connection.scalar(
        sa.select(accounts.c.id).where(accounts.c.username_key == username_key(username))
    )
    if owner not in (None, but_for):
        raise Problem("username_taken", "The username “{username}” is taken.", username=username)


def add_account(library: Library, connection: sa.Connection, address: str | None, /, **profile: Any) -> Row:
    """Adds an account under a wallet's address, or under a new key that the server holds."""
    check_username_is_free(connection, profile["username"])
    values = {
        # The best guess there is: a school's patrons read what its librarian does.
        "language": reader_language(),
        **profile,
        "username_key": username_key(profile["username"]),
        "first_address": address or library.keyring.add(connection, "member"),
        "created_at": library.clock.now(),
    }
    return connection.execute(
        accounts.insert().returning(accounts.c.id, accounts.c.first_address), values
    ).one()


def delete_account(connection: sa.Connection, account_id: int) -> None:
    gone = accounts.delete().where(accounts.c.id == account_id).returning(accounts.c.first_address)
    if address := connection.scalar(gone):
        connection.execute(keys.delete().where(keys_of(address)))


def register(library: Library, registration: Registration) -> None:
    """The account can browse. It can borrow once staff enrol it."""
    profile = registration.model_dump(exclude={"password"})
    password_hash = hash_password(registration.password)
    with library.database.write() as connection:
        add_account(library, connection, None, password_hash=password_hash, self_registered=True, **profile)


def may_see(actor: Actor, account_id: int) -> bool:
    return actor.is_staff or (actor.role == Role.READER and actor.account_id == account_id)
