"""What all simulators share: a cable, timers, and a thread that sleeps until one of them needs it."""

import socket
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from select import select
from threading import RLock, Thread, current_thread
from time import monotonic
from typing import Self

from ..drivers.device import Arguments, notify
from .cables import new_cable


class Simulator(ABC):
    """Its methods may be called from any thread. Its callbacks run in order, on its own."""

    def __init__(self, baud: int, tcp: bool) -> None:
        """Starts the thread, so a subclass calls this last."""
        self._cable = new_cable(baud, tcp)
        self.port = self._cable.name
        self._lock = RLock()
        self._timers: dict[str, tuple[float, Callable[[], None]]] = {}
        self._news: list[Callable[[], None]] = []
        self._closed = False
        self._bell, self._bell_push = socket.socketpair()
        self._bell_push.setblocking(False)
        self._thread = Thread(target=self._run, name=type(self).__name__, daemon=True)
        self._thread.start()

    def unplug(self) -> None:
        with self._changing():
            self._cable.unplug()
            self._lose_power()

    def replug(self) -> None:
        with self._changing():
            self._cable.plug()

    def send_noise(self, data: bytes) -> None:
        with self._changing():
            self._cable.write(data)

    def close(self) -> None:
        with self._changing():
            self._closed = True
        if self._thread is not current_thread():
            self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @abstractmethod
    def _receive(self, data: bytes) -> None: ...

    def _lose_power(self) -> None:
        self._timers.clear()

    def _after(self, seconds: float, name: str, action: Callable[[], None]) -> None:
        """Replaces any timer of the same name."""
        self._timers[name] = (monotonic() + seconds, action)

    def _tell(self, callback: Callable[[*Arguments], object] | None, *arguments: *Arguments) -> None:
        self._news.append(partial(notify, callback, *arguments))

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._lock:
            yield
            with suppress(OSError):
                self._bell_push.send(b"!")

    def _run(self) -> None:
        while not self._closed:
            self._sleep()
            with self._lock:
                if data := self._cable.read():
                    self._receive(data)
                for name in [name for name, (due, _) in self._timers.items() if due <= monotonic()]:
                    self._timers.pop(name)[1]()
                news, self._news = self._news, []
            # Outside the lock, so that a listener may take locks of its own.
            for tell in news:
                tell()
        with self._lock:
            for part in (self._cable, self._bell, self._bell_push):
                part.close()

    def _sleep(self) -> None:
        with self._lock:
            descriptors = [self._bell.fileno(), *self._cable.descriptors()]
            timeout = min((max(due - monotonic(), 0) for due, _ in self._timers.values()), default=None)
        # The cable may be pulled between the two steps.
        with suppress(OSError):
            if self._bell.fileno() in select(descriptors, [], [], timeout)[0]:
                self._bell.recv(4096)
