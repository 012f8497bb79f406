import sqlalchemy as sa

from ..storage.database import Number, metadata

notices = sa.Table(
    "notices",
    metadata,
    sa.Column("id", Number, primary_key=True),
    # Names the occasion in terms that a rewind or a reindex leaves alone, so that it is told once.
    sa.Column("key", sa.Text, nullable=False, unique=True),
    sa.Column("kind", sa.String(16), nullable=False),
    sa.Column("account_id", sa.ForeignKey("accounts.id", ondelete="CASCADE"), nullable=False),
    # What it tells. The name, address, language and any link are added as it is sent.
    sa.Column("facts", sa.JSON, nullable=False),
    # waiting, sent, failed, dropped (it became untrue) or discarded (by a manager).
    sa.Column("state", sa.String(16), nullable=False),
    # By the library's clock.
    sa.Column("created_at", Number, nullable=False),
    sa.Column("sent_at", Number),
    sa.Column("attempts", sa.Integer, nullable=False),
    # By the wall clock. Waiting notices are sent in this order.
    sa.Column("try_at", sa.Float, nullable=False),
    # A stored `Phrase`.
    sa.Column("error", sa.JSON(none_as_null=True)),
    sa.Index(None, "state", "try_at"),
    sa.Index(None, "account_id", "kind"),
)

# The cursor: the latest blocks up to which the ledger's events have been turned into notices.
notice_marks = sa.Table(
    "notice_marks",
    metadata,
    sa.Column("block", Number, primary_key=True, autoincrement=False),
    sa.Column("hash", sa.String(66), nullable=False),
)
