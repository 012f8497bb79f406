from typing import Any

from flask import Response

from ... import submissions
from ...actors import SIGNED_IN
from ...chain.outbox import Submission
from ...problems import NotFound
from ...submissions import Ticket
from ..context import Context
from ..replies import submission_reply
from ..routing import Routes
from ..signatures import Signatures

routes = Routes("submission")


def _own(context: Context, submission_id: str) -> Submission:
    submission = context.library.outbox.submission(submission_id)
    if submission is None or submission.account_id != context.actor.account_id:
        raise NotFound("unknown_submission", "There is no such submission.")
    return submission


@routes.get("/api/submission/<submission_id>", allow=SIGNED_IN, gives=Ticket[Any])
def get(context: Context, submission_id: str) -> Response:
    """The reply to a write that answered 202, as it stands now."""
    return submission_reply(context.library, _own(context, submission_id))


@routes.post("/api/submission/<submission_id>/sign", allow=SIGNED_IN)
def sign(context: Context, submission_id: str, body: Signatures) -> Ticket[Any]:
    """Hand in a wallet's signatures, and get the write's own reply."""
    context.library.outbox.sign(_own(context, submission_id).id, body.decoded())
    return Ticket(submission_id)


@routes.delete("/api/submission/<submission_id>", allow=SIGNED_IN)
def cancel(context: Context, submission_id: str) -> None:
    """Drop what a wallet has not signed."""
    submissions.cancel(context.library, _own(context, submission_id).id)
