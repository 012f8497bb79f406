from flask import Response, current_app, request

from ...actors import STAFF
from ...shapes import Input, Line
from ...transfer import exporting
from ...transfer.options import MAX_FILE_BYTES, Format, ImportOptions, Subject
from ...transfer.page import preview as previewing
from ...transfer.page.uploads import ImportProgress, Uploads
from ...transfer.report import ImportPreview
from ..context import Context
from ..replies import attachment, csv_attachment
from ..routing import Routes

routes = Routes("transfer")


class NewUpload(Input):
    subject: Subject
    name: Line = ""


class Download(Input):
    subject: Subject
    format: Format = Format.CSV
    history: bool = False


def _uploads() -> Uploads:
    uploads: Uploads = current_app.extensions["uploads"]
    return uploads


@routes.post("/api/import/upload", allow=STAFF, upload_limit=MAX_FILE_BYTES)
def upload(context: Context, query: NewUpload) -> ImportProgress:
    """Upload a file of books, or for a manager, of patrons or loans. Nothing is imported yet."""
    return _uploads().receive(context.actor, query.subject, query.name, request.stream).progress()


@routes.post("/api/import/<import_id>/preview", allow=STAFF)
def preview(context: Context, import_id: str, body: ImportOptions) -> ImportPreview:
    """The file's columns, the fields they are taken for, and its first rows."""
    found = _uploads().get(context.actor, import_id)
    found.check_can_be_read()
    return previewing.preview(found.subject, found.path, body)


@routes.post("/api/import/<import_id>/start", allow=STAFF)
def start(context: Context, import_id: str, body: ImportOptions) -> ImportProgress:
    """Start importing the file, or with `dry_run`, checking it."""
    found = _uploads().get(context.actor, import_id)
    found.start(context.actor, body)
    return found.progress()


@routes.get("/api/import/<import_id>", allow=STAFF)
def progress(context: Context, import_id: str) -> ImportProgress:
    """How far an import is, and at its end the report."""
    return _uploads().get(context.actor, import_id).progress()


@routes.delete("/api/import/<import_id>", allow=STAFF)
def discard(context: Context, import_id: str) -> None:
    """Delete the file, and stop its import. What is in already stays."""
    _uploads().discard(_uploads().get(context.actor, import_id))


@routes.get("/api/export", allow=STAFF)
def download(context: Context, query: Download) -> Response:
    """Books, patrons or loans as a file."""
    text = exporting.export(context.library, query.subject, query.format, query.history)
    if query.format == Format.CSV:
        return csv_attachment(text, query.subject)
    if query.format == Format.JSON:
        return attachment(text, f"{query.subject}.json", "application/json")
    return attachment(text, f"{query.subject}.xml", "application/marcxml+xml")
