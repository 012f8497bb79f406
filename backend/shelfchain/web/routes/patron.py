from ...actors import STAFF, STAFF_AND_PATRONS
from ...members import directory, enrolment, membership, patrons, profiles
from ...shapes import Page
from ...submissions import Ticket
from ..context import Context
from ..routing import Routes

routes = Routes("patron")


@routes.post("/api/patron/create", allow=STAFF)
def create(context: Context, body: enrolment.NewPatron) -> Ticket[enrolment.Enrolled]:
    """Make a patron's account and enrol it."""
    return enrolment.enrol_patron(context.library, context.actor, body)


@routes.get("/api/patron/list", allow=STAFF)
def find(context: Context, query: directory.PatronQuery) -> Page[patrons.Patron]:
    """Patrons and registrations, by name."""
    return directory.find_patrons(context.library, query)


@routes.get("/api/patron/<int:user_id>", allow=STAFF_AND_PATRONS)
def get(context: Context, user_id: int) -> patrons.Patron:
    """A patron's profile, address and debt. A patron sees only their own."""
    return patrons.get_patron(context.library, context.actor, user_id)


@routes.post("/api/patron/enrol/<int:user_id>", allow=STAFF)
def enrol(context: Context, user_id: int, body: membership.Admission) -> Ticket[None]:
    """Approve a registration, or enrol a former patron again."""
    return membership.admit(context.library, context.actor, user_id, body)


@routes.delete("/api/patron/registration/<int:user_id>", allow=STAFF)
def decline(context: Context, user_id: int) -> None:
    """Decline a registration, which deletes its account."""
    membership.decline(context.library, user_id)


@routes.put("/api/patron/standing/<int:user_id>", allow=STAFF)
def standing(context: Context, user_id: int, body: membership.StandingChanges) -> Ticket[None]:
    """Activate or deactivate a patron, or change their type or last day."""
    return membership.change_standing(context.library, context.actor, user_id, body)


@routes.put("/api/patron/card/<int:user_id>", allow=STAFF)
def card(context: Context, user_id: int, body: profiles.NewCard) -> None:
    """Replace a card. The old one stops working at once."""
    profiles.replace_card(context.library, user_id, body)
