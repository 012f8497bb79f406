"""The one shape of every reply."""

from collections.abc import Iterable
from itertools import chain
from typing import Any, Literal

from flask import Response
from pydantic_core import to_json

from .. import submissions
from ..chain.outbox import Submission
from ..languages.phrases import say
from ..languages.reader import reader_language
from ..library import Library
from ..problems import Problem
from ..shapes import Output, Page


class Failure(Output):
    code: int
    error: str
    message: str
    data: None = None


class Unsettled(Output):
    """Sent with HTTP 202. `GET /api/submission/{submission_id}` gives the final reply."""

    status: Literal["pending", "signature_required"]
    submission_id: str
    # EIP-712 messages for the caller's wallet, to be posted back signed, in order.
    typed_data: list[dict[str, Any]]


def _json(document: object, status: int) -> Response:
    # Named here, so that a reply which is kept for a repeat of its request keeps its language.
    headers = {"Cache-Control": "no-store", "Content-Language": reader_language()}
    return Response(to_json(document), status, headers, mimetype="application/json")


def success(data: object, message: str = "OK", status: int = 200) -> Response:
    if isinstance(data, Page):
        response = success(data.items)
        response.headers["X-Total-Count"] = str(data.total)
        return response
    return _json({"code": 0, "message": message, "data": data}, status)


def attachment(content: Iterable[str] | bytes, name: str, media_type: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Cache-Control": "no-store"}
    return Response(content, 200, headers, media_type)


def csv_attachment(text: Iterable[str], name: str) -> Response:
    # Without a byte-order mark, Excel takes a CSV file for a code page.
    return attachment(chain("\ufeff", text), f"{name}.csv", "text/csv")


def failure(status: int, name: str, message: str) -> Response:
    return _json(Failure(code=status, error=name, message=message), status)


def problem_reply(problem: Problem) -> Response:
    response = failure(problem.status, problem.name, problem.message)
    if problem.status == 429:
        response.headers["Retry-After"] = str(getattr(problem, "seconds", 1))
    elif problem.status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


def submission_reply(library: Library, submission: Submission) -> Response:
    if submission.results is not None:
        return success(submissions.answer(library, submission))
    if submission.drafts:
        asking = Unsettled(
            status="signature_required", submission_id=submission.id, typed_data=submission.drafts
        )
        return success(asking, say("Sign this in your wallet."), 202)
    pending = Unsettled(status="pending", submission_id=submission.id, typed_data=[])
    return success(pending, say("This is on its way to the ledger."), 202)
