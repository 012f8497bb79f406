"""The types and branches that people choose from, by name or by number."""

from functools import cache

import sqlalchemy as sa

from ..problems import BadInput
from ..shapes import Output
from .tables import copy_types, patron_types

DEFAULT_COPY_TYPE = "general"
FIRST_BRANCH = 1


class Choice(Output):
    id: int
    name: str


@cache
def _listing(table: sa.Table) -> sa.Executable:
    return sa.select(table.c.id, table.c.name).order_by(table.c.id)


def choices(connection: sa.Connection, table: sa.Table) -> list[Choice]:
    return [Choice(id=row.id, name=row.name) for row in connection.execute(_listing(table))]


def pick(known: list[Choice], wanted: str | int) -> int | None:
    named = [choice.id for choice in known if choice.name.casefold() == str(wanted).casefold()]
    numbered = [choice.id for choice in known if str(choice.id) == str(wanted)]
    return next(iter(numbered if isinstance(wanted, int) else named + numbered), None)


def patron_type_id(connection: sa.Connection, wanted: str | int | None) -> int:
    known = choices(connection, patron_types)
    found = known[0].id if wanted is None and known else pick(known, wanted or "")
    if found is None:
        raise BadInput(
            "unknown_patron_type",
            "There is no patron type “{wanted}”. This library has: {known}.",
            wanted=wanted,
            known=", ".join(choice.name for choice in known),
        )
    return found


def copy_type_id(connection: sa.Connection, wanted: str | int | None) -> int:
    known = choices(connection, copy_types)
    found = pick(known, wanted or DEFAULT_COPY_TYPE)
    if found is None and wanted is None and known:
        return known[0].id
    if found is None:
        raise BadInput(
            "unknown_copy_type",
            "There is no copy type “{wanted}”. This library has: {known}.",
            wanted=wanted,
            known=", ".join(choice.name for choice in known),
        )
    return found
