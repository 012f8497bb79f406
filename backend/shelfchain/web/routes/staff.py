from ...actors import MANAGERS
from ...members import enrolment, membership, staff
from ...submissions import Ticket
from ..context import Context
from ..routing import Routes

routes = Routes("staff")


@routes.get("/api/staff/list", allow=MANAGERS)
def every(context: Context) -> list[staff.StaffMember]:
    """Staff and auditors, with those who have left."""
    return staff.list_staff(context.library, context.actor)


@routes.get("/api/staff/posts", allow=MANAGERS)
def posts(context: Context) -> list[enrolment.Post]:
    """The roles that you may give."""
    return staff.open_posts(context.library, context.actor)


@routes.post("/api/staff/create", allow=MANAGERS)
def create(context: Context, body: enrolment.NewStaff) -> Ticket[enrolment.Enrolled]:
    """Appoint a librarian or an auditor. The administrator may also appoint a manager."""
    return enrolment.appoint(context.library, context.actor, body)


@routes.post("/api/staff/enrol/<int:user_id>", allow=MANAGERS)
def reappoint(context: Context, user_id: int, body: membership.Reappointment) -> Ticket[None]:
    """Enrol a former member of staff or auditor again, in the same role or another."""
    return membership.reappoint(context.library, context.actor, user_id, body)
