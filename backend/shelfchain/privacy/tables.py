import sqlalchemy as sa

from ..storage.database import Number, metadata, read_model_table

# Erasures and fresh starts that were asked for and are not yet complete.
departures = sa.Table(
    "departures",
    metadata,
    sa.Column("account_id", sa.ForeignKey("accounts.id", ondelete="CASCADE"), primary_key=True),
    # The one that ends the old number.
    sa.Column("submission_id", sa.String(32), nullable=False),
    # For a fresh start: who asked, the membership to carry over, and the newest event at the time.
    sa.Column("asked_by", Number),
    sa.Column("terms", sa.JSON(none_as_null=True)),
    sa.Column("since_event", Number),
    # Once the old number has ended: the new key, and the submission that enrols it.
    sa.Column("new_address", sa.String(42)),
    sa.Column("enrolment_id", sa.String(32)),
)

# The tables whose files may still hold what was erased from them.
unscrubbed = sa.Table(
    "unscrubbed",
    metadata,
    sa.Column("id", Number, primary_key=True),
    sa.Column("name", sa.String(64), nullable=False),
    sqlite_autoincrement=True,
)

# When each membership was last set, or ended.
membership_changes = read_model_table(
    "membership_changes",
    sa.Column("number", Number, primary_key=True, autoincrement=False),
    sa.Column("at", Number, nullable=False),
)
