"""A real library's own node: geth, sealing a block for each transaction, on a socket and no port."""

import hashlib
import json
import os
import shutil
import stat
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from ..problems import Problem
from ..storage.folder import write_private
from .genesis import BLOCK_GAS
from .geth_program import geth_program
from .process import NodeProcess, node_environment

# Each block is at least a second after the last, so a burst runs the chain's clock ahead. The relayer
# waits at this lead, which leaves a direct caller's seal, good for an hour, time to arrive.
MAX_LEAD = 45 * 60
# The shortest limit on a socket's path, which is macOS's.
MAX_SOCKET_PATH = 103
# Without one, geth makes an account from a key that everybody knows.
FEE_RECIPIENT = "0x000000000000000000000000000000000000dEaD"
# Every block's state is written as the block is. Otherwise it is kept in memory, and a crash
# loses the whole run. docs/operations.md has the measurements.
STORAGE = ("--state.scheme", "hash", "--gcmode", "archive")


class Geth(NodeProcess):
    def __init__(self, folder: Path) -> None:
        self.genesis_file = folder / "genesis.json"
        self.data = folder / "data"
        super().__init__(folder, str(socket_for(folder / "geth.ipc")))

    def marks(self) -> list[str]:
        return ["--datadir", str(self.data)]

    def variables(self) -> dict[str, str]:
        # Otherwise each start takes a core for four seconds, to prepare for blobs that never come.
        # Not a flag, which an earlier geth of the series would refuse.
        return {"GETH_CRYPTO_KZG_LAZY": "true"}

    def command(self) -> list[str]:
        if not self.data.exists():
            # geth would make a new chain there, with none of the library on it.
            raise Problem("chain_missing", "{path} is missing. Restore a backup.", path=self.data)
        return [
            str(geth_program()),
            *self.marks(),
            *STORAGE,
            *("--dev", "--ipcpath", self.endpoint, "--nodiscover", "--maxpeers", "0"),
            # Even with no peers, geth would otherwise search the local network for a router.
            *("--nat", "none"),
            *("--miner.pending.feeRecipient", FEE_RECIPIENT, "--miner.gaslimit", str(BLOCK_GAS)),
            # Every block holds the library's events, so an index of them would save no reading.
            *("--history.transactions", "0", "--history.logs.disable"),
            # The outbox is the journal, and knows the order.
            *("--txpool.nolocals", "--cache", "256", "--verbosity", "2"),
        ]

    def create(self, genesis: dict[str, Any]) -> None:
        """Begins a new chain, in place of any that is there."""
        self.stop_orphan()
        shutil.rmtree(self.data, ignore_errors=True)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        write_private(self.genesis_file, json.dumps(genesis, indent=2).encode())
        self._run("init", str(self.genesis_file))

    def import_blocks(self, file: Path) -> None:
        """Executes the RLP blocks in this file. The node is not running."""
        self._run("import", "--nocompaction", "--cache", "256", str(file))

    def _run(self, command: str, *arguments: str) -> None:
        run_geth(geth_program(), self.data, command, *arguments)


def run_geth(program: Path, data: Path, command: str, *arguments: str) -> None:
    """One of geth's commands, on a chain whose node is not running."""
    done = subprocess.run(
        [program, "--datadir", data, *STORAGE, command, *arguments],
        env=node_environment(),
        capture_output=True,
        text=True,
        umask=0o077,
    )
    if done.returncode:
        raise Problem(
            "geth_failed", "“geth {command}” failed:\n{output}", command=command, output=done.stderr[-800:]
        )


def socket_for(path: Path) -> Path:
    """That path if it is short enough, else one in a folder of this user's own."""
    if len(bytes(path)) <= MAX_SOCKET_PATH:
        return path
    name = Path(f"shelfchain-{os.getuid()}") / f"{hashlib.sha256(bytes(path)).hexdigest()[:24]}.ipc"
    path = tempfile.gettempdir() / name
    if len(bytes(path)) > MAX_SOCKET_PATH:
        path = "/tmp" / name
    path.parent.mkdir(mode=0o700, exist_ok=True)
    found = path.parent.lstat()
    if found.st_uid != os.getuid() or found.st_mode != stat.S_IFDIR | 0o700:
        raise Problem(
            "socket_folder_unsafe",
            "{path} is not this user's alone. Remove it, or give the library a folder with a shorter path.",
            path=path.parent,
        )
    return path
