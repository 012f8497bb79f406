import sqlalchemy as sa

from ..storage.database import Number, metadata, read_model_table

accounts = sa.Table(
    "accounts",
    metadata,
    sa.Column("id", Number, primary_key=True),
    sa.Column("username", sa.Text, nullable=False),
    # Case-folded, so that "Ada" and "ada" are one name.
    sa.Column("username_key", sa.Text, nullable=False, unique=True),
    sa.Column("password_hash", sa.Text),
    sa.Column("email", sa.Text),
    sa.Column("real_name", sa.Text),
    sa.Column("phone", sa.Text),
    sa.Column("department", sa.Text),
    sa.Column("card", sa.Text, unique=True),
    # The language of their notices.
    sa.Column("language", sa.String(16), nullable=False, server_default="en"),
    # Made by its owner, online. Any other account that is not on the ledger is on its way there.
    sa.Column("self_registered", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("checklist_dismissed", sa.Boolean, nullable=False, server_default=sa.false()),
    # What a search matches. Any other change to the row clears it, and the next search makes it
    # again, so no writer can leave an old name here.
    sa.Column("search_words", sa.Text, onupdate=sa.null(), index=True),
    # The address under which the account is, or will be, first enrolled. This is the only link
    # between a person and the ledger, and it survives moves, rewinds and a rebuilt read model.
    sa.Column("first_address", sa.String(42), nullable=False, unique=True),
    sa.Column("created_at", Number, nullable=False),
    # An erased account's id is never given to someone else.
    sqlite_autoincrement=True,
)

sessions = sa.Table(
    "sessions",
    metadata,
    sa.Column("token_hash", sa.String(64), primary_key=True),
    sa.Column("account_id", sa.ForeignKey("accounts.id", ondelete="CASCADE"), nullable=False, index=True),
    # The role, enrolment and wallet at sign-in. The session ends if any of them changes.
    sa.Column("role", sa.String(16), nullable=False),
    sa.Column("enrolled_at", Number),
    sa.Column("wallet", sa.String(42)),
    sa.Column("started_at", Number, nullable=False),
    sa.Column("used_at", Number, nullable=False),
)

# Sign-in nonces that have been used, kept until they would have expired anyway.
spent_challenges = sa.Table(
    "spent_challenges",
    metadata,
    sa.Column("nonce", sa.String(80), primary_key=True),
    sa.Column("expires_at", Number, nullable=False),
)

members = read_model_table(
    "members",
    sa.Column("number", Number, primary_key=True, autoincrement=False),
    # NULL once unenrolled.
    sa.Column("role", sa.String(16)),
    sa.Column("address", sa.String(42), nullable=False, index=True),
    sa.Column("first_address", sa.String(42), nullable=False, index=True),
    sa.Column("enrolled_at", Number, nullable=False),
    sa.Column("patron_type", Number),
    sa.Column("active", sa.Boolean),
    sa.Column("expiry_day", sa.Integer),
    sa.Column("debt", Number, nullable=False),
    sa.Column("credit", Number, nullable=False),
    sa.Column("points", Number, nullable=False),
)

IS_LINKED = members.c.first_address == accounts.c.first_address


def member_is(*conditions: sa.ColumnElement[bool]) -> sa.ColumnElement[bool]:
    """For accounts. It starts from the members, where an outer join would look at every account."""
    return accounts.c.first_address.in_(sa.select(members.c.first_address).where(*conditions).correlate(None))
