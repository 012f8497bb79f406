import io

from flask import Response, send_file

from ...actors import STAFF
from ...labels import batches, cardholders, printing
from ...shapes import Page
from ..context import Context
from ..routing import Routes

routes = Routes("label")


def _download(pdf: printing.Pdf) -> Response:
    response = send_file(io.BytesIO(pdf.content), as_attachment=True, download_name=pdf.name)
    response.cache_control.no_store = True
    return response


@routes.get("/api/label/copies", allow=STAFF)
def copies(context: Context, query: printing.LabelChoice) -> Response:
    """Barcode labels for copies, as a PDF."""
    return _download(printing.copy_labels(context.library, query))


@routes.get("/api/label/batches", allow=STAFF)
def new_copies(context: Context, query: batches.BatchFilter) -> Page[batches.LabelBatch]:
    """The copies that were given a new barcode since a day, in lots that each fit one PDF."""
    return batches.list_batches(context.library, query)


@routes.get("/api/label/cards", allow=STAFF)
def cards(context: Context, query: printing.CardChoice) -> Response:
    """Patrons' cards, as a PDF."""
    return _download(printing.patron_cards(context.library, query))


@routes.get("/api/label/cardholders", allow=STAFF)
def holders(context: Context, query: cardholders.CardholderFilter) -> Page[cardholders.Cardholder]:
    """The accounts that have a card number, to choose from."""
    return cardholders.list_cardholders(context.library, query)
