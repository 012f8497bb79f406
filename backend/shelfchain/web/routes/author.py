from ...actors import STAFF
from ...catalogue import describing
from ...catalogue.heading_lists import AuthorRow, HeadingFilter, list_authors
from ...shapes import Page
from ...submissions import Ticket
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("author")


@routes.get("/api/author/list", allow=ANYONE)
def search(context: Context, query: HeadingFilter) -> Page[AuthorRow]:
    """Authors, by name."""
    return list_authors(context.library, query)


@routes.post("/api/author/create", allow=STAFF)
def create(context: Context, body: describing.NewAuthor) -> Ticket[describing.AuthorCreated]:
    """Add an author. Naming a new one in a title does so too."""
    return describing.create_author(context.library, context.actor, body)


@routes.put("/api/author/update/<int:author_id>", allow=STAFF)
def update(context: Context, author_id: int, body: describing.AuthorChanges) -> Ticket[None]:
    """Rename an author, in all their titles, change their country, or merge them into another."""
    return describing.update_heading(context.library, context.actor, "author", author_id, body)


@routes.delete("/api/author/delete/<int:author_id>", allow=STAFF)
def delete(context: Context, author_id: int) -> Ticket[None]:
    """Delete an author that is not in use."""
    return describing.delete_heading(context.library, context.actor, "author", author_id)
