from ...actors import STAFF
from ...catalogue import describing
from ...catalogue.heading_lists import HeadingFilter, PublisherRow, list_publishers
from ...shapes import Page
from ...submissions import Ticket
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("publisher")


@routes.get("/api/publisher/list", allow=ANYONE)
def search(context: Context, query: HeadingFilter) -> Page[PublisherRow]:
    """Publishers, by name."""
    return list_publishers(context.library, query)


@routes.post("/api/publisher/create", allow=STAFF)
def create(context: Context, body: describing.NewPublisher) -> Ticket[describing.PublisherCreated]:
    """Add a publisher. Naming a new one in a title does so too."""
    return describing.create_publisher(context.library, context.actor, body)


@routes.put("/api/publisher/update/<int:publisher_id>", allow=STAFF)
def update(context: Context, publisher_id: int, body: describing.PublisherChanges) -> Ticket[None]:
    """Rename a publisher, in all its titles, change its details, or merge it into another."""
    return describing.update_heading(context.library, context.actor, "publisher", publisher_id, body)


@routes.delete("/api/publisher/delete/<int:publisher_id>", allow=STAFF)
def delete(context: Context, publisher_id: int) -> Ticket[None]:
    """Delete a publisher that is not in use."""
    return describing.delete_heading(context.library, context.actor, "publisher", publisher_id)
