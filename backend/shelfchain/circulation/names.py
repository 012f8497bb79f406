"""What people call the patrons and branches that the ledger knows by number."""

from collections.abc import Collection

import sqlalchemy as sa

from ..members.accounts import name_of
from ..members.tables import IS_LINKED, accounts, members
from ..policies.choices import Choice, choices
from ..policies.tables import branches
from ..shapes import Output
from ..storage.statements import among

_BORROWERS = (
    sa.select(members.c.number, accounts.c.id, accounts.c.username, accounts.c.real_name)
    .join_from(members, accounts, IS_LINKED)
    .where(among(members.c.number))
)


class Borrower(Output):
    user_id: int
    name: str


def borrowers(connection: sa.Connection, numbers: Collection[int]) -> dict[int, Borrower]:
    """A patron whose account was erased, or who never had one, is left out."""
    rows = connection.execute(_BORROWERS, {"among": list(numbers)})
    return {row.number: Borrower(user_id=row.id, name=name_of(row)) for row in rows}


def branches_by_id(connection: sa.Connection) -> dict[int, Choice]:
    return {branch.id: branch for branch in choices(connection, branches)}
