from ...actors import SIGNED_IN, STAFF
from ...shapes import Page
from ...shelves import rows, searches, surveys
from ...submissions import Ticket
from ..context import Context
from ..routing import Routes

routes = Routes("shelf")


@routes.get("/api/shelf/list", allow=STAFF)
def list_shelves(context: Context, query: rows.ShelfFilter) -> Page[rows.Shelf]:
    """The shelf rows, by branch and name."""
    return rows.list_shelves(context.library, query)


@routes.post("/api/shelf/create", allow=STAFF)
def create(context: Context, body: rows.ShelfDetails) -> Ticket[rows.ShelfSaved]:
    """Add a row."""
    return rows.save_shelf(context.library, context.actor, None, body)


@routes.put("/api/shelf/update/<int:shelf_id>", allow=STAFF)
def change(context: Context, shelf_id: int, body: rows.ShelfDetails) -> Ticket[rows.ShelfSaved]:
    """Replace a row's name, branch and tag."""
    return rows.save_shelf(context.library, context.actor, shelf_id, body)


@routes.delete("/api/shelf/delete/<int:shelf_id>", allow=STAFF)
def remove(context: Context, shelf_id: int) -> Ticket[None]:
    """Remove a row. Its copies then belong on none."""
    return rows.remove_shelf(context.library, context.actor, shelf_id)


@routes.post("/api/shelf/<int:shelf_id>/check", allow=STAFF)
def check(context: Context, shelf_id: int, body: surveys.ShelfScan) -> surveys.ShelfSurvey:
    """Compare what was scanned with what belongs on the row. It changes nothing."""
    return surveys.survey(context.library, shelf_id, body.items)


@routes.post("/api/shelf/<int:shelf_id>/index", allow=STAFF)
def index(context: Context, shelf_id: int, body: surveys.ShelfScan) -> Ticket[surveys.ShelfIndexing]:
    """Replace the row's contents with what was scanned."""
    return surveys.index_shelf(context.library, context.actor, shelf_id, body)


@routes.get("/api/search-list", allow=SIGNED_IN)
def search_list(context: Context) -> list[searches.SoughtTitle]:
    """The titles that a wand looks for on your behalf, and where their copies belong."""
    return searches.search_list(context.library, context.actor)


@routes.put("/api/search-list/<int:book_id>", allow=SIGNED_IN)
def seek(context: Context, book_id: int) -> None:
    """Put a title on your search list."""
    searches.seek(context.library, context.actor, book_id)


@routes.delete("/api/search-list/<int:book_id>", allow=SIGNED_IN)
def stop_seeking(context: Context, book_id: int) -> None:
    """Take a title off your search list."""
    searches.stop_seeking(context.library, context.actor, book_id)
