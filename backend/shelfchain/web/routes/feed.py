from flask import Response

from ...actors import PATRONS
from ...circulation import feed
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("feed")


@routes.get("/api/feed", allow=PATRONS)
def own(context: Context) -> feed.Feed:
    """The address of your calendar of due dates, if you have one."""
    return feed.own_feed(context.library, context.actor)


@routes.post("/api/feed", allow=PATRONS)
def start(context: Context) -> feed.Feed:
    """Get a secret address for your calendar of due dates."""
    return feed.open_feed(context.library, context.actor)


@routes.delete("/api/feed", allow=PATRONS)
def revoke(context: Context) -> None:
    """Make that address stop working."""
    feed.revoke_feed(context.library, context.actor)


@routes.get("/api/feed/<token>/due-dates.ics", allow=ANYONE)
def calendar(context: Context, token: str) -> Response:
    """A patron's due dates, as iCalendar."""
    return Response(feed.calendar(context.library, token), mimetype="text/calendar")
