"""Merging an author or a publisher that was entered twice into its twin.

It is made of ordinary actions, so the contracts judge each title and its history shows the change.
"""

import sqlalchemy as sa

from ..actors import Actor
from ..chain.seals import Call
from ..languages.phrases import say
from ..library import Library
from ..problems import Problem
from ..reasons import keep_reason
from ..storage.database import Row
from .browsing import listed_title
from .tables import IS_LISTED, copies, title_authors, titles
from .titles import current_record

# With the two calls for the headings, they are within what a wallet signs at once.
MAX_TITLES = 60


def _titles_of(kind: str, number: int) -> sa.Select[int]:
    written = titles.c.id.in_(sa.select(title_authors.c.title_id).where(title_authors.c.author_id == number))
    own = written if kind == "author" else titles.c.publisher_id == number
    return sa.select(titles.c.id).where(own, IS_LISTED).order_by(titles.c.id)


def moving_titles(
    library: Library, connection: sa.Connection, actor: Actor, kind: str, old: Row, twin: Row
) -> list[Call]:
    """The calls that give all of a heading's titles to its twin. Raises if one would be refused."""
    if old.title_count > MAX_TITLES:
        raise Problem(
            "too_many_titles",
            "“{heading}” has over {most} titles. Merge the other one into it instead.",
            heading=old.name,
            most=MAX_TITLES,
        )
    calls = []
    for title_id in connection.scalars(_titles_of(kind, old.id)).all():
        record = current_record(connection, listed_title(connection, title_id))
        if kind == "author":
            names = (twin.name if name == old.name else name for name in record.authors)
            record.authors = list(dict.fromkeys(names))
        else:
            record.publisher = twin.name
        on_loan = sa.exists().where(copies.c.title_id == title_id, copies.c.loan_id.is_not(None))
        why = say("“{old}” was merged into “{new}”.", old=old.name, new=twin.name)
        reason = keep_reason(connection, why if connection.scalar(sa.select(on_loan)) else None)
        args = {"title_id": title_id, "record": record.to_ledger(), "reason": reason}
        calls.append(Call("revise_title", args, f"Change the {kind} of “{record.title}” to “{twin.name}”"))
        library.ledger.check(calls[-1], actor.address, library.clock.now())
    return calls
