"""`Idempotency-Key`: a repeated write acts once, and gets the first one's reply.

A write to the ledger stores the key with its submission, in the same transaction, so this
holds across a crash too.
"""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass

from flask import Response, request

from ..actors import Actor
from ..clock import DAY
from ..library import Library
from ..problems import BadInput, Problem, Unavailable
from .tables import keyed_requests
from .turns import Turns

HEADER = "Idempotency-Key"
MAX_LENGTH = 255
KEPT_SECONDS = 7 * DAY

_turns = Turns()


class KeyReused(BadInput):
    status = 422


@dataclass(frozen=True)
class Keyed:
    key: str
    # Stands for the method, the address and the body.
    fingerprint: str


def keyed(library: Library, viewer: Actor | None, body: bytes) -> Keyed | None:
    given = request.headers.get(HEADER)
    if not given:
        return None
    if len(given) > MAX_LENGTH:
        raise BadInput(
            "bad_idempotency_key", "An Idempotency-Key has at most {most} characters.", most=MAX_LENGTH
        )
    fingerprint = library.vault.fingerprint(f"{request.method} {request.full_path} ".encode() + body)
    # Strangers cannot be told apart, so for them a key counts only with the same request.
    scope = viewer.account_id if viewer else fingerprint
    return Keyed(library.vault.fingerprint(f"{scope} {given}".encode()), fingerprint)


def once(
    library: Library, asked: Keyed, act: Callable[[], Response | str], on_ledger: bool
) -> Response | str:
    """Runs `act`, which gives a reply or a submission's id, unless this key has been seen."""
    own = keyed_requests.c.key == asked.key
    with _turns.of(asked.key), library.peers.turn(asked.key) as free:
        if not free:
            raise Unavailable("still_running", "Another server is still busy with this request. Repeat it.")
        if earlier := _earlier_outcome(library, asked, on_ledger):
            return earlier
        _remember(library, asked)
        try:
            outcome = act()
        except Exception:
            # A request that was turned away did nothing, so its key is free for another try.
            if library.outbox.submission_for(asked.key) is None:
                with library.database.write() as connection:
                    connection.execute(keyed_requests.delete().where(own))
            raise
        if isinstance(outcome, Response):
            with library.database.write() as connection:
                if outcome.is_json and not outcome.is_streamed:
                    stored = json.dumps([outcome.get_data(True), outcome.status_code, list(outcome.headers)])
                    reply = library.vault.encrypt(stored.encode(), asked.key)
                    connection.execute(keyed_requests.update().where(own), {"reply": reply})
                else:
                    # A file is made again, not kept.
                    connection.execute(keyed_requests.delete().where(own))
        return outcome


def _earlier_outcome(library: Library, asked: Keyed, on_ledger: bool) -> Response | str | None:
    with library.database.read() as connection:
        seen = connection.execute(keyed_requests.select().where(keyed_requests.c.key == asked.key)).first()
    submission_id = library.outbox.submission_for(asked.key)
    if seen is None and submission_id is None:
        return None
    if seen is None or seen.fingerprint != asked.fingerprint:
        raise KeyReused(
            "idempotency_key_reused", "This Idempotency-Key was used for a different request, or long ago."
        )
    if seen.reply:
        return Response(*json.loads(library.vault.decrypt(seen.reply, asked.key)))
    if submission_id or on_ledger:
        return submission_id
    raise Problem(
        "outcome_unknown",
        "The server stopped during this request. See whether it took effect; if not, send it with a new key.",
    )


def _remember(library: Library, asked: Keyed) -> None:
    now = int(time.time())
    with library.database.write() as connection:
        connection.execute(
            keyed_requests.delete().where(
                (keyed_requests.c.key == asked.key) | (keyed_requests.c.created_at < now - KEPT_SECONDS)
            )
        )
        connection.execute(
            keyed_requests.insert(), {"key": asked.key, "fingerprint": asked.fingerprint, "created_at": now}
        )
