"""The outbox: every signed action, from the moment it is accepted.

Actions stay here after they are mined, so that they can be sent again if the chain rewinds.
"""

import hashlib
import secrets
import threading
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from ..clock import Clock
from ..problems import BadInput, Problem
from ..storage.database import Database, Row, after_commit
from ..storage.outages import raise_trouble
from . import seals
from .direct_calls import first_direct_acts
from .events import Event, first_event_id
from .news import News
from .refusals import Reverted, refusal, revert_data_for
from .tables import actions, events, signers, submissions

# How long a wallet has to sign. The stamp is set before it does, so this is also how far a
# signer can move their own stamp.
DRAFT_LIFETIME = 300
# The most actions that a wallet is asked to sign for one request.
MAX_DRAFTS = 64
UNSETTLED = ("draft", "queued", "sent")
WAITING = actions.c.state.in_(("queued", "sent"))
# Mined once, undone by a rewind, and not yet mined again.
REPLAYING = sa.and_(WAITING, actions.c.sequence.is_not(None))
# Nodes take no transaction over 128 KiB, and one that can never be sent would block the line.
MAX_CALL_BYTES = 127 * 1024

# Building a statement takes longer than running it, so those on a checkout's path are built once.
_SUBMISSION = submissions.select().where(submissions.c.id == sa.bindparam("submission"))
_ITS_ACTIONS = (
    sa.select(*(column for column in actions.c if column is not actions.c.calldata))
    .where(actions.c.submission_id == sa.bindparam("submission"))
    .order_by(actions.c.id)
)
_ITS_STATES = _ITS_ACTIONS.with_only_columns(actions.c.state)
_MINED_BETWEEN = (
    sa.select(submissions.c.account_id, submissions.c.id)
    .join_from(actions, submissions)
    .where(actions.c.event_id.between(sa.bindparam("first"), sa.bindparam("last")))
    .distinct()
)
_HIGHEST_NONCES = sa.select(
    sa.select(sa.func.max(actions.c.nonce)).where(actions.c.signer == sa.bindparam("by")).scalar_subquery(),
    # A wallet may also have signed actions that never passed through this server.
    sa.select(signers.c.top_nonce).where(signers.c.address == sa.bindparam("by")).scalar_subquery(),
)
_EVENTS_OF_ACT = (
    events.select()
    .where(
        events.c.id.between(sa.bindparam("act"), sa.bindparam("last")), events.c.act_id == sa.bindparam("act")
    )
    .order_by(events.c.id)
)
_LAST_PLACE = sa.select(sa.func.max(actions.c.sequence))
_IS_SEALED = (actions.c.signer == sa.bindparam("by")) & (actions.c.nonce == sa.bindparam("spent"))
_MARK_MINED = (
    actions.update()
    .where(_IS_SEALED | (actions.c.direct_hash == sa.bindparam("direct")))
    .values(
        state="mined",
        draft=None,
        event_id=sa.bindparam("act"),
        sequence=sa.func.coalesce(actions.c.sequence, sa.bindparam("place")),
        outcome=sa.bindparam("digest"),
        upset=sa.case(
            (actions.c.outcome != sa.bindparam("digest"), True),
            (actions.c.state == "refused", False),
            else_=actions.c.upset,
        ),
    )
)


@dataclass(frozen=True)
class Signer:
    address: str
    # None if the key is in a wallet.
    key: bytes | None


@dataclass(frozen=True)
class Result:
    """How one action ended."""

    events: list[Event]
    reverted: Reverted | None


@dataclass(frozen=True)
class Submission:
    id: str
    account_id: int
    kind: str
    context: dict[str, Any]
    # What a wallet has yet to sign.
    drafts: list[seals.TypedData]
    # One for each action; None until all have ended.
    results: list[Result] | None

    def events(self, *names: str) -> list[Event]:
        """These events of all its actions. Raises the refusal if none of them went through."""
        assert self.results is not None
        refused = [result.reverted for result in self.results if result.reverted]
        if refused and len(refused) == len(self.results):
            raise refused[0].problem
        return [event for result in self.results for event in result.events if event.name in names]


class Outbox:
    def __init__(self, database: Database, domain: seals.Domain, clock: Clock) -> None:
        self._database = database
        self._domain = domain
        self._clock = clock
        self.news = News()
        # Set when there is work for the relayer.
        self.stirred = threading.Event()
        # Why nothing can be written just now, as the relayer last found.
        self.trouble: Problem | None = None

    def add(
        self,
        connection: sa.Connection,
        signer: Signer,
        calls: Sequence[seals.Call],
        /,
        despite_trouble: bool = False,
        **submission: Any,
    ) -> str:
        """Signs and queues calls, or keeps them as drafts for a wallet. Returns the submission's id."""
        if not despite_trouble:
            raise_trouble(self.trouble)
        if signer.key is None and len(calls) > MAX_DRAFTS:
            raise BadInput(
                "too_much_to_sign",
                "A wallet signs at most {most} changes at a time. Do this in parts.",
                most=MAX_DRAFTS,
            )
        submission_id = secrets.token_hex(16)
        connection.execute(submissions.insert(), {"id": submission_id, **submission})
        now = self._clock.now()
        for nonce, call in enumerate(calls, next_nonce(connection, signer.address)):
            data = seals.typed_data(self._domain, call, signer.address, nonce, now)
            row = {"submission_id": submission_id, "function": call.function, "signer": signer.address}
            if signer.key is None:
                content: dict[str, Any] = {"state": "draft", "draft": data}
            else:
                content = _signed(call.function, data, seals.sign(data, signer.key))
            connection.execute(actions.insert(), {**row, "nonce": nonce, "signed_at": now, **content})
        after_commit(connection, self.stirred.set)
        return submission_id

    def sign(self, submission_id: str, signatures: Sequence[bytes]) -> None:
        """Queues a submission's drafts with a wallet's signatures. Doing so twice is harmless."""
        with self._database.write() as connection:
            own = connection.execute(_ITS_ACTIONS, {"submission": submission_id})
            drafts = [action for action in own if action.state == "draft"]
            if not drafts:
                return
            if drafts[0].signed_at + DRAFT_LIFETIME < self._clock.now():
                raise refusal("expired")
            if len(signatures) != len(drafts):
                raise refusal("bad_signature")
            for draft, signature in zip(drafts, signatures, strict=True):
                if not seals.is_signed_by_its_signer(draft.draft, signature):
                    raise refusal("bad_signature")
                signed = _signed(draft.function, draft.draft, signature)
                connection.execute(actions.update().where(actions.c.id == draft.id), signed)
        self.stirred.set()

    def submission(self, submission_id: str) -> Submission | None:
        with self._database.read() as connection:
            row = connection.execute(_SUBMISSION, {"submission": submission_id}).first()
            if row is None:
                return None
            own = connection.execute(_ITS_ACTIONS, {"submission": submission_id}).all()
            settled = not any(action.state in UNSETTLED for action in own)
            return Submission(
                id=row.id,
                account_id=row.account_id,
                kind=row.kind,
                context=row.context,
                drafts=[action.draft for action in own if action.state == "draft"],
                results=[_result(connection, action) for action in own] if settled else None,
            )

    def is_on_its_way(self, submission_id: str) -> bool:
        """Whether it waits for the chain and for nothing else. Quicker than reading all of it."""
        with self._database.read() as connection:
            states = set(connection.scalars(_ITS_STATES, {"submission": submission_id}))
        return "draft" not in states and not states.isdisjoint(UNSETTLED)

    def submission_for(self, request_key: str) -> str | None:
        with self._database.read() as connection:
            found: str | None = connection.scalar(
                sa.select(submissions.c.id).where(submissions.c.request_key == request_key)
            )
        return found

    def mined_between(self, first_event: int, last_event: int) -> list[tuple[int, str]]:
        """The accounts and submissions of the actions mined among these events."""
        with self._database.read() as connection:
            rows = connection.execute(_MINED_BETWEEN, {"first": first_event, "last": last_event})
            return [(row.account_id, row.id) for row in rows]


def _signed(function: str, data: seals.TypedData, signature: bytes) -> dict[str, Any]:
    calldata = seals.sealed_calldata(function, data, signature)
    if len(calldata) > MAX_CALL_BYTES:
        raise BadInput("action_too_large", "This is too much to record at once. Send it in parts.")
    return {"state": "queued", "draft": None, "calldata": calldata}


def next_nonce(connection: sa.Connection, address: str) -> int:
    return max(int(nonce or 0) for nonce in connection.execute(_HIGHEST_NONCES, {"by": address}).one()) + 1


def _result(connection: sa.Connection, action: Row) -> Result:
    if action.state == "refused":
        return Result([], Reverted(action.revert_data))
    in_block = {"act": action.event_id, "last": action.event_id | (first_event_id(1) - 1)}
    return Result([Event(*row) for row in connection.execute(_EVENTS_OF_ACT, in_block).all()[1:]], None)


def drop_drafts(connection: sa.Connection, submission_id: str) -> bool:
    drafts = actions.update().where(actions.c.submission_id == submission_id, actions.c.state == "draft")
    dropped = {"state": "refused", "draft": None, "revert_data": revert_data_for("outbox: not_signed")}
    return connection.execute(drafts, dropped).rowcount > 0


def any_action(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> bool:
    return connection.scalar(sa.select(actions.c.id).where(condition).limit(1)) is not None


def _outcomes(found: Sequence[Event]) -> dict[int | None, str]:
    told = defaultdict(list)
    for event in found:
        if event.name != "Acted":
            # A direct call that is mined again has its new block's time, which alone changes nothing.
            args = {**event.args}
            args.pop("at", None)
            told[event.act_id].append((event.name, *args.values()))
    return {act: hashlib.sha256(repr(own).encode()).hexdigest()[:16] for act, own in told.items()}


def mark_mined(connection: sa.Connection, found: list[Event]) -> None:
    """Settles the actions whose `Acted` events are among these, whoever carried them to the chain."""
    sealed = [event for event in found if event.name == "Acted" and event["nonce"]]
    acts = sorted(sealed + first_direct_acts(found), key=lambda act: act.id)
    if not acts:
        return
    outcomes = _outcomes(found)
    last = connection.scalar(_LAST_PLACE) or 0
    connection.execute(
        _MARK_MINED,
        [
            {
                "by": act["signer"],
                "spent": act["nonce"],
                "direct": None if act["nonce"] else act.tx_hash,
                "act": act.id,
                "place": place,
                "digest": outcomes.get(act.id, ""),
            }
            for place, act in enumerate(acts, last + 1)
        ],
    )


def requeue_after(connection: sa.Connection, block: int) -> None:
    """Queues again the actions that were mined after `block`."""
    later = actions.update().where(actions.c.event_id >= first_event_id(block + 1))
    # A draft that its signer carried to the chain themselves left no signature here to send.
    connection.execute(
        later.where(actions.c.calldata.is_(None)).values(
            state="refused", event_id=None, revert_data=b"", upset=True
        )
    )
    connection.execute(later.values(state="queued", event_id=None, failures=0))
