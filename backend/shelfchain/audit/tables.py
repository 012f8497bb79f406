import sqlalchemy as sa

from ..storage.database import Number, metadata

# Each as it was signed. One that the chain has left behind is kept too: it is evidence.
checkpoints = sa.Table(
    "checkpoints",
    metadata,
    sa.Column("id", Number, primary_key=True),
    sa.Column("document", sa.JSON, nullable=False),
)
