from flask import Response
from limits import parse

from ...actors import MANAGERS, Actor
from ...explorer import blocks, entries, finding, openness
from ...explorer.labels import Labels
from ...explorer.projection import View
from ...explorer.spreadsheet import events_csv
from ...explorer.vocabulary import Vocabulary, vocabulary
from ...shapes import Page
from ..context import Context, current_actor
from ..perimeter import client_network
from ..rates import current_rates
from ..replies import csv_attachment
from ..routing import ANYONE, Routes

# The whole of a large ledger keeps a thread busy for minutes.
EXPORTS = parse("30 per hour")

routes = Routes("explorer")


def _admitted(context: Context) -> Actor | None:
    """The viewer, if they may read the history. Their session is kept alive, as on a closed route."""
    openness.check_may_read_history(context.library, context.viewer)
    current_actor(context.library, active=True)
    return context.viewer


@routes.get("/api/explorer/events", allow=ANYONE)
def events(context: Context, query: entries.EventQuery) -> Page[entries.LedgerEntry]:
    """The ledger's events, the latest first. Only staff get names and reasons."""
    return entries.find_events(context.library, _admitted(context), query)


@routes.get("/api/explorer/export", allow=ANYONE)
def export(context: Context, query: entries.EventFilter) -> Response:
    """The same events as a CSV file, the oldest first."""
    viewer = _admitted(context)
    exporter = viewer.account_id if viewer else client_network()
    current_rates().spend("too_many_requests", [(EXPORTS, f"exports {exporter}")])
    return csv_attachment(events_csv(context.library, viewer, query), "ledger")


@routes.get("/api/explorer/views", allow=ANYONE)
def views(context: Context) -> dict[View, int]:
    """How many overrides, waivers and so on there have been."""
    _admitted(context)
    return entries.view_counts(context.library)


@routes.get("/api/explorer/search", allow=ANYONE)
def search(context: Context, query: finding.SearchQuery) -> list[finding.LedgerMatch]:
    """The copies, titles, members, blocks and transactions that some text may mean."""
    return finding.search(context.library, _admitted(context), query.q)


@routes.get("/api/explorer/blocks", allow=ANYONE)
def block_list(context: Context, query: blocks.BlocksQuery) -> blocks.LedgerBlocks:
    """The blocks that hold the library's events, the latest first."""
    _admitted(context)
    return blocks.list_blocks(context.library, query)


@routes.get("/api/explorer/block", allow=ANYONE)
def block(context: Context, query: blocks.BlockQuery) -> blocks.LedgerBlock:
    """A block, with the library's transactions in it."""
    _admitted(context)
    return blocks.read_block(context.library, query.number)


@routes.get("/api/explorer/transaction", allow=ANYONE)
def transaction(context: Context, query: blocks.TransactionQuery) -> blocks.LedgerTransaction:
    """A transaction, with its events and who signed them."""
    return blocks.read_transaction(context.library, _admitted(context), query.hash)


@routes.get("/api/explorer/vocabulary", allow=ANYONE)
def words(context: Context) -> Vocabulary:
    """The events' ABI, and what their numbers mean. It is open even while the history is not."""
    return vocabulary()


@routes.get("/api/explorer/labels", allow=ANYONE)
def labels(context: Context, query: finding.LabelQuery) -> Labels:
    """What numbered things are called. While the history is closed, others get only the catalogue's names."""
    return finding.look_up_labels(context.library, context.viewer, query)


@routes.put("/api/explorer/settings", allow=MANAGERS)
def set_settings(context: Context, body: openness.OpennessChange) -> None:
    """Open or close the history, here and at `/rpc`, or name the chain's own explorer."""
    openness.set_openness(context.library, body)
