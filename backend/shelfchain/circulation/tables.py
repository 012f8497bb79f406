import sqlalchemy as sa

from ..storage.database import Number, read_model_table

_IS_LOSS = sa.text("lost_fee IS NOT NULL")

loans = read_model_table(
    "loans",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("copy_id", Number, nullable=False, index=True),
    sa.Column("title_id", Number, nullable=False, index=True),
    sa.Column("patron", Number, nullable=False, index=True),
    sa.Column("lent_at", Number, nullable=False),
    sa.Column("due_day", sa.Integer, nullable=False),
    sa.Column("fee_version", sa.Integer, nullable=False),
    # Each is {at, old_due_day, due_day, tx_hash}.
    sa.Column("renewals", sa.JSON, nullable=False),
    # Brought in from another system, after this many renewals there.
    sa.Column("migrated", sa.Boolean, nullable=False),
    sa.Column("earlier_renewals", sa.Integer, nullable=False),
    sa.Column("claimed_at", Number),
    sa.Column("reported_lost_at", Number),
    # When it ended: by a return, or by a confirmed loss if there is a `lost_fee`.
    sa.Column("returned_at", Number),
    sa.Column("days_late", sa.Integer),
    sa.Column("fine", Number),
    sa.Column("points", Number),
    sa.Column("lost_fee", Number),
    sa.Column("found_at", Number),
    sa.Column("credited", Number),
    sa.Column("tx_hash", sa.String(66), nullable=False),
    sa.Column("return_tx_hash", sa.String(66)),
    sa.Index(None, "returned_at", "due_day"),
    # Of the few that ended in a loss, so other loans pay nothing for it.
    sa.Index(None, "found_at", "returned_at", sqlite_where=_IS_LOSS, postgresql_where=_IS_LOSS),
)

holds = read_model_table(
    "holds",
    # Numbers rise, so they are also each queue's order.
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("title_id", Number, nullable=False, index=True),
    sa.Column("patron", Number, nullable=False, index=True),
    sa.Column("branch_id", Number, nullable=False),
    sa.Column("state", sa.String(16), nullable=False, index=True),
    sa.Column("placed_at", Number, nullable=False),
    # The copy that is set aside for it, or that was when it ended.
    sa.Column("copy_id", Number),
    sa.Column("ready_at", Number),
    sa.Column("last_day", sa.Integer),
    sa.Column("ended_at", Number, index=True),
    sa.Column("tx_hash", sa.String(66), nullable=False),
)

# The copies that are in transit now.
transits = read_model_table(
    "transits",
    sa.Column("copy_id", Number, primary_key=True, autoincrement=False),
    sa.Column("origin", Number, nullable=False),
    sa.Column("destination", Number, nullable=False),
    sa.Column("hold_id", Number),
    sa.Column("sent_at", Number, nullable=False),
)

# The lines of patrons' statements.
entries = read_model_table(
    "entries",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("patron", Number, nullable=False, index=True),
    sa.Column("kind", sa.String(16), nullable=False),
    sa.Column("amount", Number, nullable=False),
    # As they stood afterwards.
    sa.Column("debt", Number, nullable=False),
    sa.Column("credit", Number, nullable=False),
    sa.Column("loan_id", Number),
    sa.Column("points", Number),
    sa.Column("reason", sa.String(66)),
    sa.Column("at", Number, nullable=False),
    sa.Column("tx_hash", sa.String(66), nullable=False),
)
