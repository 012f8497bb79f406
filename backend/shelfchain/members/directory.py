"""Finding a patron by card, name, email or class, blind to case and accents."""

from typing import Any, Literal

import sqlalchemy as sa
from pydantic import Field

from ..folding import other_spellings, words
from ..library import Library
from ..shapes import Id, Line, Page, Paging
from ..storage.database import Row, indexable
from .accounts import PEOPLE
from .appointments import IS_APPOINTED
from .patrons import Patron, patron_from
from .tables import IS_LINKED, accounts, member_is, members

# The name is first, so that the words also give the list its order.
SEARCHED = [accounts.c[name] for name in ("real_name", "username", "email", "card", "department")]
BY_NAME = (accounts.c.search_words, accounts.c.id)
MAX_WORDS = 10
# Other writers get their turn between batches.
BATCH = 2_000
# With more than this in a group, going down the names fills a page sooner than sorting the group would.
LARGE_GROUP = 3_000

Group = Literal["registered", "active", "inactive", "expired", "in_debt", "unenrolled"]


class PatronQuery(Paging):
    q: Line = Field("", description="A card number, or the beginnings of words of a name, email or class")
    group: Group | None = None
    patron_type: Id | None = None


def _search_words(texts: tuple[str | None, ...]) -> str:
    text = " ".join(filter(None, texts))
    return indexable(" " + " ".join(dict.fromkeys([*words(text), *other_spellings(text)])))


def refresh_words(library: Library) -> None:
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


def matching(connection: sa.Connection, q: str) -> sa.ColumnElement[bool]:
    """For accounts, after `refresh_words`. A whole card number finds its holder alone."""
    if not q:
        return sa.true()
    if holder := connection.scalar(sa.select(accounts.c.id).where(accounts.c.card == q)):
        return accounts.c.id == int(holder)
    # Words hold only letters and digits, so none is a wildcard.
    starts = [accounts.c.search_words.like(f"% {word}%") for word in words(q)[:MAX_WORDS]]
    return sa.and_(*starts) if starts else sa.false()


def _on_members(query: PatronQuery, today: int) -> list[sa.ColumnElement[bool]]:
    is_past = sa.func.coalesce(members.c.expiry_day, today) < today
    groups = {
        "active": members.c.active & ~is_past,
        "inactive": ~members.c.active,
        "expired": members.c.active & is_past,
        "in_debt": members.c.debt > 0,
        "unenrolled": members.c.role.is_(None) & ~IS_APPOINTED,
    }
    conditions = [groups[query.group]] if query.group in groups else []
    return [*conditions, members.c.patron_type == query.patron_type] if query.patron_type else conditions


def _page_of(connection: sa.Connection, query: PatronQuery, today: int) -> tuple[list[Row], int]:
    found: sa.Select[*tuple[Any, ...]] = sa.select(accounts.c.id).where(matching(connection, query.q))
    found = found.order_by(*BY_NAME)
    if query.group == "registered":
        found = found.where(
            accounts.c.self_registered, accounts.c.card.is_(None), ~sa.exists().where(IS_LINKED)
        )
    conditions = _on_members(query, today)
    if not conditions:
        return query.rows(connection, found.where(~member_is(IS_APPOINTED)))
    one_by_one = found.where(sa.exists().where(IS_LINKED, *conditions))
    if query.q or query.group == "registered":
        return query.rows(connection, one_by_one)
    total = connection.scalar(sa.select(sa.func.count()).where(IS_LINKED, *conditions)) or 0
    quicker = one_by_one if total > LARGE_GROUP else found.where(member_is(*conditions))
    return list(connection.execute(quicker.limit(query.page_size).offset(query.offset))), total


def find_patrons(library: Library, query: PatronQuery) -> Page[Patron]:
    refresh_words(library)
    with library.database.read() as connection:
        ids, total = _page_of(connection, query, library.clock.today())
        rows = connection.execute(PEOPLE.where(accounts.c.id.in_([row.id for row in ids])).order_by(*BY_NAME))
        return Page([patron_from(row) for row in rows], total)
