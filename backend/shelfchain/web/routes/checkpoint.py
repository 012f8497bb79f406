from flask import Response

from ...actors import MANAGERS
from ...audit import checkpoints
from ...explorer.openness import INSPECTORS, check_may_read_history
from ...notices.checkpoints import auditors_with_email, send_checkpoint
from ...shapes import Page, Paging
from ..context import Context
from ..replies import attachment
from ..routing import ANYONE, Routes

routes = Routes("checkpoint")


class CheckpointMailing(checkpoints.CheckpointSchedule):
    # Those who have an email address.
    auditors: int


def _file(context: Context, number: int | None) -> Response:
    check_may_read_history(context.library, context.viewer)
    checkpoint = checkpoints.get_checkpoint(context.library, number)
    return attachment(checkpoint.text.encode(), checkpoint.file_name, "application/json")


@routes.get("/api/checkpoint/list", allow=ANYONE)
def every(context: Context, query: Paging) -> Page[checkpoints.CheckpointSummary]:
    """Signed checkpoints, the latest first. For staff and auditors, unless the history is public."""
    check_may_read_history(context.library, context.viewer)
    return checkpoints.list_checkpoints(context.library, query)


@routes.get("/api/checkpoint/latest", allow=ANYONE)
def latest(context: Context) -> Response:
    """The latest checkpoint, as a file. For staff and auditors, unless the history is public."""
    return _file(context, None)


@routes.get("/api/checkpoint/<int:checkpoint_id>", allow=ANYONE)
def download(context: Context, checkpoint_id: int) -> Response:
    """A checkpoint, as a file. For staff and auditors, unless the history is public."""
    return _file(context, checkpoint_id)


@routes.post("/api/checkpoint/create", allow=INSPECTORS)
def create(context: Context) -> checkpoints.CheckpointSummary:
    """Sign the ledger as it is now. If nothing has happened since the last checkpoint, gives that."""
    return checkpoints.summary(*checkpoints.make_checkpoint(context.library))


@routes.post("/api/checkpoint/send", allow=MANAGERS)
def send(context: Context) -> checkpoints.CheckpointSummary:
    """The same, and email it to the auditors who have not had it."""
    return send_checkpoint(context.library)


@routes.get("/api/checkpoint/schedule", allow=INSPECTORS)
def schedule(context: Context) -> CheckpointMailing:
    """When the next checkpoint is made, and how many auditors it is emailed to."""
    library = context.library
    return CheckpointMailing(
        **dict(checkpoints.schedule(library)), auditors=len(auditors_with_email(library))
    )


@routes.put("/api/checkpoint/schedule", allow=MANAGERS)
def set_schedule(context: Context, body: checkpoints.NewCheckpointSchedule) -> None:
    """Set the days between checkpoints."""
    checkpoints.change_schedule(context.library, every_days=body.every_days)
