"""Serving a library with gunicorn: one worker, many threads.

The worker runs the node and the engine. The master only holds the port and the folder's lock,
and replaces the worker if it dies.
"""

import ctypes
import errno
import gc
import logging
import mmap
import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from ..problems import Problem
from ..runtime import Running, running
from ..schedule.threads import scheduled_work
from ..sip2.listener import Port
from ..storage.folder import Folder
from .app import create_app
from .sip2_port import answering_machines

# Each open page holds one for its live updates.
THREADS = 512
M_ARENA_MAX = -8

log = logging.getLogger(__name__)


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Problem(
                "port_busy",
                "Port {port} is in use. Stop what is using it, or choose another with --port.",
                port=port,
            ) from None
        raise Problem(
            "cannot_listen",
            "Cannot listen on {host} port {port}: {cause}. Check --host and --port.",
            host=host,
            port=port,
            cause=error.strerror,
        ) from None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _spare_memory(_arbiter: Arbiter, _worker: object) -> None:
    # Looking for garbage among what master and worker share would write to it, and so give each a copy.
    gc.freeze()
    # glibc spreads threads over many heaps, each of which keeps what was freed. Python's threads take turns.
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(M_ARENA_MAX, 2)


class Server(BaseApplication):
    def __init__(
        self,
        folder: Folder,
        listener: socket.socket,
        on_ready: Callable[[Running], None],
        sip2: Port | None = None,
    ) -> None:
        """The caller holds the folder's lock. `on_ready` runs once, in a worker that can lend."""
        self._folder = folder
        self._url = url_of(listener)
        self._descriptor = listener.detach()
        self._on_ready = on_ready
        self._sip2 = sip2
        self._stack = ExitStack()
        # Shared with the workers, since the first may die before it is ready.
        self._announced = mmap.mmap(-1, 1)
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": f"fd://{self._descriptor}",
            "worker_class": "gthread",
            "threads": THREADS,
            "loglevel": "warning",
            # Longer than proxies keep an idle connection, so that none is closed as a request arrives on it.
            "keepalive": 75,
            # Starting and stopping the node happen inside these.
            "timeout": 180,
            "graceful_timeout": 90,
            "control_socket_disable": True,
            "pre_fork": _spare_memory,
            "post_worker_init": self._take_signals,
        }
        for name, value in options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        try:
            live = self._stack.enter_context(running(self._folder))
            app = create_app(live)
            if self._sip2:
                self._stack.enter_context(answering_machines(app, self._sip2))
            self._stack.enter_context(scheduled_work(live.library, self._url))
        except Problem as problem:
            log.error("%s", problem.message)
            self._stack.close()
            os._exit(Arbiter.APP_LOAD_ERROR)
        except BaseException:
            self._stack.close()
            raise
        if not self._announced[0]:
            threading.Thread(target=self._announce, args=(live,), daemon=True).start()
        return app

    def _announce(self, live: Running) -> None:
        live.engine.started.wait()
        self._on_ready(live)
        self._announced[0] = 1

    def _take_signals(self, worker: Any) -> None:
        """Stops at once, not when open pages let go: whatever was accepted is in the outbox."""
        # Not an Event: Ctrl-C brings two signals, and the second handler could wait on the first one's lock.
        received: list[int] = []
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGQUIT):
            signal.signal(number, lambda number, _frame: received.append(number))

        def wait() -> None:
            while not received and os.getppid() == worker.ppid:
                time.sleep(0.1)
            try:
                self._stack.close()
            finally:
                os._exit(0)

        # Not a daemon: gunicorn's own loop may end first, and the node must still be stopped.
        threading.Thread(target=wait, name="stopper").start()
