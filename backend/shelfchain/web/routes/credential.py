from flask import Response

from ...actors import MANAGERS, PATRONS, STAFF_AND_PATRONS
from ...credentials import guests, issuing, trust
from ...credentials.documents import MEDIA_TYPE
from ...submissions import Ticket
from .. import rates
from ..context import Context
from ..replies import attachment
from ..routing import ANYONE, Routes
from ..signing_in import own_domains, with_cookie

routes = Routes("credential")


@routes.get("/api/credential/<int:user_id>", allow=STAFF_AND_PATRONS)
def portability(context: Context, user_id: int) -> issuing.Portability:
    """Whether a patron has a credential, or is a guest."""
    return issuing.portability(context.library, context.actor, user_id)


@routes.post("/api/credential", allow=PATRONS)
def issue(context: Context) -> Ticket[None]:
    """Get a membership credential for your wallet. It revokes any earlier one."""
    return issuing.issue(context.library, context.actor)


@routes.get("/api/credential/file", allow=PATRONS)
def file(context: Context) -> Response:
    """Your credential, as a signed JWT."""
    token = issuing.document(context.library, context.actor)
    return attachment(token.encode(), "membership.jwt", f"application/{MEDIA_TYPE}")


@routes.delete("/api/credential/<int:user_id>", allow=STAFF_AND_PATRONS)
def revoke(context: Context, user_id: int) -> Ticket[None]:
    """Revoke a patron's credential."""
    return issuing.revoke(context.library, context.actor, user_id)


@routes.post("/api/credential/key", allow=MANAGERS)
def replace_key(context: Context) -> Ticket[None]:
    """Sign with a new key. What the old one signed no longer stands."""
    return issuing.replace_issuer(context.library, context.actor)


@routes.get("/api/guest/issuers", allow=MANAGERS)
def issuers(context: Context) -> list[trust.Issuer]:
    """The libraries whose patrons may borrow here."""
    return trust.list_issuers(context.library)


@routes.put("/api/guest/issuers", allow=MANAGERS)
def trust_issuer(context: Context, body: trust.IssuerForm) -> None:
    """Trust a library, or change the details of one that is trusted."""
    trust.trust(context.library, body)


@routes.delete("/api/guest/issuers/<int:issuer_id>", allow=MANAGERS)
def distrust_issuer(context: Context, issuer_id: int) -> None:
    """Stop trusting a library. Its guests' memberships expire within the hour."""
    trust.distrust(context.library, issuer_id)


@routes.get("/api/guest/libraries", allow=ANYONE)
def libraries(context: Context) -> list[str]:
    """The names of the libraries whose patrons may borrow here."""
    return trust.trusted_names(context.library)


@routes.post("/api/guest/enrol", allow=ANYONE, gives=guests.Welcome)
def enrol(context: Context, body: guests.Presentation) -> Response:
    """Show a credential with its wallet's signature, to be enrolled as a guest and signed in."""
    rates.count_registration()
    return with_cookie(context.library, guests.welcome(context.library, body, own_domains(context.library)))
