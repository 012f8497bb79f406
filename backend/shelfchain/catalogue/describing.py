"""Adding, changing and deleting authors, publishers and categories."""

import sqlalchemy as sa
from pydantic import Field, StrictBool

from ..actors import Actor
from ..chain.changes import Changes
from ..chain.outbox import Submission
from ..chain.seals import Call
from ..chain.tables import actions
from ..library import Library
from ..problems import BadInput, Problem
from ..shapes import Id, Input, Line, LongLine, Name, Output
from ..submissions import Kind, T, Ticket, answers, done, submit
from .heading_events import DETAILS, TABLES, Colour, HeadingChange, Note, Translations, checked
from .headings import heading, lookup
from .merging import moving_titles
from .tables import heading_outcomes

MAX_RECORD_BYTES = 2048


class AuthorDetails(Input):
    name: Name | None = None
    country: Line | None = None


class NewAuthor(AuthorDetails):
    name: Name


class PublisherDetails(Input):
    name: Name | None = None
    address: Note | None = None
    contact: LongLine | None = Field(None, description="The firm's, not a person's: the ledger is public")


class NewPublisher(PublisherDetails):
    name: Name


class Merging(Input):
    merge: StrictBool = Field(False, description="If another has the new name, merge this one into it")


class AuthorChanges(Merging, AuthorDetails):
    pass


class PublisherChanges(Merging, PublisherDetails):
    pass


class CategoryChanges(Input):
    category_name: Name | None = Field(None, serialization_alias="name")
    description: Note | None = None
    colour: Colour | None = None
    parent_id: Id | None = Field(None, description="Null for a top category")
    translations: Translations = {}


class NewCategory(CategoryChanges):
    category_name: Name = Field(serialization_alias="name")


class AuthorCreated(Output):
    author_id: int


class PublisherCreated(Output):
    publisher_id: int


class CategoryCreated(Output):
    category_id: int


def _number(library: Library, submission: Submission) -> int:
    done.answer(library, submission)
    # The last action of a merge is the one that ends it.
    act = sa.select(sa.func.max(actions.c.event_id)).where(actions.c.submission_id == submission.id)
    with library.database.read() as connection:
        number = connection.scalar(sa.select(heading_outcomes.c.number).where(heading_outcomes.c.id.in_(act)))
    if number is None:
        raise Problem("heading_changed", "Someone else changed this at the same moment. Look, and try again.")
    return int(number)


@answers("new_author")
def _author(library: Library, submission: Submission) -> AuthorCreated:
    return AuthorCreated(author_id=_number(library, submission))


@answers("new_publisher")
def _publisher(library: Library, submission: Submission) -> PublisherCreated:
    return PublisherCreated(publisher_id=_number(library, submission))


@answers("new_category")
def _category(library: Library, submission: Submission) -> CategoryCreated:
    return CategoryCreated(category_id=_number(library, submission))


@answers("heading_change")
def _changed(library: Library, submission: Submission) -> None:
    _number(library, submission)


def heading_call(kind: str, change: HeadingChange, summary: str = "") -> Call:
    record = change.model_dump_json(exclude_unset=True)
    if len(record.encode()) > MAX_RECORD_BYTES:
        raise BadInput(
            "record_too_long",
            "These details can be at most {limit} bytes. Shorten them.",
            limit=MAX_RECORD_BYTES,
        )
    return Call("describe_heading", {"kind": kind, "record": record}, summary)


def _describe(library: Library, actor: Actor, answer: Kind[T], kind: str, change: HeadingChange) -> Ticket[T]:
    verb = "Delete" if change.delete else "Change" if change.number else "Add"
    with library.database.write() as connection:
        name = checked(Changes(connection), TABLES[kind], change)["name"]
        call = heading_call(kind, change, f"{verb} the {kind} “{name}”")
        return submit(library, connection, actor, answer, [call])


def _change(given: Input, **more: int) -> HeadingChange:
    return HeadingChange.model_validate(
        given.model_dump(exclude_unset=True, exclude={"merge"}, by_alias=True) | more
    )


def create_author(library: Library, actor: Actor, new: NewAuthor) -> Ticket[AuthorCreated]:
    return _describe(library, actor, _author, "author", _change(new))


def create_publisher(library: Library, actor: Actor, new: NewPublisher) -> Ticket[PublisherCreated]:
    return _describe(library, actor, _publisher, "publisher", _change(new))


def create_category(library: Library, actor: Actor, new: NewCategory) -> Ticket[CategoryCreated]:
    return _describe(library, actor, _category, "category", _change(new))


def _merging(
    library: Library, connection: sa.Connection, actor: Actor, kind: str, change: HeadingChange
) -> list[Call]:
    """Nothing, unless another heading has the name that this one is given."""
    table = TABLES[kind]
    old = heading(connection, table, change.number or 0)
    namesake = table.select().where(
        table.c.lookup == lookup(table, change.name or old.name), table.c.id != old.id
    )
    if (twin := connection.execute(namesake).first()) is None:
        return []
    calls = moving_titles(library, connection, actor, kind, old, twin)
    details = old._asdict() | change.model_dump(exclude_unset=True)
    if lacking := {
        name: details[name] for name in DETAILS if details.get(name) and not twin._mapping.get(name)
    }:
        filling = HeadingChange.model_validate({"number": twin.id, **lacking})
        calls.append(heading_call(kind, filling, f"Change the {kind} “{twin.name}”"))
    deleting = HeadingChange(number=old.id, delete=True)
    return [*calls, heading_call(kind, deleting, f"Delete the {kind} “{old.name}”")]


def update_heading(library: Library, actor: Actor, kind: str, number: int, given: Input) -> Ticket[None]:
    change = _change(given, number=number)
    if isinstance(given, Merging) and given.merge:
        with library.database.write() as connection:
            if calls := _merging(library, connection, actor, kind, change):
                return submit(library, connection, actor, _changed, calls)
    return _describe(library, actor, _changed, kind, change)


def delete_heading(library: Library, actor: Actor, kind: str, number: int) -> Ticket[None]:
    return _describe(library, actor, _changed, kind, HeadingChange(number=number, delete=True))
