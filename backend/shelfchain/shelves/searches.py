"""Each person's list of titles to look for with a wand. It is private, and reserves nothing."""

from collections.abc import Collection

import sqlalchemy as sa

from ..actors import Actor
from ..catalogue.browsing import BookBrief, CopyRow, briefs, copy_rows, listed_title
from ..catalogue.copies import Copy, described_copies
from ..catalogue.tables import copies
from ..library import Library
from ..problems import Problem
from ..shapes import Output
from ..storage.database import Number, metadata

MAX_SOUGHT = 50

sought_titles = sa.Table(
    "sought_titles",
    metadata,
    sa.Column("account_id", sa.ForeignKey("accounts.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("title_id", Number, primary_key=True, autoincrement=False),
)


class SoughtTitle(Output):
    book: BookBrief
    copies: list[CopyRow]


def _sought_by(account_id: int) -> sa.Select[int]:
    return sa.select(sought_titles.c.title_id).where(sought_titles.c.account_id == account_id)


def search_list(library: Library, actor: Actor) -> list[SoughtTitle]:
    with library.database.read() as connection:
        books = briefs(connection, connection.scalars(_sought_by(actor.account_id)).all())
        held = copy_rows(connection, copies.c.title_id.in_(books))
    return [
        SoughtTitle(book=book, copies=[copy for copy in held if copy.book_id == book.book_id])
        for book in sorted(books.values(), key=lambda book: book.title.casefold())
    ]


def seek(library: Library, actor: Actor, title_id: int) -> None:
    with library.database.write() as connection:
        listed_title(connection, title_id)
        sought = connection.scalars(_sought_by(actor.account_id)).all()
        if title_id in sought:
            return
        if len(sought) >= MAX_SOUGHT:
            raise Problem(
                "search_list_full", "A search list holds {most} titles. Take one off first.", most=MAX_SOUGHT
            )
        connection.execute(sought_titles.insert(), {"account_id": actor.account_id, "title_id": title_id})


def stop_seeking(library: Library, actor: Actor, title_id: int) -> None:
    with library.database.write() as connection:
        connection.execute(sought_titles.delete().filter_by(account_id=actor.account_id, title_id=title_id))


def sought_among(library: Library, account_id: int, tags: Collection[str]) -> list[Copy]:
    with library.database.read() as connection:
        return described_copies(
            connection, copies.c.tag.in_(tags) & copies.c.title_id.in_(_sought_by(account_id))
        )
