"""The one way to write: a service submits calls, and its answer is made from what was mined.

The answer depends on nothing but the stored submission, so it is the same whether it is given
at once, after a wallet has signed, on a slow chain's later poll, or to a repeated request.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import sqlalchemy as sa

from .actors import Actor
from .chain.outbox import Signer, Submission, drop_drafts
from .chain.refusals import refusal
from .chain.seals import Call
from .chain.tables import submissions
from .library import Library
from .problems import NotFound, Problem, Unavailable
from .storage.outages import raise_trouble

T = TypeVar("T")
Undo = Callable[[sa.Connection, dict[str, Any]], None]

# These end by themselves, so a command waits them out.
PASSING_TROUBLES = ("node_down", "node_syncing", "starting", "catching_up")


@dataclass(frozen=True)
class Kind(Generic[T]):
    name: str
    answer: Callable[[Library, Submission], T]
    # Takes back what was written privately with the submission, if the ledger refuses it.
    undo: Undo | None
    # It tells of what has already happened, so it is queued even while nothing can be recorded.
    despite_trouble: bool


@dataclass(frozen=True)
class Ticket(Generic[T]):
    """A submission whose answer will be a `T`."""

    id: str


KINDS: dict[str, Kind[Any]] = {}


def answers(
    name: str, undo: Undo | None = None, despite_trouble: bool = False
) -> Callable[[Callable[[Library, Submission], T]], Kind[T]]:
    """Declares a kind of submission. Its name is stored, so it never changes."""

    def register(answer: Callable[[Library, Submission], T]) -> Kind[T]:
        assert name not in KINDS, name
        KINDS[name] = kind = Kind(name, answer, undo, despite_trouble)
        return kind

    return register


@answers("done")
def done(_library: Library, submission: Submission) -> None:
    """For a write whose only answer is that all of it went through."""
    for result in submission.results or ():
        if result.reverted:
            raise result.reverted.problem


def submit(
    library: Library,
    connection: sa.Connection,
    actor: Actor,
    kind: Kind[T],
    calls: Sequence[Call],
    /,
    **context: Any,
) -> Ticket[T]:
    """Puts calls in the outbox, in the caller's transaction. `context` is JSON, with nothing personal."""
    if actor.number is None:
        raise refusal("not_enrolled")
    signer = Signer(actor.address, library.keyring.key_of(connection, actor.address))
    return Ticket(
        library.outbox.add(
            connection,
            signer,
            calls,
            despite_trouble=kind.despite_trouble,
            account_id=actor.account_id,
            kind=kind.name,
            context=context,
            request_key=actor.request_key,
        )
    )


def submit_alone(library: Library, actor: Actor, *calls: Call) -> Ticket[None]:
    """For calls that need no transaction of the caller's, and no answer."""
    with library.database.write() as connection:
        return submit(library, connection, actor, done, calls)


def undo_refused(connection: sa.Connection, submission_id: str) -> int:
    """Takes back a refused submission's private side, and returns whose it was."""
    row = connection.execute(submissions.select().where(submissions.c.id == submission_id)).one()
    if undo := KINDS[row.kind].undo:
        undo(connection, row.context)
    return int(row.account_id)


def cancel(library: Library, submission_id: str) -> None:
    """Drops what a wallet has not signed."""
    with library.database.write() as connection:
        if drop_drafts(connection, submission_id):
            undo_refused(connection, submission_id)


def wait(library: Library, submission_id: str, timeout: float) -> Submission:
    """The submission once it has ended or needs a wallet, or as it stands after `timeout`."""
    outbox, deadline = library.outbox, time.monotonic() + timeout
    with outbox.news.following(submission_id) as told:
        while True:
            was_told, is_late = told.is_set(), time.monotonic() >= deadline
            told.clear()
            if was_told or is_late or not outbox.is_on_its_way(submission_id):
                submission = outbox.submission(submission_id)
                if submission is None:
                    raise NotFound("unknown_submission", "There is no such submission.")
                if submission.results is not None or submission.drafts or is_late:
                    return submission
            told.wait(min(deadline - time.monotonic(), outbox.news.patience))


def answer(library: Library, submission: Submission) -> Any:
    return KINDS[submission.kind].answer(library, submission)


def check_worth_waiting(library: Library) -> None:
    """Raises if what is in the outbox will not be mined until somebody steps in."""
    if not library.folder.in_use():
        raise Unavailable(
            "server_stopped", "The server stopped. What was submitted is recorded when it next starts."
        )
    if (trouble := library.trouble) and trouble.name not in PASSING_TROUBLES:
        raise_trouble(trouble)


def finish(library: Library, ticket: Ticket[T]) -> T:
    """Waits for the answer however long it takes. For commands, which have no wallet to ask."""
    while (submission := wait(library, ticket.id, 5)).results is None:
        if submission.drafts:
            raise Problem(
                "wallet_needed", "This account's key is in a wallet, so a command cannot act for it."
            )
        check_worth_waiting(library)
    result: T = answer(library, submission)
    return result
