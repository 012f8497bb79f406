"""Putting notices in the queue, each occasion once."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from ..library import Library
from ..members.tables import accounts
from .kinds import Facts
from .tables import notices

# The desk waits for the same write lock, so a long list goes in by parts.
PER_TRANSACTION = 50
HAS_EMAIL = sa.func.coalesce(accounts.c.email, "") != ""
# Sent or on its way, or at least not to be made again.
STANDS = notices.c.state != "dropped"


@dataclass(frozen=True)
class Draft:
    kind: str
    account_id: int
    # Tells this notice from the account's others of its kind.
    occasion: str
    facts: Facts
    # Someone is waiting for it, so it goes before the rest.
    urgent: bool = False
    # Seconds for which it is held back.
    delay: int = 0

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.account_id}:{self.occasion}"


def enqueue(library: Library, drafts: Sequence[Draft]) -> None:
    for start in range(0, len(drafts), PER_TRANSACTION):
        with library.database.write() as connection:
            for draft in drafts[start : start + PER_TRANSACTION]:
                _put(library, connection, draft)


def _put(library: Library, connection: sa.Connection, draft: Draft) -> None:
    """A notice that is not yet sent takes the new facts: a replay gives another transaction."""
    own = notices.c.key == draft.key
    state = connection.scalar(sa.select(notices.c.state).where(own))
    fresh = {
        "state": "waiting",
        "facts": draft.facts,
        "created_at": library.clock.now(),
        "attempts": 0,
        "try_at": 0 if draft.urgent else time.time() + draft.delay,
    }
    if state == "dropped":
        connection.execute(notices.update().where(own), fresh)
    elif state in ("waiting", "failed"):
        connection.execute(notices.update().where(own), {"facts": draft.facts})
    elif state is None and connection.scalar(
        sa.select(accounts.c.id).where(accounts.c.id == draft.account_id)
    ):
        named = {"key": draft.key, "kind": draft.kind, "account_id": draft.account_id}
        connection.execute(notices.insert(), named | fresh)
