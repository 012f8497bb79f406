"""Every private table, and which of its rows are a patron's. The download and erasure both go by this.

A test fails for a private table that is not listed here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import sqlalchemy as sa

from ..reasons import reason_patrons
from ..storage.database import Row, metadata
from ..storage.keyring import keys_of

# Given a table and a person, the condition for that person's rows.
Whose = Callable[[sa.Table, Row], sa.ColumnElement[bool]]


def _by_account(table: sa.Table, account: Row) -> sa.ColumnElement[bool]:
    return table.c.account_id == int(account.id)


def _number(account: Row) -> int:
    return int(account.number or 0)


def _reasons_about(table: sa.Table, account: Row) -> sa.ColumnElement[bool]:
    return table.c.hash.in_(
        sa.select(reason_patrons.c.hash).where(reason_patrons.c.patron == _number(account))
    )


@dataclass(frozen=True)
class Holding:
    name: str
    # Its heading in the download. None for rows that only repeat what is under another.
    heading: str | None
    whose: Whose = _by_account
    # Secrets and bookkeeping, which the download leaves out.
    withheld: tuple[str, ...] = ()
    # Its rows go with the patron to a new number.
    carried_over: bool = False
    # It grows with every loan and seldom holds words about anyone, so it is scrubbed only when it did.
    large: bool = False
    # Its rows stay, and their foreign key lets go of the account.
    stays: bool = False

    @property
    def table(self) -> sa.Table:
        return metadata.tables[self.name]


# In the order of deletion.
HOLDINGS = (
    Holding("sessions", "sessions", withheld=("token_hash",)),
    Holding("password_links", "password_links", withheld=("token_hash", "credentials")),
    Holding("calendar_feeds", "calendar_feeds", withheld=("token_hash", "token")),
    Holding("notices", "emails", withheld=("key", "try_at"), large=True),
    Holding("wishes", "wishlist", carried_over=True),
    Holding("sought_titles", "search_list", carried_over=True),
    Holding("guests", "guest_from"),
    Holding("station_reports", "machine_reports", withheld=("key", "resolved_by"), large=True, stays=True),
    Holding("departures", None),
    Holding("reasons", "reasons", _reasons_about, withheld=("salt",)),
    Holding("reason_patrons", None, lambda table, account: table.c.patron == _number(account)),
    Holding("keys", "keys_held", lambda _, account: keys_of(account.first_address), ("secret", "owner")),
    Holding(
        "accounts",
        "account",
        lambda table, account: table.c.id == account.id,
        ("password_hash", "username_key", "search_words", "checklist_dismissed"),
    ),
)

# Their rows must stay, or are other people's. `traces` takes the patron out of them.
TRACED = ("submissions", "keyed_requests")

# Why each of the others has nothing of a patron's.
IMPERSONAL = {
    "actions": "what the ledger has too",
    "flights": "what the ledger has too",
    "spent_challenges": "random numbers",
    "notice_marks": "block numbers",
    "unscrubbed": "names of tables",
    "sip2_last_requests": "numbers, and digests under the folder's secret",
    "checkpoints": "block hashes",
    "leadership": "servers",
    "covers": "pictures of books",
    "stations": "machines",
    "trusted_issuers": "other libraries",
    "server_settings": "settings",
}
