"""Waking the threads that wait for actions to end."""

import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager

# How often a waiter looks again: without announcements, and in case one was lost between servers.
POLL_SECONDS, LOOK_SECONDS = 0.05, 1.0


class News:
    def __init__(self) -> None:
        self._progress = threading.Condition()
        self._followers: dict[threading.Event, str] = {}
        # Changes whenever actions may have ended.
        self.turn = 0
        # Whether an engine in this process announces when they do.
        self.is_announced = False

    @property
    def patience(self) -> float:
        return LOOK_SECONDS if self.is_announced else POLL_SECONDS

    def announce(self, submission_ids: Collection[str] | None) -> None:
        """Actions of these submissions have ended. With None, any may have."""
        with self._progress:
            self.turn += 1
            self._progress.notify_all()
            for told, followed in self._followers.items():
                if submission_ids is None or followed in submission_ids:
                    told.set()

    def wait_past(self, turn: int, timeout: float = LOOK_SECONDS) -> None:
        with self._progress:
            self._progress.wait_for(lambda: self.turn != turn, min(timeout, self.patience))

    @contextmanager
    def following(self, submission_id: str) -> Iterator[threading.Event]:
        """Set for this submission alone. With many waiting, waking all takes the time of those who work."""
        told = threading.Event()
        with self._progress:
            self._followers[told] = submission_id
        try:
            yield told
        finally:
            with self._progress:
                del self._followers[told]
