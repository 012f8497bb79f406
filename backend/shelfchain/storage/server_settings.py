"""Choices that concern the library's servers and not its ledger. Each subject names its own."""

from typing import Any

import sqlalchemy as sa

from .database import metadata

server_settings = sa.Table(
    "server_settings",
    metadata,
    sa.Column("name", sa.String(40), primary_key=True),
    sa.Column("value", sa.JSON, nullable=False),
)
_VALUE = sa.select(server_settings.c.value).where(server_settings.c.name == sa.bindparam("name"))


def setting(connection: sa.Connection, name: str) -> Any:
    """None until it has been set."""
    return connection.scalar(_VALUE, {"name": name})


def put_setting(connection: sa.Connection, name: str, value: Any) -> None:
    """None removes it."""
    connection.execute(server_settings.delete().where(server_settings.c.name == name))
    if value is not None:
        connection.execute(server_settings.insert(), {"name": name, "value": value})
