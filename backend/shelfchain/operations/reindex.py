"""Building the read model again from the chain."""

from collections.abc import Callable

from ..chain.failover import Failover
from ..chain.indexer import Indexer
from ..runtime import opened
from ..storage.folder import Folder
from ..storage.migrate import indexes_put_off, remake_read_model


def reindex(folder: Folder, progress: Callable[[int, int], None] | None = None) -> int:
    """Returns the chain's head. The caller holds the lock."""
    with opened(folder) as (_, library):
        indexer = Indexer(library.database, library.ledger.rpc, library.settings)
        if isinstance(rpc := library.ledger.rpc, Failover):
            # This is how to accept a chain that has lost blocks for good.
            rpc.indexed = lambda: None
        # Nothing is dropped unless the chain that can rebuild it is there.
        indexer.check_chain()
        library.database.backend.favour_bulk()
        remake_read_model(library.database)
        with indexes_put_off(library.database):
            return indexer.sync(progress).number
