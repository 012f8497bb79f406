import sqlalchemy as sa

from ..storage.database import Number, read_model_table

# Each event but `Acted`, with what it can be found by.
event_index = read_model_table(
    "event_index",
    sa.Column("id", Number, primary_key=True, autoincrement=False),
    sa.Column("name", sa.String(40), nullable=False),
    sa.Column("at", Number, nullable=False),
    sa.Column("actor", Number),
    # The member whom it is about.
    sa.Column("member", Number),
    sa.Column("copy_id", Number),
    sa.Column("title_id", Number),
    sa.Column("view", sa.String(16)),
    *(sa.Index(None, key, "id") for key in ("name", "at", "actor", "member", "copy_id", "title_id", "view")),
)
