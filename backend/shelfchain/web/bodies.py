"""Taking in a request's body, within the limits of size and depth."""

import hashlib
from tempfile import TemporaryFile
from typing import Any

from flask import abort, after_this_request, request
from pydantic_core import from_json

from ..problems import BadInput

MAX_BODY_BYTES = 1 << 20
MAX_DEPTH = 32


def _allow(limit: int) -> None:
    # A chunked body is cut off silently at the maximum, so one byte more shows that it is too long.
    request.max_content_length = limit + 1


def _too_deep() -> BadInput:
    return BadInput("too_deep", "JSON may be nested {most} levels deep at most.", most=MAX_DEPTH)


def read_json() -> Any:
    """Stricter than the standard library: no NaN, no half of a surrogate pair. None if there is no body."""
    _allow(MAX_BODY_BYTES)
    content = request.get_data()
    if len(content) > MAX_BODY_BYTES:
        abort(413)
    try:
        document = from_json(content or b"null", allow_inf_nan=False)
    except ValueError as error:
        if "recursion limit" in str(error):
            raise _too_deep() from None
        raise BadInput("bad_request", "The body is not JSON: {cause}.", cause=error) from None
    level = [document]
    for _ in range(MAX_DEPTH + 1):
        nested = [value for value in level if isinstance(value, dict | list)]
        if not nested:
            return document
        level = [
            inner for value in nested for inner in (value.values() if isinstance(value, dict) else value)
        ]
    raise _too_deep()


def spool_upload(limit: int) -> bytes:
    """Takes the whole file before a route sees any of it in `request.stream`. Returns its digest."""
    _allow(limit)
    # It outlives this function, and is closed with the request.
    spool, digest = TemporaryFile(), hashlib.sha256()  # noqa: SIM115

    @after_this_request
    def close(response: Any) -> Any:
        spool.close()
        return response

    while chunk := request.stream.read(1 << 16):
        digest.update(chunk)
        spool.write(chunk)
        if spool.tell() > limit:
            abort(413)
    spool.seek(0)
    request.stream = spool
    return digest.digest()
