"""Signing in and out. A session is a random token, of which only a hash is stored."""

import hashlib
import secrets
import time
from collections.abc import Collection, Iterable

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor, Role
from ..chain.events import Event
from ..library import Library
from ..problems import Forbidden, NotSignedIn
from ..shapes import Input, Name, Output
from ..storage.database import Row
from ..storage.statements import among
from .accounts import PEOPLE, actor_of, find_person, person, username_key
from .passwords import NewPassword, Password, hash_password, password_matches
from .tables import IS_LINKED, accounts, members, sessions

# Seconds by the wall clock: moving a sandbox's clock signs nobody out.
LIFETIME = 12 * 3600
IDLE_LIFETIME = 2 * 3600
# For this long, having signed in is proof enough of who is at the keyboard.
RECENT = 300
# Noting every use would turn each read into a write.
USE_NOTED_EVERY = 60


class Credentials(Input):
    username: Name
    password: Password


class PasswordChange(Input):
    current_password: Password | None = Field(None, description="Needed if the account has one")
    new_password: NewPassword


class SignedIn(Output):
    user_id: int
    role: Role
    token: str


class Me(Output):
    user_id: int
    username: str
    real_name: str | None
    role: Role
    enrolled: bool
    address: str
    # True if this account's actions are signed in a wallet, and not by the server.
    wallet: bool
    has_password: bool
    language: str


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def _unexpired(now: int | sa.BindParameter[int]) -> sa.ColumnElement[bool]:
    return (sessions.c.started_at + LIFETIME > now) & (sessions.c.used_at + IDLE_LIFETIME > now)


def start_session(connection: sa.Connection, account: Row, wallet: str | None = None) -> SignedIn:
    token = secrets.token_urlsafe(32)
    role = actor_of(account).role
    now = int(time.time())
    connection.execute(sessions.delete().where(sessions.c.account_id == account.id, ~_unexpired(now)))
    session = {
        "token_hash": _hash(token),
        "account_id": account.id,
        "role": role,
        "enrolled_at": account.enrolled_at if account.role else None,
        "wallet": wallet,
        "started_at": now,
        "used_at": now,
    }
    connection.execute(sessions.insert(), session)
    return SignedIn(user_id=account.id, role=role, token=token)


def sign_in(library: Library, credentials: Credentials) -> SignedIn:
    with library.database.read() as connection:
        account = find_person(connection, accounts.c.username_key == username_key(credentials.username))
    if password_matches(account.password_hash if account else None, credentials.password) and account:
        # Checking takes a while, and the password may have been changed meanwhile.
        unchanged = (accounts.c.id == account.id) & (accounts.c.password_hash == account.password_hash)
        with library.database.write() as connection:
            if current := find_person(connection, unchanged):
                return start_session(connection, current)
    raise NotSignedIn("bad_credentials", "The username or the password is wrong.")


def sign_out(library: Library, token: str) -> None:
    with library.database.write() as connection:
        connection.execute(sessions.delete().where(sessions.c.token_hash == _hash(token)))


def end_sessions(connection: sa.Connection, account_id: int, keep_token: str = "") -> None:
    """Signs an account out everywhere. Its live sockets close within a second."""
    connection.execute(
        sessions.delete().where(
            sessions.c.account_id == account_id, sessions.c.token_hash != _hash(keep_token)
        )
    )


def end_sessions_of_unenrolled(library: Library, events: Iterable[Event]) -> None:
    """Covers what `enrolled_at` cannot: a role lost and given back within one second."""
    for event in events:
        if event.name == "Unenrolled":
            theirs = sa.select(accounts.c.id).where(IS_LINKED, members.c.number == event["member"])
            # Reindexing tells of old events, which must not end the sessions of a later enrolment.
            earlier = sa.func.coalesce(sessions.c.enrolled_at, 0) <= event.at
            with library.database.write() as connection:
                connection.execute(sessions.delete().where(sessions.c.account_id.in_(theirs), earlier))


_SESSIONS = (
    PEOPLE.add_columns(*(column.label(f"session_{column.name}") for column in sessions.c))
    .join_from(accounts, sessions)
    .where(among(sessions.c.token_hash, "hashes"), _unexpired(sa.bindparam("now")))
)


def _standing(library: Library, hashes: Collection[str]) -> list[Row]:
    with library.database.read() as connection:
        rows = connection.execute(_SESSIONS, {"hashes": list(hashes), "now": int(time.time())}).all()
    return [
        row
        for row in rows
        if row.session_role == actor_of(row).role
        and row.session_enrolled_at in (None, row.enrolled_at if row.role else None)
        and row.session_wallet in (None, row.address)
    ]


def actor_for(library: Library, token: str, *, active: bool = False) -> Actor | None:
    """Whose session this is. An `active` use starts its idle time again."""
    for row in _standing(library, [_hash(token)]):
        now = int(time.time())
        if active and now - row.session_used_at >= USE_NOTED_EVERY:
            own = sessions.update().where(sessions.c.token_hash == row.session_token_hash)
            with library.database.write() as connection:
                connection.execute(own, {"used_at": now})
        return actor_of(row)
    return None


def standing_tokens(library: Library, tokens: Iterable[str]) -> set[str]:
    """Those of the tokens whose sessions have not ended."""
    by_hash = {_hash(token): token for token in tokens}
    return {by_hash[row.session_token_hash] for row in _standing(library, by_hash)}


def confirm_identity(library: Library, token: str, password: str | None, *, recent_will_do: bool) -> None:
    """For what hands an account over, which a browser that was left signed in must not allow."""
    row = next(iter(_standing(library, [_hash(token)])), None)
    if row is None:
        raise NotSignedIn("not_signed_in", "Sign in first.")
    if row.password_hash and password is not None:
        if not password_matches(row.password_hash, password):
            raise Forbidden("wrong_password", "That is not your current password.")
    elif row.password_hash and not recent_will_do:
        raise Forbidden("password_required", "Give your current password.")
    elif time.time() - row.session_started_at > RECENT:
        raise Forbidden("sign_in_again", "To show that it is you, give your password or sign in again.")


def change_password(library: Library, actor: Actor, token: str, change: PasswordChange) -> None:
    confirm_identity(library, token, change.current_password, recent_will_do=False)
    password_hash = hash_password(change.new_password)
    with library.database.write() as connection:
        connection.execute(
            accounts.update().where(accounts.c.id == actor.account_id), {"password_hash": password_hash}
        )
        end_sessions(connection, actor.account_id, keep_token=token)


def describe(library: Library, actor: Actor) -> Me:
    with library.database.read() as connection:
        row = person(connection, actor.account_id)
    return Me(
        user_id=row.id,
        username=row.username,
        real_name=row.real_name,
        role=actor.role,
        enrolled=actor.number is not None,
        address=actor.address,
        wallet=not row.key_is_held,
        has_password=row.password_hash is not None,
        language=row.language,
    )
