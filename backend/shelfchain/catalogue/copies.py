"""Adding, changing and tagging copies, and finding them by what was scanned."""

import re
from collections.abc import Collection
from typing import Annotated, Any, Literal

import sqlalchemy as sa
from pydantic import BaseModel, Field

from ..actors import Actor
from ..chain import abi
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..library import Library
from ..members.cards import check_is_no_card
from ..policies.choices import FIRST_BRANCH, copy_type_id
from ..problems import BadInput, NotFound, Problem
from ..shapes import Id, Input, Line, Name, Output, Price, at_most_bytes
from ..storage.database import Row
from ..storage.statements import among
from ..submissions import Ticket, answers, done, submit, submit_alone
from .browsing import BookBrief, CopyRow, briefs, copy_rows, listed_title
from .tables import copies

# The most copies that the contracts add in one action.
MAX_LOT = 250
# The most in one request, or one row of an import.
MAX_COPIES = 5_000

Barcode = Annotated[Name, at_most_bytes(32)]
Tag = Annotated[Name, at_most_bytes(128)]
PriceNote = Annotated[Line, at_most_bytes(64)]


class NewCopies(Input):
    book_id: Id
    count: int = Field(1, ge=1, le=MAX_COPIES)
    price: Price | None = None
    price_note: PriceNote = ""
    copy_type: Id | Name | None = Field(None, description="Its name or number. The default is `general`.")
    branch_id: Id | None = None
    release: bool = Field(False, description="Lendable at once, without a tag")
    barcode: Barcode | None = Field(None, description="The barcode that a single copy already has")


class NewTag(Input):
    barcode: Name
    tag: Tag


class CopiesCreated(Output):
    barcodes: list[str]
    copy_ids: list[int]


class CopyChanges(Input):
    copy_type: Id | Name | None = None
    branch_id: Id | None = None
    price: Price | None = Field(None, description="Null takes the price off")
    price_note: PriceNote | None = None


class CopyStatusChange(Input):
    barcodes: Annotated[list[Name], Field(min_length=1, max_length=MAX_LOT)]
    status: Literal["available", "library_use_only", "out_of_circulation", "discarded"] = Field(
        description="`available` releases a copy, which then takes its title's status"
    )


class Scanned(BaseModel):
    item: Name = Field(description="A barcode or a tag")


class Copy(CopyRow):
    book: BookBrief


def plain_tag(tag: str) -> str:
    """Readers spell the same bytes in either case, and with or without separators."""
    bare = re.sub(r"[ :-]", "", tag)
    return bare.upper() if re.fullmatch(r"[0-9A-Fa-f]+", bare) else tag


_SCANNED = copies.select().where(among(copies.c.barcode, "barcodes") | among(copies.c.tag, "tags"))


def find_copies(connection: sa.Connection, items: Collection[str]) -> dict[str, Row]:
    """The copy for each item that is a barcode or a tag."""
    tags = {item: plain_tag(item) for item in items}
    rows = connection.execute(_SCANNED, {"barcodes": list(items), "tags": list(tags.values())}).all()
    by_barcode = {row.barcode: row for row in rows}
    by_tag = {row.tag: row for row in rows}
    return {item: row for item in items if (row := by_barcode.get(item) or by_tag.get(tags[item]))}


def _known_copies(connection: sa.Connection, items: list[str]) -> list[Row]:
    found = find_copies(connection, items)
    for item in items:
        if item not in found:
            raise NotFound("unknown_copy", "No copy has the barcode or tag “{item}”. Check it.", item=item)
    return list({copy.id: copy for copy in found.values()}.values())


def described_copies(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> list[Copy]:
    rows = copy_rows(connection, condition)
    books = briefs(connection, {row.book_id for row in rows})
    return [Copy(**dict(row), book=books[row.book_id]) for row in rows]


def find_copy(library: Library, item: str) -> Copy:
    with library.database.read() as connection:
        (found,) = _known_copies(connection, [item])
        return described_copies(connection, copies.c.id == found.id)[0]


def lot(count: int, copy_type: int, **details: Any) -> dict[str, Any]:
    """The contracts' description of copies that are alike."""
    plain = {"branch": FIRST_BRANCH, "price": 0, "price_note": "", "barcode": "", "released": True}
    return (
        {"count": count, "copy_type": copy_type} | plain | {k: v for k, v in details.items() if v is not None}
    )


@answers("new_copies")
def _created(_library: Library, submission: Submission) -> CopiesCreated:
    added = submission.events("CopyAdded")
    return CopiesCreated(barcodes=[new["barcode"] for new in added], copy_ids=[new["copy"] for new in added])


def create_copies(library: Library, actor: Actor, new: NewCopies) -> Ticket[CopiesCreated]:
    if new.barcode and new.count != 1:
        raise BadInput("one_barcode", "A barcode belongs to one copy. Leave it out, or add one copy.")
    with library.database.write() as connection:
        title = listed_title(connection, new.book_id)
        copy_type = copy_type_id(connection, new.copy_type)
        if new.barcode:
            check_is_no_card(connection, new.barcode)
        calls = []
        for start in range(0, new.count, MAX_LOT):
            count = min(MAX_LOT, new.count - start)
            alike = lot(
                count,
                copy_type,
                branch=new.branch_id,
                price=new.price,
                price_note=new.price_note,
                barcode=new.barcode,
                released=new.release,
            )
            calls.append(
                Call("add_copies", {"title_id": title.id, "lot": alike}, f"Add {count} × “{title.title}”")
            )
        return submit(library, connection, actor, _created, calls)


def tag_copy(library: Library, actor: Actor, new: NewTag) -> Ticket[None]:
    tag = plain_tag(new.tag)
    with library.database.write() as connection:
        (copy,) = _known_copies(connection, [new.barcode])
        check_is_no_card(connection, tag)
        if connection.scalar(sa.select(copies.c.id).where(copies.c.barcode == tag, copies.c.id != copy.id)):
            raise Problem("tag_is_barcode", "This is another copy's barcode.")
        call = Call("tag_copy", {"copy_id": copy.id, "tag": tag}, f"Tag the copy {copy.barcode}")
        return submit(library, connection, actor, done, [call])


def update_copy(library: Library, actor: Actor, copy_id: int, changes: CopyChanges) -> Ticket[None]:
    with library.database.write() as connection:
        copy = connection.execute(copies.select().where(copies.c.id == copy_id)).first()
        if copy is None:
            raise refusal("unknown_copy")
        args = {
            "copy_id": copy_id,
            "copy_type": copy_type_id(connection, changes.copy_type or copy.copy_type),
            "branch": changes.branch_id or copy.branch_id,
            "price": (changes.price or 0) if "price" in changes.model_fields_set else copy.price,
            "price_note": copy.price_note if changes.price_note is None else changes.price_note,
        }
        call = Call("update_copy", args, f"Change the copy {copy.barcode}")
        return submit(library, connection, actor, done, [call])


def set_copy_status(library: Library, actor: Actor, change: CopyStatusChange) -> Ticket[None]:
    with library.database.read() as connection:
        calls = [
            Call(
                "set_copy_status",
                {"copy_id": copy.id, "status": abi.COPY_STATUS.bits(change.status)},
                f"Mark the copy {copy.barcode} as {change.status.replace('_', ' ')}",
            )
            for copy in _known_copies(connection, change.barcodes)
        ]
    if len(calls) > 1:
        # Otherwise some could change although the reply is a refusal.
        for call in calls:
            library.ledger.check(call, actor.address, library.clock.now())
    return submit_alone(library, actor, *calls)
