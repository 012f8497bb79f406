"""Sending what waits in the queue, and trying again ever less often."""

import logging
import smtplib
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import Any

import sqlalchemy as sa

from ..actors import Role
from ..audit.receipts import receipt_link
from ..languages.phrases import Phrase
from ..library import Library
from ..members.accounts import person
from ..members.resets import issue_link, outranks
from ..problems import Problem
from ..storage.database import Row
from ..storage.outages import Outage
from ..storage.server_settings import put_setting, setting
from . import smtp
from .cursor import is_steady
from .kinds import KINDS, Facts, still_true
from .letters import compose
from .settings import TROUBLE, StoredServer, deliverable, stored_server
from .tables import notices

# Servers limit how many messages one connection may carry.
PER_CONNECTION = 20
# Seconds to wait, doubling from the first to the second: after the server as a whole has failed,
# and after it has put off one message.
SERVER_PAUSES = 2, 300
MESSAGE_PAUSES = 60, 3600
# About three days.
MOST_ATTEMPTS = 75
CLOSING = 421
NODE_PAUSE = 5

OUTRANKED = Phrase(
    "A link to a manager's or the administrator's account goes only through a mail server that the "
    "administrator has saved. Ask them to save the mail settings, then try again."
)

log = logging.getLogger(__name__)


class Undeliverable(Exception):
    """No mail server would make a difference."""

    def __init__(self, reason: Phrase) -> None:
        self.reason = reason


def _pause(failures: int, pauses: tuple[int, int]) -> float:
    return min(pauses[0] * 2.0 ** min(failures - 1, 20), pauses[1])


class Postman:
    def __init__(self, library: Library, site: str, stopping: threading.Event) -> None:
        """Links in emails begin with `site`."""
        self._library = library
        self._site = site
        self._stopping = stopping
        self._server: StoredServer | None = None
        self._failures = 0
        self._resting_until = 0.0

    def deliver(self) -> bool:
        """Sends some of what is due. Returns whether more may be."""
        with self._library.database.read() as connection:
            server = stored_server(connection)
            if server != self._server:
                self._server, self._failures, self._resting_until = server, 0, 0.0
            due = self._due(connection) if server else []
        if server is None or not due:
            return False
        try:
            with ExitStack() as stack:
                password = server.password(self._library)
                client = cache(lambda: stack.enter_context(smtp.connected(server, password)))
                for notice_id in due:
                    if not self._stopping.is_set():
                        self._handle(notice_id, server, client)
        except OSError as error:
            self._server_failed(smtp.explain(error))
            return False
        return len(due) == PER_CONNECTION

    def _due(self, connection: sa.Connection) -> list[int]:
        query = sa.select(notices.c.id).where(notices.c.state == "waiting", notices.c.try_at <= time.time())
        if time.monotonic() < self._resting_until:
            query = query.where(notices.c.try_at == 0, notices.c.kind == "test")
        due = query.order_by(notices.c.try_at, notices.c.id).limit(PER_CONNECTION)
        found = list(connection.scalars(due))
        if found and not is_steady(self._library, connection):
            off_ledger = [name for name, kind in KINDS.items() if not kind.on_ledger]
            return list(connection.scalars(due.where(notices.c.kind.in_(off_ledger))))
        return found

    def _to_tell(self, connection: sa.Connection, notice_id: int) -> tuple[Row, Row, Facts | None] | None:
        """The notice, its account and what is still true, unless it should be left alone."""
        notice = connection.execute(
            notices.select().where(notices.c.id == notice_id, notices.c.state == "waiting")
        ).first()
        if notice is None or (KINDS[notice.kind].on_ledger and not is_steady(self._library, connection)):
            return None
        account = person(connection, notice.account_id)
        return notice, account, still_true(self._library, connection, notice, account)

    def _handle(self, notice_id: int, server: StoredServer, client: Callable[[], smtplib.SMTP]) -> None:
        try:
            with self._library.database.read() as connection:
                found = self._to_tell(connection, notice_id)
            if found and found[2] is None:
                self._drop(notice_id)
            elif found:
                self._send(found[0], found[1], found[2] or {}, server, client)
        except Undeliverable as error:
            self._update(notice_id, state="failed", error=error.reason.stored())
        except (OSError, Outage):
            raise
        except Exception:
            # One notice that cannot be written must not hold up the rest.
            log.exception("Notice %s could not be written.", notice_id)
            reason = Phrase("It could not be written. See the server's log.")
            self._update(notice_id, state="failed", error=reason.stored())

    def _drop(self, notice_id: int) -> None:
        with self._library.database.write() as connection:
            # Asked again under the lock, since a replay may have just given it new facts.
            if (found := self._to_tell(connection, notice_id)) and found[2] is None:
                connection.execute(notices.update().where(notices.c.id == notice_id), {"state": "dropped"})

    def _send(
        self,
        notice: Row,
        account: Row,
        facts: Facts,
        server: StoredServer,
        client: Callable[[], smtplib.SMTP],
    ) -> None:
        library, lifetime = self._library, KINDS[notice.kind].link_lifetime
        try:
            recipient = deliverable(facts.get("to") or account.email or "")
        except ValueError:
            raise Undeliverable(
                Phrase("The account has no usable email address. Correct it, then try again.")
            ) from None
        if lifetime and server.set_by != Role.ADMIN and not outranks(server.set_by, account):
            raise Undeliverable(OUTRANKED)
        letter = compose(library, notice.kind, facts, account)
        try:
            for proof in letter.proofs:
                proof.path = receipt_link(library.ledger, proof.tx_hash).path
        except Problem:
            # The node is down, or has yet to show the transaction. Other mail need not wait.
            self._update(notice.id, try_at=time.time() + NODE_PAUSE)
            return
        connection = client()
        if lifetime:
            letter.path = issue_link(library, account, lifetime)
        identity = library.vault.fingerprint(f"notice {notice.key}".encode())[:32]
        message = smtp.email_of(
            letter, self._site, server.sender, recipient, identity, facts.get("attachment")
        )
        try:
            connection.send_message(message, server.sender, [recipient])
        except smtplib.SMTPSenderRefused:
            raise
        except OSError as error:
            self._refused(notice, error)
        else:
            self._sent(notice, facts)

    def _sent(self, notice: Row, facts: Facts) -> None:
        sent = {"state": "sent", "facts": facts, "sent_at": self._library.clock.now(), "error": None}
        with self._library.database.write() as connection:
            connection.execute(notices.update().where(notices.c.id == notice.id), sent)
            put_setting(connection, TROUBLE, None)
        self._failures, self._resting_until = 0, 0.0

    def _refused(self, notice: Row, error: OSError) -> None:
        """Raises the error again if the connection has ended."""
        code, _ = smtp.answer_of(error) or (CLOSING, "")
        if isinstance(error, smtplib.SMTPNotSupportedError):
            raise Undeliverable(
                Phrase("The mail server takes no address with letters outside ASCII before the @.")
            )
        attempts = notice.attempts + 1
        is_final = code >= 500 or attempts >= MOST_ATTEMPTS or notice.kind == "test"
        self._update(
            notice.id,
            state="failed" if is_final else "waiting",
            attempts=attempts,
            try_at=time.time() + _pause(attempts, MESSAGE_PAUSES),
            error=smtp.explain(error).stored(),
        )
        if code == CLOSING:
            raise error

    def _server_failed(self, trouble: Phrase) -> None:
        self._failures += 1
        self._resting_until = time.monotonic() + _pause(self._failures, SERVER_PAUSES)
        with self._library.database.write() as connection:
            # A manager may have corrected the settings during the attempt.
            if stored_server(connection) != self._server:
                return
            if setting(connection, TROUBLE) != trouble.stored():
                log.warning("%s", trouble)
                put_setting(connection, TROUBLE, trouble.stored())
            tests = notices.update().where(notices.c.state == "waiting", notices.c.kind == "test")
            connection.execute(tests, {"state": "failed", "error": trouble.stored()})

    def _update(self, notice_id: int, **values: Any) -> None:
        waiting = notices.update().where(notices.c.id == notice_id, notices.c.state == "waiting")
        with self._library.database.write() as connection:
            connection.execute(waiting, values)
