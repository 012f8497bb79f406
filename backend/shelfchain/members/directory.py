"""Finding a patron by card, name, email or class, blind to case and accents."""

from typing import Any, Literal

import sqlalchemy as sa
from pydantic import Field

from ..folding import other_spellings, words
from ..library import Library
from ..shapes import Id, Line, Page, Paging
from ..storage.database import indexable
from .accounts import PEOPLE
from .appointments import appointments
from .patrons import Patron, patron_from
from .tables import IS_LINKED, accounts, members

# The name is first, so that the words also give the list its order.
SEARCHED = [accounts.c[name] for name in ("real_name", "username", "email", "card", "department")]
MAX_WORDS = 10
# Other writers get their turn between batches.
BATCH = 2_000

Group = Literal["registered", "active", "inactive", "expired", "in_debt", "unenrolled"]


class PatronQuery(Paging):
    q: Line = Field("", description="A card number, or the beginnings of words of a name, email or class")
    group: Group | None = None
    patron_type: Id | None = None


def _search_words(texts: tuple[str | None, ...]) -> str:
    text = " ".join(filter(None, texts))
    return indexable(" " + " ".join(dict.fromkeys([*words(text), *other_spellings(text)])))


def _refresh_words(library: Library) -> None:
    stale = sa.select(accounts.c.id, *SEARCHED).where(accounts.c.search_words.is_(None)).limit(BATCH)
    while True:
        with library.database.read() as connection:
            if connection.execute(stale.limit(1)).first() is None:
                return
        with library.database.write() as connection:
            fresh = [
                {"own": row.id, "search_words": _search_words(row[1:])} for row in connection.execute(stale)
            ]
            if fresh:
                connection.execute(accounts.update().where(accounts.c.id == sa.bindparam("own")), fresh)


def _is_member(condition: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    """Not a join, which would look up the member of every account."""
    return accounts.c.first_address.in_(sa.select(members.c.first_address).where(condition))


def _in_group(group: Group, today: int) -> sa.ColumnElement[bool]:
    if group == "registered":
        return accounts.c.self_registered & accounts.c.card.is_(None) & ~sa.exists().where(IS_LINKED)
    is_past = sa.func.coalesce(members.c.expiry_day, today) < today
    conditions = {
        "active": members.c.active & ~is_past,
        "inactive": ~members.c.active,
        "expired": members.c.active & is_past,
        "in_debt": members.c.debt > 0,
        "unenrolled": members.c.role.is_(None),
    }
    return _is_member(conditions[group])


def find_patrons(library: Library, query: PatronQuery) -> Page[Patron]:
    """A whole card number finds its holder alone."""
    _refresh_words(library)
    is_staff = _is_member(members.c.number.in_(sa.select(appointments.c.number)))
    found: sa.Select[*tuple[Any, ...]] = sa.select(accounts.c.id).where(~is_staff)
    if query.group:
        found = found.where(_in_group(query.group, library.clock.today()))
    if query.patron_type:
        found = found.where(_is_member(members.c.patron_type == query.patron_type))
    with library.database.read() as connection:
        if holder := connection.scalar(sa.select(accounts.c.id).where(accounts.c.card == query.q)):
            found = found.where(accounts.c.id == holder)
        elif query.q:
            # Words hold only letters and digits, so none is a wildcard.
            starts = [accounts.c.search_words.like(f"% {word}%") for word in words(query.q)[:MAX_WORDS]]
            found = found.where(*starts) if starts else found.where(sa.false())
        order = (accounts.c.search_words, accounts.c.id)
        ids, total = query.rows(connection, found.order_by(*order))
        rows = connection.execute(PEOPLE.where(accounts.c.id.in_([row.id for row in ids])).order_by(*order))
        return Page([patron_from(row) for row in rows], total)
