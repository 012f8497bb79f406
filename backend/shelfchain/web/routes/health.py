from ...chain.indexer import indexed_block
from ...shapes import Output
from ...storage.outages import raise_trouble
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("health")


class Health(Output):
    block: int


@routes.get("/api/health", allow=ANYONE)
def health(context: Context) -> Health:
    """200 when the library can lend, else 503 with the reason."""
    raise_trouble(context.library.outbox.trouble)
    with context.library.database.read() as connection:
        return Health(block=indexed_block(connection))
