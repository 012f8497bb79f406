"""From what someone types to the things whose timelines they may want."""

import re
from collections.abc import Iterator

import sqlalchemy as sa
from pydantic import BaseModel, Field

from ..actors import Actor
from ..catalogue.copies import find_copies
from ..catalogue.search import BookFilter, Search
from ..chain.abi import checksummed
from ..chain.indexer import indexed_block
from ..chain.transactions import look_up
from ..folding import words
from ..library import Library
from ..members.appointments import appointments
from ..members.directory import PatronQuery, find_patrons
from ..members.tables import members
from ..shapes import Line, Output
from .blocks import HASH
from .labels import Label, Labels, Thing, key, labels_for, sees_names
from .openness import may_read_history
from .vocabulary import NAMED

MOST_OF_A_KIND = 8
_KEY = rf"({'|'.join(NAMED)}):[0-9]{{1,10}}"


class SearchQuery(BaseModel):
    q: Line = Field(
        description="A title, a barcode, a number, a hash or an address. For staff, a name or card"
    )


class LabelQuery(BaseModel):
    of: str = Field(pattern=rf"^{_KEY}(,{_KEY})*$", max_length=3000, description="Such as copy:12,member:7")


class LedgerMatch(Output):
    # `copy`, `title`, `member`, `block` or `transaction`.
    kind: str
    # Its number, or a transaction's hash.
    key: str
    label: Label | None = None


def _by_hash(library: Library, text: str) -> list[LedgerMatch]:
    rpc = library.ledger.rpc
    if look_up(rpc, "eth_getTransactionReceipt", text):
        return [LedgerMatch(kind="transaction", key=text.lower())]
    block = rpc.call("eth_getBlockByHash", text, False)
    return [LedgerMatch(kind="block", key=str(int(block["number"], 16)))] if block else []


def _people(library: Library, viewer: Actor | None, text: str) -> Iterator[Thing]:
    """For staff alone: even a match without its name would tie that name to a number."""
    if not sees_names(viewer):
        return
    for patron in find_patrons(library, PatronQuery(q=text, page_size=MOST_OF_A_KIND)).items:
        if patron.number:
            yield "member", patron.number
    with library.database.read() as connection:
        posts = [("member", number) for number in connection.scalars(sa.select(appointments.c.number))]
        labels = labels_for(connection, viewer, posts)
    typed = words(text)
    for post in posts:
        name = words(labels[key(*post)].name or "")
        if typed and all(any(word.startswith(start) for word in name) for start in typed):
            yield post


def _things(connection: sa.Connection, text: str) -> Iterator[Thing]:
    if re.fullmatch(r"0x[0-9a-fA-F]{40}", text):
        address = checksummed(text)
        held = (members.c.address == address) | (members.c.first_address == address)
        yield from (
            ("member", number) for number in connection.scalars(sa.select(members.c.number).where(held))
        )
    for copy in find_copies(connection, [text]).values():
        yield "copy", copy.id
    if re.fullmatch(r"[0-9]{1,10}", text):
        yield from ((kind, int(text)) for kind in ("member", "copy", "title"))
    wanted = BookFilter(q=text, page_size=MOST_OF_A_KIND)
    yield from (("title", number) for number in Search(connection, wanted).page(wanted)[0])


def search(library: Library, viewer: Actor | None, text: str) -> list[LedgerMatch]:
    if not text:
        return []
    if re.fullmatch(HASH, text):
        return _by_hash(library, text)
    people = list(_people(library, viewer, text))
    with library.database.read() as connection:
        things = dict.fromkeys([*people, *_things(connection, text)])
        labels = labels_for(connection, viewer, things)
        is_block = re.fullmatch(r"[0-9]+", text) and int(text) <= indexed_block(connection)
    matches = [
        LedgerMatch(kind=kind, key=str(number), label=label)
        for kind, number in things
        if (label := labels.get(key(kind, number)))
    ]
    return [*matches, LedgerMatch(kind="block", key=str(int(text)))] if is_block else matches


def look_up_labels(library: Library, viewer: Actor | None, query: LabelQuery) -> Labels:
    """A receipt's holder gets what the catalogue shows to anyone."""
    things = [(kind, int(number)) for kind, number in (one.split(":") for one in query.of.split(","))]
    with library.database.read() as connection:
        labels = labels_for(connection, viewer, things)
    if may_read_history(library, viewer):
        return labels
    return {name: Label(name=label.name) for name, label in labels.items() if not label.role}
