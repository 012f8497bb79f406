"""Lending, renewing and taking back what was scanned, for staff and for patrons themselves."""

from collections.abc import Iterator
from typing import Annotated, Literal

import sqlalchemy as sa
from pydantic import AwareDatetime, Field

from ..actors import Actor
from ..catalogue.browsing import BookBrief, briefs
from ..catalogue.copies import find_copies
from ..chain import abi
from ..chain.refusals import refusal
from ..clock import day_number
from ..library import Library
from ..members.accounts import find_person, person
from ..members.cards import Card, card_holder
from ..members.patrons import Patron, patron_from, patron_number
from ..members.tables import accounts
from ..problems import BadInput, Forbidden, NotFound
from ..reasons import keep_reason
from ..shapes import Day, Id, Input, Name, Output, Reason
from ..submissions import Ticket
from .baskets import Basket, Results
from .tables import loans

MAX_ITEMS = 200
# Stands for a reason in a staff preview, so that what could be overridden shows as a warning.
ANY_REASON = b"\x01" * 32

Items = Annotated[list[Name], Field(min_length=1, max_length=MAX_ITEMS, description="Barcodes or tags")]


class Checkout(Input):
    card: Card | None = None
    user_id: Id | None = Field(None, description="In place of a card. A patron needs neither.")
    items: Items
    override_reason: Reason | None = None
    due_day: Day | None = Field(None, description="Staff may set it")


class Renewal(Input):
    items: Items
    override_reason: Reason | None = None


class Checkin(Input):
    items: Items
    returned_at: AwareDatetime | None = Field(None, description="Staff may date it up to seven days back")
    accept_claims: bool = Field(False, description="Date each return by the patron's claim, if there is one")
    branch_id: Id | None = Field(
        None, description="Where staff scan them; by default, each copy's own branch"
    )


class Scanned(Output):
    kind: Literal["patron", "copy"]
    patron: Patron | None = None
    barcode: str | None = None
    book: BookBrief | None = None
    on_loan: bool = False


def identify(library: Library, code: str) -> Scanned:
    """Tells a card from a copy."""
    with library.database.read() as connection:
        if holder := find_person(connection, accounts.c.card == code):
            return Scanned(kind="patron", patron=patron_from(holder))
        if copy := find_copies(connection, [code]).get(code):
            book = briefs(connection, [copy.title_id])[copy.title_id]
            return Scanned(kind="copy", barcode=copy.barcode, book=book, on_loan=copy.loan_id is not None)
    raise NotFound(
        "unknown_code", "“{code}” is neither a patron's card nor a copy's barcode or tag.", code=code
    )


def _borrower(connection: sa.Connection, actor: Actor, request: Checkout) -> int:
    if not actor.is_staff:
        own = person(connection, actor.account_id)
        # The same answer whether or not the other card exists.
        if request.card not in (None, own.card) or request.user_id not in (None, own.id):
            raise Forbidden("not_yours", "You can borrow for yourself only.")
        return patron_number(own)
    if request.card and not request.user_id:
        return patron_number(card_holder(connection, request.card))
    if request.user_id and not request.card:
        return patron_number(person(connection, request.user_id))
    raise BadInput("patron_required", "Name the patron, by card or by user_id.")


def _previewed_reason(actor: Actor) -> bytes:
    return ANY_REASON if actor.is_staff else abi.ZERO_HASH


def _lending(
    connection: sa.Connection, actor: Actor, request: Checkout, patron: int, reason: bytes
) -> Basket:
    sentence = f"Lend {{copies}} to patron {patron}" if actor.is_staff else "Borrow {copies}"
    if request.due_day:
        sentence += f", due {request.due_day}"
    if request.override_reason:
        sentence += ", overriding the limits"
    due_day = day_number(request.due_day) if request.due_day else 0
    return Basket.scan(
        connection, request.items, "lend", sentence, patron=patron, due_day=due_day, override_reason=reason
    )


def _renewing(connection: sa.Connection, request: Renewal, reason: bytes) -> Basket:
    sentence = "Renew {copies}" + (", overriding the limits" if request.override_reason else "")
    return Basket.scan(connection, request.items, "renew", sentence, override_reason=reason)


def _borrowers_of(connection: sa.Connection, items: list[str]) -> Iterator[int]:
    lent = [copy.loan_id for copy in find_copies(connection, items).values()]
    yield from connection.scalars(sa.select(loans.c.patron).where(loans.c.id.in_(lent))).all()


def _returning(connection: sa.Connection, request: Checkin) -> Basket:
    sentence, returned_at = "Return {copies}", 0
    if request.returned_at:
        sentence += f", dated {request.returned_at.isoformat(' ', 'minutes')}"
        returned_at = int(request.returned_at.timestamp())
        if returned_at <= 0:
            raise refusal("dated_too_early")
    return Basket.scan(
        connection,
        request.items,
        "take_back",
        sentence,
        returned_at=returned_at,
        accept_claims=request.accept_claims,
        branch=request.branch_id or 0,
    )


def check_out(library: Library, actor: Actor, request: Checkout) -> Ticket[Results]:
    with library.database.write() as connection:
        patron = _borrower(connection, actor, request)
        reason = keep_reason(connection, request.override_reason, [patron])
        return _lending(connection, actor, request, patron, reason).send(library, connection, actor)


def renew(library: Library, actor: Actor, request: Renewal) -> Ticket[Results]:
    with library.database.write() as connection:
        reason = keep_reason(connection, request.override_reason, _borrowers_of(connection, request.items))
        return _renewing(connection, request, reason).send(library, connection, actor)


def check_in(library: Library, actor: Actor, request: Checkin) -> Ticket[Results]:
    with library.database.write() as connection:
        return _returning(connection, request).send(library, connection, actor)


def preview_checkout(library: Library, actor: Actor, request: Checkout) -> Results:
    with library.database.read() as connection:
        patron = _borrower(connection, actor, request)
        basket = _lending(connection, actor, request, patron, _previewed_reason(actor))
        return basket.preview(library, connection, actor)


def preview_renewal(library: Library, actor: Actor, request: Renewal) -> Results:
    with library.database.read() as connection:
        return _renewing(connection, request, _previewed_reason(actor)).preview(library, connection, actor)


def preview_checkin(library: Library, actor: Actor, request: Checkin) -> Results:
    with library.database.read() as connection:
        return _returning(connection, request).preview(library, connection, actor)
