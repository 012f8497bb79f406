"""Notices that carry a link to set a password: for a new account, and for a forgotten one."""

import time
from typing import Annotated

import sqlalchemy as sa
from pydantic import Field, StringConstraints

from ..clock import DAY, HOUR
from ..library import Library
from ..members.accounts import PEOPLE, username_key
from ..members.resets import credentials_of
from ..members.tables import IS_LINKED, accounts, members
from ..shapes import Input, Output
from ..storage.database import Row
from .kinds import Facts, notice_kind
from .queue import HAS_EMAIL, Draft, enqueue
from .tables import notices

# However often it is asked for, an account gets one reset link in this many seconds.
RESET_EVERY = 600
# A parent's address may be on several accounts.
MOST_PER_ADDRESS = 10
# Every request takes this long, so that its time does not show who has an account.
RESET_SECONDS = 0.25


class Forgotten(Input):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=254)] = Field(
        description="A username or an email address"
    )


class Invited(Output):
    count: int


@notice_kind("welcome", link_lifetime=7 * DAY)
def _has_no_password(
    _library: Library, _connection: sa.Connection, _notice: Row, account: Row
) -> Facts | None:
    return {} if account.role and account.password_hash is None else None


@notice_kind("reset", link_lifetime=HOUR)
def _is_still_wanted(library: Library, _connection: sa.Connection, notice: Row, account: Row) -> Facts | None:
    is_recent = library.clock.now() - notice.created_at < DAY
    return {} if is_recent and notice.facts["credentials"] == credentials_of(library, account) else None


def welcome(account_id: int, occasion: str) -> Draft:
    return Draft("welcome", account_id, occasion, {})


def uninvited(library: Library, connection: sa.Connection) -> list[int]:
    """The patrons who have an address and no password, and no link waiting or from today."""
    invited = sa.exists().where(
        notices.c.account_id == accounts.c.id,
        notices.c.kind == "welcome",
        (notices.c.state == "waiting")
        | ((notices.c.state == "sent") & (notices.c.sent_at > library.clock.now() - DAY)),
    )
    query = sa.select(accounts.c.id).where(
        IS_LINKED, members.c.role == "patron", HAS_EMAIL, accounts.c.password_hash.is_(None), ~invited
    )
    return list(connection.scalars(query))


def invite(library: Library) -> Invited:
    with library.database.read() as connection:
        # Two requests at once make the same keys.
        occasion = str(connection.scalar(sa.select(sa.func.max(notices.c.id))))
        drafts = [welcome(account_id, occasion) for account_id in uninvited(library, connection)]
    enqueue(library, drafts)
    return Invited(count=len(drafts))


def ask_for_reset(library: Library, forgotten: Forgotten) -> None:
    started = time.monotonic()
    named = (accounts.c.username_key == username_key(forgotten.name)) | (
        sa.func.lower(accounts.c.email) == sa.func.lower(forgotten.name)
    )
    with library.database.read() as connection:
        found = connection.execute(
            PEOPLE.where(named, HAS_EMAIL).order_by(accounts.c.id).limit(MOST_PER_ADDRESS)
        ).all()
    period = library.clock.now() // RESET_EVERY
    drafts = []
    for account in found:
        credentials = credentials_of(library, account)
        facts = {"credentials": credentials}
        drafts.append(Draft("reset", account.id, f"{period}:{credentials[:8]}", facts, urgent=True))
    enqueue(library, drafts)
    time.sleep(max(0, started + RESET_SECONDS - time.monotonic()))
