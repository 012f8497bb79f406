"""Comparing what was scanned on a row with what belongs there, and making that the row's contents."""

from collections.abc import Sequence
from typing import Annotated, Literal

import sqlalchemy as sa
from pydantic import Field

from ..actors import Actor
from ..catalogue.copies import Copy, described_copies, find_copies
from ..catalogue.locations import places
from ..catalogue.tables import copies
from ..chain.outbox import Submission
from ..chain.seals import Call
from ..library import Library
from ..problems import BadInput
from ..shapes import Input, Name, Output
from ..submissions import Ticket, answers, submit
from .rows import Shelf, known_shelf, shelves_by_tag

# The most copies that the contracts place on one row.
MAX_ROW = 250
MAX_SCANNED = 1000


class ShelfScan(Input):
    items: Annotated[list[Name], Field(max_length=MAX_SCANNED, description="Barcodes or tags")]


class ShelfSurvey(Output):
    shelf: Shelf
    in_place: list[Copy]
    # Scanned here, and belongs on the row that its `shelf` names, or on none.
    misplaced: list[Copy]
    # Scanned here, although its `status` says that it should be on no shelf.
    not_placeable: list[Copy]
    missing: list[Copy]
    # Belongs here and was not scanned, which its `status` explains: on loan, for instance.
    away: list[Copy]
    # Scanned, and neither a copy's nor a row's.
    unknown: list[str]


class ShelfIndexing(Output):
    placed: int
    # Left off the row.
    not_placeable: list[Copy]
    unknown: list[str]


def _placeable(library: Library, copy_ids: Sequence[int]) -> set[int]:
    parts = (copy_ids[start : start + MAX_ROW] for start in range(0, len(copy_ids), MAX_ROW))
    verdicts = (verdict for part in parts for verdict in library.ledger.view("can_be_placed", copy_ids=part))
    return {copy_id for copy_id, verdict in zip(copy_ids, verdicts, strict=True) if verdict}


def survey(library: Library, shelf_id: int, items: Sequence[str]) -> ShelfSurvey:
    with library.database.read() as connection:
        shelf = known_shelf(connection, shelf_id)
        found = find_copies(connection, items)
        known = found.keys() | shelves_by_tag(connection, items).keys()
        seen = {row.id for row in found.values()}
        own = set(connection.scalars(sa.select(places.c.copy_id).where(places.c.shelf_id == shelf_id)))
        concerned = described_copies(connection, copies.c.id.in_(seen | own))
    placeable = _placeable(library, [copy.copy_id for copy in concerned])

    def verdict(copy_id: int) -> Literal["in_place", "misplaced", "not_placeable", "missing", "away"]:
        if copy_id not in placeable:
            return "not_placeable" if copy_id in seen else "away"
        if copy_id not in seen:
            return "missing"
        return "in_place" if copy_id in own else "misplaced"

    groups: dict[str, list[Copy]] = {
        name: [] for name in ("in_place", "misplaced", "not_placeable", "missing", "away")
    }
    for copy in concerned:
        groups[verdict(copy.copy_id)].append(copy)
    return ShelfSurvey(
        shelf=shelf, unknown=[item for item in dict.fromkeys(items) if item not in known], **groups
    )


@answers("shelf_indexing")
def _indexed(library: Library, submission: Submission) -> ShelfIndexing:
    placed = submission.events("CopyPlaced")
    with library.database.read() as connection:
        left_off = described_copies(connection, copies.c.id.in_(submission.context["left_off"]))
    return ShelfIndexing(placed=len(placed), not_placeable=left_off, unknown=submission.context["unknown"])


def index_shelf(library: Library, actor: Actor, shelf_id: int, scan: ShelfScan) -> Ticket[ShelfIndexing]:
    found = survey(library, shelf_id, scan.items)
    copy_ids = [copy.copy_id for copy in found.in_place + found.misplaced]
    if len(copy_ids) > MAX_ROW:
        raise BadInput(
            "row_too_long",
            "A row holds at most {most} copies, and {count} were scanned. Divide the row.",
            most=MAX_ROW,
            count=len(copy_ids),
        )
    sentence = f"Place {len(copy_ids)} copies on the row “{found.shelf.name}”"
    call = Call("index_shelf", {"shelf": shelf_id, "copy_ids": copy_ids}, sentence)
    left_off = [copy.copy_id for copy in found.not_placeable]
    with library.database.write() as connection:
        return submit(library, connection, actor, _indexed, [call], left_off=left_off, unknown=found.unknown)
