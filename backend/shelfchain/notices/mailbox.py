"""The queue as a manager sees it."""

import secrets
import time
from datetime import datetime
from typing import Any, Literal

import sqlalchemy as sa

from ..actors import Actor
from ..clock import instant
from ..languages.phrases import Phrase
from ..library import Library
from ..members.accounts import name_of, person
from ..members.resets import issue_link, outranks
from ..problems import Forbidden, NotFound, Problem
from ..shapes import Input, Output, Page, Paging
from ..storage.database import Row
from ..storage.server_settings import setting
from .cursor import is_steady
from .kinds import KINDS, Facts, notice_kind, still_true
from .letters import Letter, compose
from .passwords import uninvited
from .queue import Draft, enqueue
from .settings import TROUBLE, MailServer, Recipient, stored_server
from .tables import notices

State = Literal["waiting", "sent", "failed", "dropped", "discarded"]


class NoticeFilter(Paging):
    state: State | None = None


class Notice(Output):
    notice_id: int
    kind: str
    # One that waits and has become untrue shows as dropped.
    state: State
    name: str
    email: str | None
    created_at: datetime
    sent_at: datetime | None
    error: str | None
    letter: Letter
    # Whether the one who asks can have its link to set a password.
    link_offered: bool


class MailStatus(Output):
    server: MailServer | None
    # Why the last attempt to use the server failed.
    trouble: str | None
    waiting: int
    failed: int
    # Patrons who could be sent a link to set their first password.
    uninvited: int
    # Where links in emails lead; null if only to this machine.
    public_url: str | None


class TestMail(Input):
    to: Recipient


class Unwanted(Input):
    state: Literal["waiting", "failed"]


class PasswordLink(Output):
    path: str


@notice_kind("test", on_ledger=False)
def _is_a_test(_library: Library, _connection: sa.Connection, notice: Row, _account: Row) -> Facts:
    return dict(notice.facts)


def _count(connection: sa.Connection, state: State) -> int:
    return connection.scalar(sa.select(sa.func.count()).where(notices.c.state == state)) or 0


def _worded(stored: dict[str, Any] | None) -> str | None:
    return str(Phrase.restored(stored)) if stored else None


def status(library: Library) -> MailStatus:
    with library.database.read() as connection:
        server = stored_server(connection)
        return MailStatus(
            server=MailServer.model_validate(server.model_dump()) if server else None,
            trouble=_worded(setting(connection, TROUBLE)),
            waiting=_count(connection, "waiting"),
            failed=_count(connection, "failed"),
            uninvited=len(uninvited(library, connection)),
            public_url=library.settings.public_url,
        )


def _may_hold_link(library: Library, viewer: Actor | None, account: Row) -> bool:
    # A sandbox publishes its passwords anyway.
    return library.settings.sandbox or (viewer is not None and outranks(viewer.role, account))


def _shown(library: Library, connection: sa.Connection, viewer: Actor | None, notice: Row) -> Notice:
    account = person(connection, notice.account_id)
    is_unsent = notice.state in ("waiting", "failed")
    facts = still_true(library, connection, notice, account) if is_unsent else None
    is_untrue = notice.state == "waiting" and facts is None and is_steady(library, connection)
    # Half a read model does not know who is a manager.
    has_link = facts is not None and bool(KINDS[notice.kind].link_lifetime) and is_steady(library, connection)
    return Notice(
        notice_id=notice.id,
        kind=notice.kind,
        state="dropped" if is_untrue else notice.state,
        name=name_of(account),
        email=notice.facts.get("to") or account.email,
        created_at=instant(notice.created_at),
        sent_at=instant(notice.sent_at) if notice.sent_at else None,
        error=_worded(notice.error),
        letter=compose(library, notice.kind, facts or notice.facts, account),
        link_offered=has_link and _may_hold_link(library, viewer, account),
    )


def list_notices(library: Library, viewer: Actor | None, wanted: NoticeFilter) -> Page[Notice]:
    query = notices.select().order_by(notices.c.id.desc())
    if wanted.state:
        query = query.where(notices.c.state == wanted.state)
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, query)
        return Page([_shown(library, connection, viewer, row) for row in rows], total)


def _stored(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> Row:
    notice = connection.execute(notices.select().where(condition)).first()
    if notice is None:
        raise NotFound("unknown_notice", "There is no such notice.")
    return notice


def get_notice(library: Library, viewer: Actor, notice_id: int) -> Notice:
    with library.database.read() as connection:
        return _shown(library, connection, viewer, _stored(connection, notices.c.id == notice_id))


def password_link(library: Library, viewer: Actor | None, notice_id: int) -> PasswordLink:
    """For handing over in person, where it cannot go by email."""
    with library.database.read() as connection:
        notice = _stored(connection, notices.c.id == notice_id)
        account, lifetime = person(connection, notice.account_id), KINDS[notice.kind].link_lifetime
        if not _may_hold_link(library, viewer, account):
            raise Forbidden("outranked", "You can have a link only to an account that ranks below your own.")
        if lifetime is None or not _shown(library, connection, viewer, notice).link_offered:
            raise Problem("no_link", "This notice has no link to hand over.")
    return PasswordLink(path=issue_link(library, account, lifetime))


def send_test(library: Library, actor: Actor, test: TestMail) -> Notice:
    """It goes the way of every notice, but first, and is tried once."""
    with library.database.read() as connection:
        if stored_server(connection) is None:
            raise Problem("no_mail_server", "Save a mail server first.")
    draft = Draft("test", actor.account_id, secrets.token_hex(8), {"to": test.to}, urgent=True)
    enqueue(library, [draft])
    with library.database.read() as connection:
        return _shown(library, connection, actor, _stored(connection, notices.c.key == draft.key))


def retry_failed(library: Library) -> None:
    again = {"state": "waiting", "attempts": 0, "try_at": time.time(), "error": None}
    with library.database.write() as connection:
        connection.execute(notices.update().where(notices.c.state == "failed"), again)


def discard(library: Library, unwanted: Unwanted) -> None:
    with library.database.write() as connection:
        connection.execute(notices.update().where(notices.c.state == unwanted.state), {"state": "discarded"})
