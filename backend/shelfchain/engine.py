"""The thread that relays and indexes. Of servers that share a library, only the leader's does."""

import logging
import threading
import time
from collections.abc import Callable

import sqlalchemy as sa

from .chain.courier import Pace
from .chain.events import Event
from .chain.indexer import Indexer
from .chain.outbox import REPLAYING, any_action
from .chain.relayer import Relayer
from .chain.rpc import NodeDown, RpcError
from .library import Library
from .nodes.process import NodeProcess
from .problems import Problem, Unavailable
from .standby import Standby
from .storage.database import after_commit
from .storage.folder import Starting
from .storage.outages import CatchingUp
from .storage.peers import STIRRED
from .submissions import undo_refused

# When idle, how often to look for direct calls on the chain and for other processes' submissions.
IDLE_SECONDS = 0.2
# Someone else's node is asked less often: providers count requests.
REMOTE_IDLE_SECONDS = 1
REMOTE_BUSY_SECONDS = 0.02
RETRY_SECONDS = 0.5
# A node that is alive and has not answered for this long is restarted.
HUNG_SECONDS = 30
# How long a start waits for a replay before it is announced anyway.
REPLAY_PATIENCE = 60
TIDY_SECONDS = 10

CATCHING_UP = CatchingUp()

log = logging.getLogger(__name__)


class Engine:
    def __init__(self, library: Library, node: NodeProcess | None, pace: Pace) -> None:
        self._library = library
        self._node = node
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="engine", daemon=True)
        self._tidied_at = 0.0
        self._idle = IDLE_SECONDS if node else REMOTE_IDLE_SECONDS
        self._least_pause = 0 if node else REMOTE_BUSY_SECONDS
        self._answered_at = time.monotonic()
        self.indexer = Indexer(library.database, library.ledger.rpc, library.settings)
        self.indexer.listeners.append(self._indexed)
        library.outbox.news.is_announced = True
        # Each is called with an account's id and its submission's, when one of its actions ends.
        self.settle_listeners: list[Callable[[int, str], None]] = []
        with library.database.read() as connection:
            key = library.keyring.key_for(connection, "relayer")
        assert key
        self.relayer = Relayer(
            library.database, library.ledger, self.indexer, library.clock, key, pace, self._refused
        )
        self._standby = Standby(library, self.indexer.tell)
        library.peers.listeners[STIRRED].append(lambda _: library.outbox.stirred.set())
        library.peers.listeners["refused"].append(self._settled)
        # Set once the first attempt to catch up has ended, well or not.
        self.started = threading.Event()
        self._set_trouble(Starting())

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._library.outbox.stirred.set()
        self._thread.join(30)

    def _refused(self, connection: sa.Connection, submission_id: str) -> None:
        refused = [(undo_refused(connection, submission_id), submission_id)]
        after_commit(connection, lambda: self._settled(refused))
        after_commit(connection, lambda: self._library.peers.tell("refused", refused))

    def _indexed(self, events: list[Event]) -> None:
        if not events and not self._standby.is_following:
            # Until the rest is back, a request would be judged by a read model with parts missing.
            self._set_trouble(CATCHING_UP)
        if events:
            self._settled(self._library.outbox.mined_between(events[0].id, events[-1].id))
        else:
            self._library.outbox.news.announce(None)

    def _settled(self, submissions: list[tuple[int, str]]) -> None:
        self._library.outbox.news.announce({submission_id for _, submission_id in submissions})
        for listener in self.settle_listeners:
            for account_id, submission_id in submissions:
                listener(account_id, submission_id)

    def _run(self) -> None:
        outbox = self._library.outbox
        progress = outbox.news.turn, time.monotonic()
        patience = time.monotonic() + REPLAY_PATIENCE
        while not self._stopping.is_set():
            outbox.stirred.clear()
            busy = self._attempt()
            replaying = outbox.trouble is CATCHING_UP
            if not replaying or time.monotonic() > patience:
                self.started.set()
            if outbox.trouble and not replaying:
                self._stopping.wait(RETRY_SECONDS)
            elif busy:
                if outbox.news.turn != progress[0]:
                    progress = outbox.news.turn, time.monotonic()
                # Look again at once for a node that mines at once, and ever less often for a slow one.
                pause = (time.monotonic() - progress[1]) / 10
                self._stopping.wait(min(max(pause, self._least_pause), self._idle))
            else:
                outbox.stirred.wait(self._idle)
                progress = outbox.news.turn, time.monotonic()

    def _attempt(self) -> bool:
        try:
            if self._node:
                self._revive(self._node)
            if not self._standby.leads():
                self._set_trouble(self._standby.follow())
                return False
            if time.monotonic() - self._tidied_at > TIDY_SECONDS:
                self._tidied_at = time.monotonic()
                self.relayer.drop_stale_drafts()
            busy = self.relayer.step()
            replaying = busy and self._library.outbox.trouble is not None and self._is_replaying()
        except Problem as problem:
            self._report(problem)
        except RpcError as error:
            self._report(NodeDown(), error)
        except Exception as error:
            self._report(
                Unavailable("engine_fault", "Recording has stopped on a fault. See the server's log."), error
            )
        else:
            if self._library.outbox.trouble and self.started.is_set() and not replaying:
                log.info("Recording again.")
            self._set_trouble(CATCHING_UP if replaying else None)
            return busy
        return False

    def _revive(self, node: NodeProcess) -> None:
        trouble = self._library.outbox.trouble
        if not isinstance(trouble, NodeDown):
            self._answered_at = time.monotonic()
        elif time.monotonic() - self._answered_at > HUNG_SECONDS:
            self._answered_at = time.monotonic()
            node.stop()
        if not node.is_alive:
            if not trouble:
                self._set_trouble(NodeDown())
            log.warning("The node has stopped; starting it again.")
            node.start()

    def _is_replaying(self) -> bool:
        with self._library.database.read() as connection:
            return any_action(connection, REPLAYING)

    def _set_trouble(self, trouble: Problem | None) -> None:
        outbox = self._library.outbox
        before, outbox.trouble = outbox.trouble, trouble
        if (before and before.message) != (trouble and trouble.message):
            self._library.folder.report_trouble(trouble)
        self._library.peers.report_trouble(trouble)

    def _report(self, problem: Problem, cause: Exception | None = None) -> None:
        outbox = self._library.outbox
        if outbox.trouble is None or outbox.trouble.name != problem.name:
            log.warning("%s", problem.message, exc_info=cause)
        self._set_trouble(problem)
