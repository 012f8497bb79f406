"""Finding the patrons whose cards are to be printed, such as a whole class."""

from pydantic import Field

from ..library import Library
from ..members.accounts import name_of
from ..members.directory import BY_NAME, matching, refresh_words
from ..members.tables import accounts
from ..shapes import Line, Output, Page, Paging


class CardholderFilter(Paging):
    q: Line = Field("", description="A card number, or the beginnings of words of a name or a class")


class Cardholder(Output):
    user_id: int
    name: str
    department: str | None


def list_cardholders(library: Library, wanted: CardholderFilter) -> Page[Cardholder]:
    refresh_words(library)
    holders = accounts.select().where(accounts.c.card.is_not(None)).order_by(*BY_NAME)
    with library.database.read() as connection:
        rows, total = wanted.rows(connection, holders.where(matching(connection, wanted.q)))
    return Page(
        [Cardholder(user_id=row.id, name=name_of(row), department=row.department) for row in rows], total
    )
