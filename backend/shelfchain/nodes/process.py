"""Running a node as a child process."""

import json
import logging
import os
import signal
import subprocess
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Self

import psutil

from ..chain.rpc import NodeDown, Rpc, RpcError
from ..problems import Unavailable
from ..storage.folder import write_private
from .endpoints import connect

START_ATTEMPTS = 5
START_PATIENCE = 120
STOP_PATIENCE = 60
RECORD = "node.json"

log = logging.getLogger(__name__)


def recorded_endpoint(folder: Path) -> str | None:
    """Where the node that another process runs on this chain folder listens."""
    with suppress(OSError, ValueError):
        return str(json.loads((folder / RECORD).read_text())["endpoint"])
    return None


def node_environment() -> dict[str, str]:
    """Without the library's secrets, or the variables through which geth could be told to open a port."""
    return {
        name: value for name, value in os.environ.items() if not name.startswith(("GETH_", "SHELFCHAIN_"))
    }


class NodeProcess(ABC):
    """A node on a chain folder. Only the holder of the library's lock may start it."""

    def __init__(self, folder: Path, endpoint: str) -> None:
        self.folder = folder
        self.endpoint = endpoint
        self.rpc: Rpc = connect(endpoint)
        self._process: subprocess.Popen[bytes] | None = None

    @abstractmethod
    def command(self) -> list[str]: ...

    def variables(self) -> dict[str, str]:
        """Added to the node's environment."""
        return {}

    def prepare(self) -> None:  # noqa: B027
        """Runs each time the node has started to answer."""

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.stop()

    def start(self) -> None:
        for _ in range(START_ATTEMPTS):
            status = self._launch()
            if status is None:
                self.prepare()
                return
            # Being killed says nothing of whether it can start.
            if status != -signal.SIGKILL:
                break
        said = (self.folder / "node.log").read_text(errors="replace")
        log.error("The node did not start: %s", said[-800:].strip())
        raise Unavailable(
            "node_failed",
            "The ledger's node did not start. Its log is {folder}/node.log.",
            folder=self.folder.name,
        )

    def _launch(self) -> int | None:
        """None once the node answers, or else its exit status."""
        self.folder.mkdir(mode=0o700, exist_ok=True)
        command = self.command()
        self.stop_orphan()
        output = self.folder / "node.log"
        if output.exists():
            output.replace(self.folder / "node.previous.log")
        output.touch(mode=0o600)
        with output.open("wb") as file:
            # In a session of its own, so that Ctrl-C stops the server first and the node after.
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                start_new_session=True,
                env=node_environment() | self.variables(),
                umask=0o077,
            )
        write_private(self.folder / RECORD, json.dumps({"endpoint": self.endpoint}).encode())
        deadline = time.monotonic() + START_PATIENCE
        while not self._answers():
            if time.monotonic() > deadline:
                self._process.terminate()
            if (status := self._process.poll()) is not None:
                return status
            time.sleep(0.02)
        return None

    @property
    def is_alive(self) -> bool:
        return self._process is not None and self._process.poll() is None

    @property
    def pid(self) -> int:
        assert self._process is not None
        return self._process.pid

    def stop(self) -> None:
        if self._process is not None and self._process.poll() is None:
            _end(psutil.Process(self._process.pid))
            self._process.wait()
        self._process = None
        (self.folder / RECORD).unlink(missing_ok=True)

    def stop_orphan(self) -> None:
        """Ends a node that a killed server left on this folder.

        It is known by its arguments, since a crash can come before a process id is written down.
        """
        marks = set(self.marks())
        for process in psutil.process_iter(["cmdline"]):
            if marks <= set(process.info["cmdline"] or ()):
                log.warning("Stopping a node that was left running on this folder.")
                _end(process)

    @abstractmethod
    def marks(self) -> list[str]:
        """Arguments, one of them a path in this folder, that only this node's command has."""

    def _answers(self) -> bool:
        try:
            self.rpc.call("eth_chainId")
        except (NodeDown, RpcError):
            return False
        return True


def _end(process: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess):
        process.terminate()
        deadline = time.monotonic() + STOP_PATIENCE
        # Its first thread can end while others still hold the database.
        while process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1:
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.01)
