"""One request from a machine that is logged in, and the reply as it takes shape."""

import secrets
import time
from dataclasses import dataclass, field
from functools import cached_property

import sqlalchemy as sa

from ..catalogue.copies import find_copies
from ..catalogue.tables import SHOWN_STATUS, copies, titles
from ..chain.refusals import refusal
from ..languages.phrases import Phrase
from ..library import Library
from ..members.cards import card_holder
from ..members.passwords import password_matches
from ..members.patrons import patron_number
from ..members.tables import accounts
from ..problems import NotSignedIn
from ..storage.database import Row
from .frames import Request, field_bytes
from .languages import language_of
from .machines import Guard, Machine
from .values import read_time

# Many machines send a patron's password with the first message only. It holds for so many seconds
# after the last message that relied on it.
PASSWORD_LIFETIME = 300

COPIES = sa.select(copies, SHOWN_STATUS.label("shown"), titles.c.title, titles.c.record).join_from(
    copies, titles, titles.c.id == copies.c.title_id
)


# For a station and an address: the account that last gave its password there, and until when that
# holds. It outlasts a connection, since some machines make one for each message.
Proofs = dict[tuple[int, str], tuple[int, float]]


@dataclass(frozen=True)
class Caller:
    """One connection."""

    address: str
    guard: Guard
    proofs: Proofs
    conversation: str = field(default_factory=lambda: secrets.token_hex(16))


@dataclass
class Exchange:
    library: Library
    caller: Caller
    machine: Machine
    request: Request
    # The reply's fixed fields before its date, and after it. They begin as a refusal's.
    flags: str
    counts: str
    fields: dict[str, str | list[str]]
    said: list[Phrase] = field(default_factory=list)
    language: str = field(init=False)

    def __post_init__(self) -> None:
        self.language = language_of(self.request["language"])

    @property
    def card(self) -> str:
        return self.request["AA"].strip()

    @cached_property
    def account_id(self) -> int | None:
        """Whose card it is, if anyone's."""
        if not self.card:
            return None
        with self.library.database.read() as connection:
            found: int | None = connection.scalar(sa.select(accounts.c.id).filter_by(card=self.card))
        return found

    @property
    def item(self) -> str:
        return self.request["AB"].strip()

    def names_title(self, title: str) -> bool:
        """Whether the request gives this title, as a reply would have spelt it."""
        given, encoding = self.request["AJ"].strip(), self.machine.character_set
        return field_bytes(given, encoding) == field_bytes(title, encoding)

    def happened_at(self) -> int:
        """When the machine did what it reports. Its clock may be ahead of the library's."""
        clock = self.library.clock
        given = read_time(clock, self.request["return_date"]) or read_time(clock, self.request["date"])
        return min(given or clock.now(), clock.now())

    def cardholder(self) -> Row:
        """The patron with this card, who has not yet had to prove it."""
        with self.library.database.read() as connection:
            holder = card_holder(connection, self.card)
        self.language = holder.language
        patron_number(holder)
        return holder

    @property
    def _place(self) -> tuple[int, str]:
        return self.machine.station.id, self.caller.address

    def end_visit(self) -> int | None:
        """Returns the account whose password still held."""
        account_id, until = self.caller.proofs.pop(self._place, (0, 0))
        return account_id if time.monotonic() < until else None

    def check_password(self, holder: Row) -> None:
        proven = self.end_visit() == holder.id
        if password := self.request["AD"]:
            with self.caller.guard(f"card of {holder.id}", f"machine {self.machine.station.id}"):
                if not password_matches(holder.password_hash, password):
                    raise NotSignedIn("wrong_password", "The password is wrong.")
        elif not proven:
            if self.machine.asks_password:
                raise NotSignedIn(
                    "password_needed", "Enter your password. If you have none, ask at the desk."
                )
            return
        self.caller.proofs[self._place] = holder.id, time.monotonic() + PASSWORD_LIFETIME

    def patron(self) -> Row:
        holder = self.cardholder()
        self.check_password(holder)
        return holder

    def copy(self) -> Row:
        """The copy with this barcode or tag, as it is now. The reply gets its title."""
        with self.library.database.read() as connection:
            found = find_copies(connection, [self.item]).get(self.item)
            if found is None:
                raise refusal("unknown_copy")
            copy = connection.execute(COPIES.where(copies.c.id == found.id)).one()
        self.fields["AJ"] = copy.title
        return copy
