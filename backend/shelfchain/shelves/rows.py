"""Adding, changing, removing and listing shelf rows."""

from collections.abc import Collection
from datetime import datetime
from typing import Annotated

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor
from ..catalogue.copies import plain_tag
from ..catalogue.locations import places, shelves
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..clock import instant
from ..folding import fold
from ..library import Library
from ..policies.choices import FIRST_BRANCH
from ..policies.tables import branches
from ..problems import Problem
from ..shapes import Id, Input, Line, Name, Output, Page, Paging, at_most_bytes
from ..storage.database import Row
from ..submissions import Ticket, answers, done, submit


class ShelfDetails(Input):
    name: Annotated[Name, at_most_bytes(128)]
    branch_id: Id = FIRST_BRANCH
    tag: Annotated[Line, at_most_bytes(128)] | None = Field(None, description="The tag on the row itself")


class ShelfFilter(Paging):
    branch_id: Id | None = None
    q: Line = Field("", description="Part of the name")


class ShelfSaved(Output):
    shelf_id: int


class Shelf(ShelfSaved):
    name: str
    branch_id: int
    branch_name: str
    tag: str | None
    copy_count: int
    indexed_at: datetime | None


_SHELVES = sa.select(
    shelves,
    branches.c.name.label("branch_name"),
    sa.select(sa.func.count()).where(places.c.shelf_id == shelves.c.id).scalar_subquery().label("copy_count"),
).join_from(shelves, branches, branches.c.id == shelves.c.branch_id)


def _shelf(row: Row) -> Shelf:
    indexed_at = instant(row.indexed_at) if row.indexed_at else None
    return Shelf(**row._asdict() | {"shelf_id": row.id, "indexed_at": indexed_at})


def known_shelf(connection: sa.Connection, shelf_id: int) -> Shelf:
    row = connection.execute(_SHELVES.where(shelves.c.id == shelf_id)).first()
    if row is None:
        raise refusal("unknown_shelf")
    return _shelf(row)


def shelves_by_tag(connection: sa.Connection, items: Collection[str]) -> dict[str, int]:
    """The row for each item that is a row's own tag."""
    tags = {plain_tag(item): item for item in items}
    rows = connection.execute(sa.select(shelves.c.tag, shelves.c.id).where(shelves.c.tag.in_(tags)))
    return {tags[row.tag]: row.id for row in rows}


def list_shelves(library: Library, wanted: ShelfFilter) -> Page[Shelf]:
    """Names are matched here, since SQLite folds the case of ASCII letters only."""
    names = sa.select(shelves.c.id, shelves.c.name).order_by(shelves.c.branch_id, shelves.c.name)
    if wanted.branch_id:
        names = names.where(shelves.c.branch_id == wanted.branch_id)
    part = fold(wanted.q)
    with library.database.read() as connection:
        found = [row.id for row in connection.execute(names) if part in fold(row.name)]
        shown = wanted.of(found)
        rows = {row.id: row for row in connection.execute(_SHELVES.where(shelves.c.id.in_(shown)))}
    return Page([_shelf(rows[number]) for number in shown], len(found))


@answers("shelf")
def _saved(_library: Library, submission: Submission) -> ShelfSaved:
    (saved,) = submission.events("ShelfSet")
    return ShelfSaved(shelf_id=saved["shelf"])


def save_shelf(
    library: Library, actor: Actor, shelf_id: int | None, details: ShelfDetails
) -> Ticket[ShelfSaved]:
    """Without a number, the row is new."""
    with library.database.write() as connection:
        if shelf_id is not None:
            known_shelf(connection, shelf_id)
        namesake = sa.select(shelves.c.id).filter_by(name=details.name, branch_id=details.branch_id)
        if connection.scalar(namesake) not in (None, shelf_id):
            raise Problem("shelf_exists", "This branch has a row “{shelf}” already.", shelf=details.name)
        args = {
            "shelf": shelf_id or 0,
            "name": details.name,
            "branch": details.branch_id,
            "tag": plain_tag(details.tag or ""),
        }
        call = Call("set_shelf", args, f"Name a shelf row “{details.name}”")
        return submit(library, connection, actor, _saved, [call])


def remove_shelf(library: Library, actor: Actor, shelf_id: int) -> Ticket[None]:
    with library.database.write() as connection:
        name = known_shelf(connection, shelf_id).name
        call = Call("remove_shelf", {"shelf": shelf_id}, f"Remove the shelf row “{name}”")
        return submit(library, connection, actor, done, [call])
