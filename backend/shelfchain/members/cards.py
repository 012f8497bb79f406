"""Card numbers. They are private, so the rule that none equals a barcode is kept here, not on-chain."""

import re
from typing import Annotated

import sqlalchemy as sa
from pydantic import Field

from ..library import Library
from ..policies.tables import ledger_fact
from ..problems import NotFound, Problem
from ..shapes import Name
from ..storage.database import Row
from .accounts import PEOPLE
from .tables import accounts

Card = Annotated[Name, Field(description="The number on the patron's card. Leading zeros count.")]

_HOLDER = PEOPLE.where(accounts.c.card == sa.bindparam("card"))
_ACCOUNT = sa.select(accounts.c.id).where(accounts.c.card == sa.bindparam("card"))


def issued_barcodes(connection: sa.Connection) -> re.Pattern[str]:
    """The ledger issues barcodes of this shape without knowing of cards."""
    return re.compile(rf"[0-9]{{2}}{ledger_fact(connection, 'library_code'):04}[0-9]{{8}}")


def _is_on_a_copy(library: Library, code: str) -> bool:
    size = len(code.encode())
    return bool(
        (size <= 32 and library.ledger.view("copy_by_barcode", barcode=code))
        or (size <= 128 and library.ledger.view("copy_by_tag", tag=code))
    )


def check_nobody_has(connection: sa.Connection, card: str) -> None:
    if is_card(connection, card):
        raise Problem("card_taken", "Another patron already has this card.")


def check_card_is_free(library: Library, connection: sa.Connection, card: str) -> None:
    check_nobody_has(connection, card)
    if issued_barcodes(connection).fullmatch(card) or _is_on_a_copy(library, card):
        raise Problem("card_is_barcode", "This is, or could become, a copy's barcode or tag. Use another.")


def is_card(connection: sa.Connection, code: str) -> bool:
    return connection.scalar(_ACCOUNT, {"card": code}) is not None


def check_is_no_card(connection: sa.Connection, code: str) -> None:
    if is_card(connection, code):
        raise Problem("barcode_is_card", "This is the number of a patron's card. Use another.")


def card_holder(connection: sa.Connection, card: str) -> Row:
    found = connection.execute(_HOLDER, {"card": card}).first()
    if found is None:
        raise NotFound("unknown_card", "No patron has this card.")
    return found
