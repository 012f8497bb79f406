"""Who is asking."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    """An account's role, as the HTTP API spells it."""

    ADMIN = "ADMIN"
    MANAGER = "MANAGER"
    LIBRARIAN = "LIBRARIAN"
    READER = "READER"
    AUDITOR = "AUDITOR"


class StationRole(StrEnum):
    """What a station's token is for. A screen is the browser page on a kiosk or a book drop."""

    KIOSK = "KIOSK"
    BOOK_DROP = "BOOK_DROP"
    GATE = "GATE"
    DESK_PAD = "DESK_PAD"
    WAND = "WAND"
    # It logs in on a port of its own, and has no token.
    SIP2 = "SIP2"
    KIOSK_SCREEN = "KIOSK_SCREEN"
    DROP_SCREEN = "DROP_SCREEN"


LEDGER_ROLES = {
    Role.ADMIN: "administrator",
    Role.MANAGER: "manager",
    Role.LIBRARIAN: "librarian",
    Role.READER: "patron",
    Role.AUDITOR: "auditor",
}

MANAGERS = frozenset({Role.ADMIN, Role.MANAGER})
STAFF = MANAGERS | {Role.LIBRARIAN}
PATRONS = frozenset({Role.READER})
STAFF_AND_PATRONS = STAFF | PATRONS
SIGNED_IN = frozenset(Role)
SCREENS = frozenset({StationRole.KIOSK_SCREEN, StationRole.DROP_SCREEN})
DEVICES = frozenset(StationRole) - SCREENS - {StationRole.SIP2}
# These keep the list of tags, so that they can decide without the server.
LIST_KEEPERS = frozenset({StationRole.GATE, StationRole.BOOK_DROP})


def role_from_ledger(name: str | None) -> Role:
    """An account that is not enrolled is a reader who can only browse."""
    return next((role for role, known in LEDGER_ROLES.items() if known == name), Role.READER)


@dataclass(frozen=True)
class Actor:
    # A station has no account. It goes by its own id, negated.
    account_id: int
    role: Role | StationRole
    # The member number; None unless enrolled.
    number: int | None
    address: str
    # Identifies a request that its sender may repeat, so that it acts once.
    request_key: str | None = None
    # The account's, for a request that asks for none.
    language: str | None = None

    @property
    def is_staff(self) -> bool:
        return self.role in STAFF

    @property
    def is_station(self) -> bool:
        return isinstance(self.role, StationRole)
