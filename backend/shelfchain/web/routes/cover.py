import io

from flask import Response, request, send_file

from ...actors import STAFF
from ...catalogue import covers
from ...clock import YEAR
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("cover")


@routes.post("/api/cover", allow=STAFF, upload_limit=covers.MAX_UPLOAD_BYTES)
def upload(context: Context) -> covers.CoverStored:
    """Store a JPEG, PNG, WebP or GIF of up to 10 MB. Give the `cover` it returns to a title."""
    return covers.store_cover(context.library, request.stream.read())


@routes.get("/api/cover/<cover>", allow=ANYONE)
def image(context: Context, cover: str) -> Response:
    """A cover. Its address is its hash, so it never changes."""
    response = send_file(
        io.BytesIO(covers.read_cover(context.library, cover)), covers.MEDIA_TYPE, max_age=YEAR, etag=cover
    )
    response.cache_control.immutable = True
    return response
