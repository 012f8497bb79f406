"""The schema with which a library starts."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Number = sa.BigInteger().with_variant(sa.Integer(), "sqlite")

SQLITE_SEARCH_INDEX = [
    # The text arrives folded and split into words, so the tokenizer need only see spaces.
    """CREATE VIRTUAL TABLE title_search USING fts5(
         search_title, search_authors, search_rest, content='', columnsize=0, tokenize='ascii', prefix='1 2 3'
       )""",
    """CREATE TRIGGER title_search_insert AFTER INSERT ON titles WHEN new.status != 'removed' BEGIN
         INSERT INTO title_search (rowid, search_title, search_authors, search_rest)
         VALUES (new.id, new.search_title, new.search_authors, new.search_rest);
       END""",
    """CREATE TRIGGER title_search_delete AFTER DELETE ON titles WHEN old.status != 'removed' BEGIN
         INSERT INTO title_search (title_search, rowid, search_title, search_authors, search_rest)
         VALUES ('delete', old.id, old.search_title, old.search_authors, old.search_rest);
       END""",
]

POSTGRESQL_SEARCH_INDEX = [
    # No parser and no dictionary, for the same reason.
    """ALTER TABLE titles ADD COLUMN title_search tsvector GENERATED ALWAYS AS (
         CASE WHEN status != 'removed' THEN array_to_tsvector(array_remove(
           string_to_array(search_title || ' ' || search_authors || ' ' || search_rest, ' '), ''
         )) END
       ) STORED""",
    # Every search reads through the entries that are not yet in their places.
    "CREATE INDEX title_search ON titles USING gin (title_search) WITH (gin_pending_list_limit = 256)",
]


def upgrade() -> None:
    _create_tables()
    is_sqlite = op.get_bind().dialect.name == "sqlite"
    for statement in SQLITE_SEARCH_INDEX if is_sqlite else POSTGRESQL_SEARCH_INDEX:
        op.execute(statement)


def _create_tables() -> None:
    op.create_table(
        "accounts",
        sa.Column("id", Number, nullable=False),
        sa.Column("username", sa.Text(), nullable=False),
        sa.Column("username_key", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.Column("email", sa.Text(), nullable=True),
        sa.Column("real_name", sa.Text(), nullable=True),
        sa.Column("phone", sa.Text(), nullable=True),
        sa.Column("department", sa.Text(), nullable=True),
        sa.Column("card", sa.Text(), nullable=True),
        sa.Column("language", sa.String(length=16), server_default="en", nullable=False),
        sa.Column("self_registered", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("checklist_dismissed", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("search_words", sa.Text(), nullable=True),
        sa.Column("first_address", sa.String(length=42), nullable=False),
        sa.Column("created_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_accounts"),
        sa.UniqueConstraint("card", name="uq_accounts_card"),
        sa.UniqueConstraint("first_address", name="uq_accounts_first_address"),
        sa.UniqueConstraint("username_key", name="uq_accounts_username_key"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_accounts_search_words", "accounts", ["search_words"])
    op.create_table(
        "alarms",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("gate", Number, nullable=False),
        sa.Column("copy_id", Number, nullable=False),
        sa.Column("sounded_at", Number, nullable=False),
        sa.Column("reported_at", Number, nullable=False),
        sa.Column("tx_hash", sa.String(length=66), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_alarms"),
        info={"read_model": True},
    )
    op.create_index("ix_alarms_sounded_at", "alarms", ["sounded_at"])
    op.create_table(
        "appointments",
        sa.Column("number", Number, autoincrement=False, nullable=False),
        sa.Column("role", sa.String(length=16), nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_appointments"),
        info={"read_model": True},
    )
    op.create_table(
        "authors",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("lookup", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("words", sa.Text(), nullable=False),
        sa.Column("title_count", sa.Integer(), nullable=False),
        sa.Column("country", sa.Text(), nullable=True),
        sa.Column("renamed", sa.Boolean(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_authors"),
        info={"read_model": True},
    )
    op.create_index("ix_authors_lookup", "authors", ["lookup"])
    op.create_index("ix_authors_renamed", "authors", ["renamed"])
    op.create_index("ix_authors_words", "authors", ["words"])
    op.create_table(
        "branches",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_branches"),
        info={"read_model": True},
    )
    op.create_table(
        "categories",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("lookup", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("words", sa.Text(), nullable=False),
        sa.Column("title_count", sa.Integer(), nullable=False),
        sa.Column("parent_id", Number, nullable=True),
        sa.Column("child_ids", sa.JSON(), nullable=False),
        sa.Column("description", sa.Text(), nullable=True),
        sa.Column("colour", sa.String(length=7), nullable=True),
        sa.Column("translations", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_categories"),
        info={"read_model": True},
    )
    op.create_index("ix_categories_lookup", "categories", ["lookup"])
    op.create_index("ix_categories_words", "categories", ["words"])
    op.create_table(
        "checkpoints",
        sa.Column("id", Number, nullable=False),
        sa.Column("document", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_checkpoints"),
    )
    op.create_table(
        "closed_dates",
        sa.Column("day", Number, autoincrement=False, nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("day", name="pk_closed_dates"),
        info={"read_model": True},
    )
    op.create_table(
        "closed_weeks",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("since_day", sa.Integer(), nullable=False),
        sa.Column("weekdays", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_closed_weeks"),
        info={"read_model": True},
    )
    op.create_table(
        "copies",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("barcode", sa.Text(), nullable=False),
        sa.Column("tag", sa.Text(), nullable=True),
        sa.Column("copy_type", Number, nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("status", sa.String(length=24), nullable=False),
        sa.Column("price", Number, nullable=False),
        sa.Column("price_note", sa.Text(), nullable=False),
        sa.Column("loan_id", Number, nullable=True),
        sa.Column("due_day", sa.Integer(), nullable=True),
        sa.Column("added_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_copies"),
        info={"read_model": True},
    )
    op.create_index("ix_copies_barcode", "copies", ["barcode"])
    op.create_index("ix_copies_tag", "copies", ["tag"])
    op.create_index("ix_copies_title_id_status_branch_id", "copies", ["title_id", "status", "branch_id"])
    op.create_table(
        "copy_events",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("copy_id", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_copy_events"),
        info={"read_model": True},
    )
    op.create_index("ix_copy_events_copy_id", "copy_events", ["copy_id"])
    op.create_table(
        "copy_types",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_copy_types"),
        info={"read_model": True},
    )
    op.create_table(
        "covers",
        sa.Column("hash", sa.String(length=64), nullable=False),
        sa.Column("image", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("hash", name="pk_covers"),
    )
    op.create_table(
        "credentials",
        sa.Column("patron", Number, autoincrement=False, nullable=False),
        sa.Column("credential", sa.String(length=66), nullable=False),
        sa.Column("issued_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("patron", name="pk_credentials"),
        info={"read_model": True},
    )
    op.create_table(
        "daily_totals",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("loans", Number, nullable=False),
        sa.Column("returns", Number, nullable=False),
        sa.Column("renewals", Number, nullable=False),
        sa.Column("losses", Number, nullable=False),
        sa.Column("fines", Number, nullable=False),
        sa.Column("lost_fees", Number, nullable=False),
        sa.Column("paid", Number, nullable=False),
        sa.Column("waived", Number, nullable=False),
        sa.Column("met_by_points", Number, nullable=False),
        sa.Column("credited", Number, nullable=False),
        sa.Column("refunded", Number, nullable=False),
        sa.Column("total_copies", Number, nullable=False),
        sa.Column("available_copies", Number, nullable=False),
        sa.Column("on_loan", Number, nullable=False),
        sa.Column("overdue", Number, nullable=False),
        sa.Column("owed", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_daily_totals"),
        info={"read_model": True},
    )
    op.create_table(
        "debt_shares",
        sa.Column("patron", Number, autoincrement=False, nullable=False),
        sa.Column("charges", sa.JSON(), nullable=False),
        sa.Column("credit_branch", Number, nullable=True),
        sa.PrimaryKeyConstraint("patron", name="pk_debt_shares"),
        info={"read_model": True},
    )
    op.create_table(
        "entries",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("patron", Number, nullable=False),
        sa.Column("kind", sa.String(length=16), nullable=False),
        sa.Column("amount", Number, nullable=False),
        sa.Column("debt", Number, nullable=False),
        sa.Column("credit", Number, nullable=False),
        sa.Column("loan_id", Number, nullable=True),
        sa.Column("points", Number, nullable=True),
        sa.Column("reason", sa.String(length=66), nullable=True),
        sa.Column("at", Number, nullable=False),
        sa.Column("tx_hash", sa.String(length=66), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_entries"),
        info={"read_model": True},
    )
    op.create_index("ix_entries_patron", "entries", ["patron"])
    op.create_table(
        "event_index",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("name", sa.String(length=40), nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.Column("actor", Number, nullable=True),
        sa.Column("member", Number, nullable=True),
        sa.Column("copy_id", Number, nullable=True),
        sa.Column("title_id", Number, nullable=True),
        sa.Column("view", sa.String(length=16), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_event_index"),
        info={"read_model": True},
    )
    op.create_index("ix_event_index_actor_id", "event_index", ["actor", "id"])
    op.create_index("ix_event_index_at_id", "event_index", ["at", "id"])
    op.create_index("ix_event_index_copy_id_id", "event_index", ["copy_id", "id"])
    op.create_index("ix_event_index_member_id", "event_index", ["member", "id"])
    op.create_index("ix_event_index_name_id", "event_index", ["name", "id"])
    op.create_index("ix_event_index_title_id_id", "event_index", ["title_id", "id"])
    op.create_index("ix_event_index_view_id", "event_index", ["view", "id"])
    op.create_table(
        "events",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("tx_hash", sa.String(length=66), nullable=False),
        sa.Column("name", sa.String(length=40), nullable=False),
        sa.Column("act_id", Number, nullable=True),
        sa.Column("actor", Number, nullable=True),
        sa.Column("at", Number, nullable=False),
        sa.Column("args", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_events"),
        info={"read_model": True},
    )
    op.create_table(
        "flights",
        sa.Column("hash", sa.String(length=66), nullable=False),
        sa.Column("sender", sa.String(length=42), nullable=False),
        sa.Column("nonce", Number, nullable=False),
        sa.Column("gas", Number, nullable=False),
        sa.Column("most_fee", sa.String(length=80), nullable=False),
        sa.Column("tip", sa.String(length=80), nullable=True),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.Column("raw", sa.LargeBinary(), nullable=False),
        sa.Column("action_ids", sa.JSON(), nullable=False),
        sa.Column("sent_at", sa.Float(), nullable=False),
        sa.PrimaryKeyConstraint("hash", name="pk_flights"),
    )
    op.create_table(
        "heading_numbers",
        sa.Column("name", sa.String(length=16), nullable=False),
        sa.Column("last", Number, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_heading_numbers"),
        info={"read_model": True},
    )
    op.create_table(
        "heading_outcomes",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("number", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_heading_outcomes"),
        info={"read_model": True},
    )
    op.create_table(
        "holds",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("patron", Number, nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("state", sa.String(length=16), nullable=False),
        sa.Column("placed_at", Number, nullable=False),
        sa.Column("copy_id", Number, nullable=True),
        sa.Column("ready_at", Number, nullable=True),
        sa.Column("last_day", sa.Integer(), nullable=True),
        sa.Column("ended_at", Number, nullable=True),
        sa.Column("tx_hash", sa.String(length=66), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_holds"),
        info={"read_model": True},
    )
    op.create_index("ix_holds_ended_at", "holds", ["ended_at"])
    op.create_index("ix_holds_patron", "holds", ["patron"])
    op.create_index("ix_holds_state", "holds", ["state"])
    op.create_index("ix_holds_title_id", "holds", ["title_id"])
    op.create_table(
        "keyed_requests",
        sa.Column("key", sa.String(length=64), nullable=False),
        sa.Column("fingerprint", sa.String(length=64), nullable=False),
        sa.Column("reply", sa.LargeBinary(), nullable=True),
        sa.Column("created_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_keyed_requests"),
    )
    op.create_index("ix_keyed_requests_created_at", "keyed_requests", ["created_at"])
    op.create_table(
        "keys",
        sa.Column("address", sa.String(length=42), nullable=False),
        sa.Column("purpose", sa.String(length=16), nullable=False),
        sa.Column("secret", sa.LargeBinary(), nullable=False),
        sa.Column("owner", sa.String(length=42), nullable=True),
        sa.PrimaryKeyConstraint("address", name="pk_keys"),
    )
    op.create_index("ix_keys_owner", "keys", ["owner"])
    op.create_index("ix_keys_purpose", "keys", ["purpose"])
    op.create_table(
        "leadership",
        sa.Column("term", Number, autoincrement=False, nullable=False),
        sa.Column("holder", sa.Text(), nullable=False),
        sa.Column("trouble", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("term", name="pk_leadership"),
    )
    op.create_table(
        "ledger_facts",
        sa.Column("name", sa.String(length=40), nullable=False),
        sa.Column("value", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_ledger_facts"),
        info={"read_model": True},
    )
    op.create_table(
        "lendings",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("day", sa.Integer(), nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("category_id", Number, nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_lendings"),
        info={"read_model": True},
    )
    op.create_index("ix_lendings_category_id_day_branch_id", "lendings", ["category_id", "day", "branch_id"])
    op.create_index("ix_lendings_day", "lendings", ["day"])
    op.create_index("ix_lendings_title_id_day_branch_id", "lendings", ["title_id", "day", "branch_id"])
    op.create_table(
        "loans",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("copy_id", Number, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("patron", Number, nullable=False),
        sa.Column("lent_at", Number, nullable=False),
        sa.Column("due_day", sa.Integer(), nullable=False),
        sa.Column("fee_version", sa.Integer(), nullable=False),
        sa.Column("renewals", sa.JSON(), nullable=False),
        sa.Column("migrated", sa.Boolean(), nullable=False),
        sa.Column("earlier_renewals", sa.Integer(), nullable=False),
        sa.Column("claimed_at", Number, nullable=True),
        sa.Column("reported_lost_at", Number, nullable=True),
        sa.Column("returned_at", Number, nullable=True),
        sa.Column("days_late", sa.Integer(), nullable=True),
        sa.Column("fine", Number, nullable=True),
        sa.Column("points", Number, nullable=True),
        sa.Column("lost_fee", Number, nullable=True),
        sa.Column("found_at", Number, nullable=True),
        sa.Column("credited", Number, nullable=True),
        sa.Column("tx_hash", sa.String(length=66), nullable=False),
        sa.Column("return_tx_hash", sa.String(length=66), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_loans"),
        info={"read_model": True},
    )
    op.create_index("ix_loans_copy_id", "loans", ["copy_id"])
    op.create_index(
        "ix_loans_found_at_returned_at",
        "loans",
        ["found_at", "returned_at"],
        sqlite_where=sa.text("lost_fee IS NOT NULL"),
        postgresql_where=sa.text("lost_fee IS NOT NULL"),
    )
    op.create_index("ix_loans_patron", "loans", ["patron"])
    op.create_index("ix_loans_returned_at_due_day", "loans", ["returned_at", "due_day"])
    op.create_index("ix_loans_title_id", "loans", ["title_id"])
    op.create_table(
        "members",
        sa.Column("number", Number, autoincrement=False, nullable=False),
        sa.Column("role", sa.String(length=16), nullable=True),
        sa.Column("address", sa.String(length=42), nullable=False),
        sa.Column("first_address", sa.String(length=42), nullable=False),
        sa.Column("enrolled_at", Number, nullable=False),
        sa.Column("patron_type", Number, nullable=True),
        sa.Column("active", sa.Boolean(), nullable=True),
        sa.Column("expiry_day", sa.Integer(), nullable=True),
        sa.Column("debt", Number, nullable=False),
        sa.Column("credit", Number, nullable=False),
        sa.Column("points", Number, nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_members"),
        info={"read_model": True},
    )
    op.create_index("ix_members_address", "members", ["address"])
    op.create_index("ix_members_first_address", "members", ["first_address"])
    op.create_table(
        "membership_changes",
        sa.Column("number", Number, autoincrement=False, nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_membership_changes"),
        info={"read_model": True},
    )
    op.create_table(
        "notice_marks",
        sa.Column("block", Number, autoincrement=False, nullable=False),
        sa.Column("hash", sa.String(length=66), nullable=False),
        sa.PrimaryKeyConstraint("block", name="pk_notice_marks"),
    )
    op.create_table(
        "patron_types",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("loan_limit", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_patron_types"),
        info={"read_model": True},
    )
    op.create_table(
        "places",
        sa.Column("copy_id", Number, autoincrement=False, nullable=False),
        sa.Column("shelf_id", Number, nullable=False),
        sa.PrimaryKeyConstraint("copy_id", name="pk_places"),
        info={"read_model": True},
    )
    op.create_index("ix_places_shelf_id", "places", ["shelf_id"])
    op.create_table(
        "policy_events",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("subject", sa.String(length=16), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_policy_events"),
        info={"read_model": True},
    )
    op.create_table(
        "publishers",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("lookup", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("words", sa.Text(), nullable=False),
        sa.Column("title_count", sa.Integer(), nullable=False),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("contact", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_publishers"),
        info={"read_model": True},
    )
    op.create_index("ix_publishers_lookup", "publishers", ["lookup"])
    op.create_index("ix_publishers_words", "publishers", ["words"])
    op.create_table(
        "reasons",
        sa.Column("hash", sa.String(length=66), nullable=False),
        sa.Column("salt", sa.LargeBinary(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("hash", name="pk_reasons"),
    )
    op.create_table(
        "rules",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("patron_type", Number, nullable=False),
        sa.Column("copy_type", Number, nullable=False),
        sa.Column("loan_limit", sa.Integer(), nullable=False),
        sa.Column("loan_days", sa.Integer(), nullable=False),
        sa.Column("renewals", sa.Integer(), nullable=False),
        sa.Column("renewal_days", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_rules"),
        info={"read_model": True},
    )
    op.create_table(
        "shelves",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("tag", sa.Text(), nullable=True),
        sa.Column("placed_ids", sa.JSON(), nullable=False),
        sa.Column("indexed_at", Number, nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_shelves"),
        info={"read_model": True},
    )
    op.create_index("ix_shelves_tag", "shelves", ["tag"])
    op.create_table(
        "signers",
        sa.Column("address", sa.String(length=42), nullable=False),
        sa.Column("top_nonce", Number, nullable=False),
        sa.PrimaryKeyConstraint("address", name="pk_signers"),
        info={"read_model": True},
    )
    op.create_table(
        "spans",
        sa.Column("last_block", Number, autoincrement=False, nullable=False),
        sa.Column("hash", sa.String(length=66), nullable=False),
        sa.Column("undo", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("last_block", name="pk_spans"),
        info={"read_model": True},
    )
    op.create_table(
        "spent_challenges",
        sa.Column("nonce", sa.String(length=80), nullable=False),
        sa.Column("expires_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("nonce", name="pk_spent_challenges"),
    )
    op.create_table(
        "stations",
        sa.Column("id", Number, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.String(length=16), nullable=False),
        sa.Column("branch_id", Number, nullable=False),
        sa.Column("first_address", sa.String(length=42), nullable=True),
        sa.Column("code_hash", sa.String(length=64), nullable=True),
        sa.Column("code_expires_at", Number, nullable=True),
        sa.Column("token_hash", sa.String(length=64), nullable=True),
        sa.Column("screen_hash", sa.String(length=64), nullable=True),
        sa.Column("login", sa.String(length=64), nullable=True),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.Column("character_set", sa.String(length=8), nullable=True),
        sa.Column("asks_password", sa.Boolean(), nullable=True),
        sa.Column("revoked", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("seen_at", Number, nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_stations"),
        sa.UniqueConstraint("code_hash", name="uq_stations_code_hash"),
        sa.UniqueConstraint("first_address", name="uq_stations_first_address"),
        sa.UniqueConstraint("login", name="uq_stations_login"),
        sa.UniqueConstraint("screen_hash", name="uq_stations_screen_hash"),
        sa.UniqueConstraint("token_hash", name="uq_stations_token_hash"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "submissions",
        sa.Column("id", sa.String(length=32), nullable=False),
        sa.Column("account_id", Number, nullable=False),
        sa.Column("kind", sa.String(length=40), nullable=False),
        sa.Column("context", sa.JSON(), nullable=False),
        sa.Column("request_key", sa.String(length=64), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_submissions"),
        sa.UniqueConstraint("request_key", name="uq_submissions_request_key"),
    )
    op.create_index("ix_submissions_account_id", "submissions", ["account_id"])
    op.create_table(
        "title_authors",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("author_id", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_title_authors"),
        info={"read_model": True},
    )
    op.create_index("ix_title_authors_author_id", "title_authors", ["author_id"])
    op.create_index("ix_title_authors_title_id", "title_authors", ["title_id"])
    op.create_table(
        "title_events",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_title_events"),
        info={"read_model": True},
    )
    op.create_index("ix_title_events_title_id", "title_events", ["title_id"])
    op.create_table(
        "title_stock",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("available_at", sa.Text(), nullable=False),
        sa.Column("held_at", sa.Text(), nullable=False),
        sa.Column("category_id", Number, nullable=True),
        sa.Column("language_code", sa.Text(), nullable=True),
        sa.Column("status", sa.String(length=24), nullable=False),
        sa.Column("counts", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_title_stock"),
        info={"read_model": True},
    )
    op.create_index("ix_title_stock_category_id", "title_stock", ["category_id"])
    op.create_table(
        "titles",
        sa.Column("id", Number, autoincrement=False, nullable=False),
        sa.Column("status", sa.String(length=24), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("isbn", sa.Text(), nullable=True),
        sa.Column("language", sa.Text(), nullable=True),
        sa.Column("language_code", sa.Text(), nullable=True),
        sa.Column("year", sa.Integer(), nullable=True),
        sa.Column("category_id", Number, nullable=True),
        sa.Column("publisher_id", Number, nullable=True),
        sa.Column("cover", sa.String(length=64), nullable=True),
        sa.Column("author_ids", sa.JSON(), nullable=False),
        sa.Column("record", sa.JSON(), nullable=False),
        sa.Column("search_title", sa.Text(), nullable=False),
        sa.Column("search_authors", sa.Text(), nullable=False),
        sa.Column("search_rest", sa.Text(), nullable=False),
        sa.Column("added_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_titles"),
        info={"read_model": True, "never_updated": True},
    )
    op.create_index("ix_titles_category_id_status", "titles", ["category_id", "status"])
    op.create_index("ix_titles_isbn", "titles", ["isbn"])
    op.create_index("ix_titles_language_code_status", "titles", ["language_code", "status"])
    op.create_index("ix_titles_publisher_id", "titles", ["publisher_id"])
    op.create_index("ix_titles_search_title", "titles", ["search_title"])
    op.create_index("ix_titles_year", "titles", ["year"])
    op.create_table(
        "transits",
        sa.Column("copy_id", Number, autoincrement=False, nullable=False),
        sa.Column("origin", Number, nullable=False),
        sa.Column("destination", Number, nullable=False),
        sa.Column("hold_id", Number, nullable=True),
        sa.Column("sent_at", Number, nullable=False),
        sa.PrimaryKeyConstraint("copy_id", name="pk_transits"),
        info={"read_model": True},
    )
    op.create_table(
        "trusted_issuers",
        sa.Column("id", Number, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("chain_id", Number, nullable=False),
        sa.Column("address", sa.String(length=42), nullable=False),
        sa.Column("rpc_url", sa.Text(), nullable=False),
        sa.Column("patron_type", Number, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_trusted_issuers"),
        sa.UniqueConstraint("chain_id", "address", name="uq_trusted_issuers_chain_id_address"),
    )
    op.create_table(
        "unscrubbed",
        sa.Column("id", Number, nullable=False),
        sa.Column("name", sa.String(length=64), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_unscrubbed"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "actions",
        sa.Column("id", Number, nullable=False),
        sa.Column("submission_id", sa.String(length=32), nullable=False),
        sa.Column("state", sa.String(length=8), nullable=False),
        sa.Column("function", sa.String(length=40), nullable=False),
        sa.Column("signer", sa.String(length=42), nullable=False),
        sa.Column("nonce", Number, nullable=True),
        sa.Column("direct_hash", sa.String(length=66), nullable=True),
        sa.Column("signed_at", Number, nullable=False),
        sa.Column("draft", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("calldata", sa.LargeBinary(), nullable=True),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("sequence", Number, nullable=True),
        sa.Column("event_id", Number, nullable=True),
        sa.Column("revert_data", sa.LargeBinary(), nullable=True),
        sa.Column("outcome", sa.String(length=16), nullable=True),
        sa.Column("upset", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["submission_id"], ["submissions.id"], name="fk_actions_submission_id"),
        sa.PrimaryKeyConstraint("id", name="pk_actions"),
        sa.UniqueConstraint("direct_hash", name="uq_actions_direct_hash"),
        sa.UniqueConstraint("signer", "nonce", name="uq_actions_signer_nonce"),
    )
    op.create_index("ix_actions_event_id", "actions", ["event_id"])
    op.create_index("ix_actions_sequence", "actions", ["sequence"])
    op.create_index("ix_actions_state", "actions", ["state"])
    op.create_index("ix_actions_submission_id", "actions", ["submission_id"])
    op.create_index("ix_actions_upset", "actions", ["upset"])
    op.create_table(
        "calendar_feeds",
        sa.Column("account_id", Number, nullable=False),
        sa.Column("token_hash", sa.String(length=64), nullable=False),
        sa.Column("token", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_calendar_feeds_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("account_id", name="pk_calendar_feeds"),
        sa.UniqueConstraint("token_hash", name="uq_calendar_feeds_token_hash"),
    )
    op.create_table(
        "departures",
        sa.Column("account_id", Number, nullable=False),
        sa.Column("submission_id", sa.String(length=32), nullable=False),
        sa.Column("asked_by", Number, nullable=True),
        sa.Column("terms", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("since_event", Number, nullable=True),
        sa.Column("new_address", sa.String(length=42), nullable=True),
        sa.Column("enrolment_id", sa.String(length=32), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_departures_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("account_id", name="pk_departures"),
    )
    op.create_table(
        "guests",
        sa.Column("account_id", Number, nullable=False),
        sa.Column("chain_id", Number, nullable=False),
        sa.Column("library_address", sa.String(length=42), nullable=False),
        sa.Column("home_number", Number, nullable=False),
        sa.Column("signer", sa.String(length=42), nullable=False),
        sa.Column("holder", sa.String(length=42), nullable=False),
        sa.Column("credential", sa.String(length=66), nullable=False),
        sa.Column("checked_at", Number, nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_guests_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("account_id", name="pk_guests"),
        sa.UniqueConstraint(
            "chain_id",
            "library_address",
            "home_number",
            name="uq_guests_chain_id_library_address_home_number",
        ),
    )
    op.create_index("ix_guests_checked_at", "guests", ["checked_at"])
    op.create_table(
        "notices",
        sa.Column("id", Number, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("kind", sa.String(length=16), nullable=False),
        sa.Column("account_id", Number, nullable=False),
        sa.Column("facts", sa.JSON(), nullable=False),
        sa.Column("state", sa.String(length=16), nullable=False),
        sa.Column("created_at", Number, nullable=False),
        sa.Column("sent_at", Number, nullable=True),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("try_at", sa.Float(), nullable=False),
        sa.Column("error", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_notices_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_notices"),
        sa.UniqueConstraint("key", name="uq_notices_key"),
    )
    op.create_index("ix_notices_account_id_kind", "notices", ["account_id", "kind"])
    op.create_index("ix_notices_state_try_at", "notices", ["state", "try_at"])
    op.create_table(
        "password_links",
        sa.Column("token_hash", sa.String(length=64), nullable=False),
        sa.Column("account_id", Number, nullable=False),
        sa.Column("credentials", sa.String(length=64), nullable=False),
        sa.Column("expires_at", Number, nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_password_links_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("token_hash", name="pk_password_links"),
    )
    op.create_index("ix_password_links_account_id", "password_links", ["account_id"])
    op.create_table(
        "reason_patrons",
        sa.Column("hash", sa.String(length=66), nullable=False),
        sa.Column("patron", Number, autoincrement=False, nullable=False),
        sa.ForeignKeyConstraint(
            ["hash"], ["reasons.hash"], name="fk_reason_patrons_hash", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("hash", "patron", name="pk_reason_patrons"),
    )
    op.create_index("ix_reason_patrons_patron", "reason_patrons", ["patron"])
    op.create_table(
        "server_settings",
        sa.Column("name", sa.String(length=40), nullable=False),
        sa.Column("value", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_server_settings"),
    )
    op.create_table(
        "sessions",
        sa.Column("token_hash", sa.String(length=64), nullable=False),
        sa.Column("account_id", Number, nullable=False),
        sa.Column("role", sa.String(length=16), nullable=False),
        sa.Column("enrolled_at", Number, nullable=True),
        sa.Column("wallet", sa.String(length=42), nullable=True),
        sa.Column("started_at", Number, nullable=False),
        sa.Column("used_at", Number, nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_sessions_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("token_hash", name="pk_sessions"),
    )
    op.create_index("ix_sessions_account_id", "sessions", ["account_id"])
    op.create_table(
        "sip2_last_requests",
        sa.Column("station_id", Number, nullable=False),
        sa.Column("subject", sa.String(length=32), nullable=False),
        sa.Column("fingerprint", sa.String(length=64), nullable=False),
        sa.Column("conversation", sa.String(length=32), nullable=False),
        sa.Column("sequence", sa.String(length=1), nullable=True),
        sa.Column("submission_id", sa.String(length=32), nullable=False),
        sa.Column("asked_at", Number, nullable=False),
        sa.ForeignKeyConstraint(
            ["station_id"], ["stations.id"], name="fk_sip2_last_requests_station_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("station_id", "subject", name="pk_sip2_last_requests"),
    )
    op.create_table(
        "sought_titles",
        sa.Column("account_id", Number, nullable=False),
        sa.Column("title_id", Number, autoincrement=False, nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_sought_titles_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("account_id", "title_id", name="pk_sought_titles"),
    )
    op.create_table(
        "station_reports",
        sa.Column("id", Number, nullable=False),
        sa.Column("station_id", Number, nullable=False),
        sa.Column("key", sa.String(length=64), nullable=False),
        sa.Column("kind", sa.String(length=16), nullable=False),
        sa.Column("at", Number, nullable=False),
        sa.Column("items", sa.JSON(), nullable=False),
        sa.Column("account_id", Number, nullable=True),
        sa.Column("card", sa.Text(), nullable=True),
        sa.Column("tendered", sa.Text(), nullable=True),
        sa.Column("submission_id", sa.String(length=32), nullable=True),
        sa.Column("conflict", sa.Boolean(), nullable=False),
        sa.Column("resolved_at", Number, nullable=True),
        sa.Column("resolved_by", Number, nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_station_reports_account_id", ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(
            ["resolved_by"], ["accounts.id"], name="fk_station_reports_resolved_by", ondelete="SET NULL"
        ),
        sa.ForeignKeyConstraint(["station_id"], ["stations.id"], name="fk_station_reports_station_id"),
        sa.PrimaryKeyConstraint("id", name="pk_station_reports"),
        sa.UniqueConstraint("station_id", "key", name="uq_station_reports_station_id_key"),
    )
    op.create_index("ix_station_reports_account_id", "station_reports", ["account_id"])
    op.create_index("ix_station_reports_conflict", "station_reports", ["conflict"])
    op.create_table(
        "wishes",
        sa.Column("id", Number, nullable=False),
        sa.Column("account_id", Number, nullable=False),
        sa.Column("title_id", Number, nullable=False),
        sa.Column("added_at", Number, nullable=False),
        sa.Column("awaited", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["account_id"], ["accounts.id"], name="fk_wishes_account_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_wishes"),
        sa.UniqueConstraint("account_id", "title_id", name="uq_wishes_account_id_title_id"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_wishes_title_id", "wishes", ["title_id"])
