from collections.abc import Iterable

import sqlalchemy as sa

from ..storage.database import Number, metadata, read_model_table


def _heading_table(name: str, *details: sa.schema.SchemaItem) -> sa.Table:
    return read_model_table(
        name,
        # Given in order of first appearance.
        sa.Column("id", Number, primary_key=True, autoincrement=False),
        # See `headings.lookup`.
        sa.Column("lookup", sa.Text, nullable=False, index=True),
        sa.Column("name", sa.Text, nullable=False),
        # The name as it is searched and sorted. A category's translations follow it.
        sa.Column("words", sa.Text, nullable=False, index=True),
        # Removed titles do not count.
        sa.Column("title_count", sa.Integer, nullable=False),
        *details,
    )


authors = _heading_table(
    "authors", sa.Column("country", sa.Text), sa.Column("renamed", sa.Boolean, index=True)
)

publishers = _heading_table("publishers", sa.Column("address", sa.Text), sa.Column("contact", sa.Text))

categories = _heading_table(
    "categories",
    sa.Column("parent_id", Number),
    sa.Column("child_ids", sa.JSON, nullable=False),
    sa.Column("description", sa.Text),
    sa.Column("colour", sa.String(7)),
    # Its name in other languages, by their tags.
    sa.Column("translations", sa.JSON, nullable=False),
)

# The last number given in each of those tables.
heading_numbers = read_model_table(
    "heading_numbers",
    sa.Column("name", sa.String(16), primary_key=True),
    sa.Column("last", Number, nullable=False),
)

# For each action that described a heading and took effect: its `Acted` event, and the heading.
heading_outcomes = read_model_table(
    "heading_outcomes",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("number", Number, nullable=False),
)

titles = read_model_table(
    "titles",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("status", sa.String(24), nullable=False),
    sa.Column("title", sa.Text, nullable=False),
    sa.Column("isbn", sa.Text, index=True),
    sa.Column("language", sa.Text),
    sa.Column("language_code", sa.Text),
    sa.Column("year", sa.Integer, index=True),
    sa.Column("category_id", Number),
    sa.Column("publisher_id", Number, index=True),
    sa.Column("cover", sa.String(64)),
    sa.Column("author_ids", sa.JSON, nullable=False),
    sa.Column("record", sa.JSON, nullable=False),
    # Triggers copy these into the full-text index, so a rewind undoes that too.
    sa.Column("search_title", sa.Text, nullable=False, index=True),
    sa.Column("search_authors", sa.Text, nullable=False),
    sa.Column("search_rest", sa.Text, nullable=False),
    sa.Column("added_at", Number, nullable=False),
    # With the status, these count titles without reading them.
    sa.Index(None, "category_id", "status"),
    sa.Index(None, "language_code", "status"),
)

# The triggers watch for rows that come and go, so the indexer replaces a changed one.
titles.info["never_updated"] = True

IS_LISTED = titles.c.status != "removed"

# What searches are most often narrowed by, in rows so small that all of them can be read at once.
title_stock = read_model_table(
    "title_stock",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    # Each is a `branch_list`: those with a copy, and those with one that can be borrowed now.
    sa.Column("available_at", sa.Text, nullable=False),
    sa.Column("held_at", sa.Text, nullable=False),
    # These three are the title's.
    sa.Column("category_id", Number, index=True),
    sa.Column("language_code", sa.Text),
    sa.Column("status", sa.String(24), nullable=False),
    # For each branch: [copies that are kept but not available, copies whose own status is available].
    sa.Column("counts", sa.JSON, nullable=False),
)


def branch_list(branches: Iterable[object]) -> str:
    """Such as “(1)(3)”, so that a list of one branch is part of every list that has it."""
    return "".join([f"({branch})" for branch in branches])


def branches_in(listed: str) -> list[int]:
    return [int(branch) for branch in listed.replace("(", "").split(")")[:-1]]


title_authors = read_model_table(
    "title_authors",
    # title << 8 | position
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("title_id", Number, nullable=False, index=True),
    sa.Column("author_id", Number, nullable=False, index=True),
)

copies = read_model_table(
    "copies",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("title_id", Number, nullable=False),
    sa.Column("barcode", sa.Text, nullable=False, index=True),
    sa.Column("tag", sa.Text, index=True),
    sa.Column("copy_type", Number, nullable=False),
    sa.Column("branch_id", Number, nullable=False),
    # As stored on-chain: see SHOWN_STATUS.
    sa.Column("status", sa.String(24), nullable=False),
    sa.Column("price", Number, nullable=False),
    sa.Column("price_note", sa.Text, nullable=False),
    # While it is on loan.
    sa.Column("loan_id", Number),
    sa.Column("due_day", sa.Integer),
    sa.Column("added_at", Number, nullable=False),
    sa.Index(None, "title_id", "status", "branch_id"),
)

# A copy on the shelf shows its title's status. For display: the ledger decides what is lent.
SHOWN_STATUS = sa.case(
    (titles.c.status == "removed", "discarded"),
    ((copies.c.status == "available") & (titles.c.status != "in_circulation"), titles.c.status),
    else_=copies.c.status,
)
IN_STOCK = SHOWN_STATUS.not_in(("discarded", "lost"))

# Which of the ledger's events concern a title's record or status, and which a copy.
title_events = read_model_table(
    "title_events",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("title_id", Number, nullable=False, index=True),
)

copy_events = read_model_table(
    "copy_events",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("copy_id", Number, nullable=False, index=True),
)

covers = sa.Table(
    "covers",
    metadata,
    sa.Column("hash", sa.String(64), primary_key=True),
    sa.Column("image", sa.LargeBinary, nullable=False),
)
