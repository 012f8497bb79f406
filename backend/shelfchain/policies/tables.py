from typing import Any

import sqlalchemy as sa

from ..storage.database import Number, read_model_table

patron_types = read_model_table(
    "patron_types",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("loan_limit", sa.Integer, nullable=False),
)

copy_types = read_model_table(
    "copy_types",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("name", sa.Text, nullable=False),
)

branches = read_model_table(
    "branches",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("name", sa.Text, nullable=False),
)

# The rules of a deleted type stay here, unreachable, as they do on-chain.
rules = read_model_table(
    "rules",
    # patron type << 8 | copy type
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("patron_type", Number, nullable=False),
    sa.Column("copy_type", Number, nullable=False),
    sa.Column("loan_limit", sa.Integer, nullable=False),
    sa.Column("loan_days", sa.Integer, nullable=False),
    sa.Column("renewals", sa.Integer, nullable=False),
    sa.Column("renewal_days", sa.Integer, nullable=False),
)

closed_dates = read_model_table(
    "closed_dates",
    sa.Column("day", Number, primary_key=True, autoincrement=False),
    sa.Column("note", sa.Text, nullable=False),
)

# Each choice of closed weekdays, under its event's id. Of those begun by a day, the latest holds.
closed_weeks = read_model_table(
    "closed_weeks",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("since_day", sa.Integer, nullable=False),
    sa.Column("weekdays", sa.Integer, nullable=False),
)

# The events that changed a policy.
policy_events = read_model_table(
    "policy_events",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("subject", sa.String(16), nullable=False),
)

# What the ledger has one of, by name, such as library_code, closed_weekdays, fees and settings.
ledger_facts = read_model_table(
    "ledger_facts",
    sa.Column("name", sa.String(40), primary_key=True),
    sa.Column("value", sa.JSON, nullable=False),
)


def ledger_fact(connection: sa.Connection, name: str) -> Any:
    return connection.scalar(sa.select(ledger_facts.c.value).where(ledger_facts.c.name == name))
