"""The post that a member holds or last held. It keeps a former manager's account from a librarian."""

import sqlalchemy as sa

from ..chain import abi
from ..chain.changes import Changes
from ..chain.events import Event, projects
from ..storage.database import Number, read_model_table
from .tables import members

# Patrons have no row.
appointments = read_model_table(
    "appointments",
    sa.Column("number", Number, primary_key=True, autoincrement=False),
    sa.Column("role", sa.String(16), nullable=False),
)


IS_APPOINTED = members.c.number.in_(sa.select(appointments.c.number))


@projects("Enrolled")
def appointed(changes: Changes, event: Event) -> None:
    role = abi.ROLE.one(event["role"])
    if role == "patron":
        changes.delete(appointments, event["member"])
    else:
        changes.put(appointments, event["member"], role=role)
