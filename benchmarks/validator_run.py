"""Clients lend and return on three validators, while the one in use is killed and brought back.

    python -m benchmarks.validator_run --kills 10

It fails unless what was acknowledged is on the chain exactly once, and `verify` passes against each node.
"""

import argparse
import json
import os
import signal
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from shelfchain.chain.indexer import last_span
from shelfchain.chain.rpc import NodeDown
from shelfchain.cli.terminal import start_logging
from shelfchain.nodes.endpoints import connect
from tests.support.commands import until
from tests.support.in_process import command
from tests.support.loopback import on_loopback
from tests.support.sandbox import Sandbox
from tests.support.validators import Validators, library_on_validators

from .load import PATIENCE, Load, is_clean


def await_caught_up(site: Sandbox, url: str) -> None:
    """Until that node has the last indexed block, which a fork may change, and the library is recording."""

    def has_it() -> bool:
        with site.library.database.read() as connection:
            span = last_span(connection)
        with suppress(NodeDown):
            if span and (block := connect(url).block(span.last_block)):
                return block.hash == span.hash and not site.library.outbox.trouble
        return False

    until(has_it, PATIENCE)


def kill_the_one_in_use(site: Sandbox, validators: Validators) -> None:
    """Returns once the library has turned to another, and the network has brought this one back."""
    victim = until(lambda: site.rpc.current)
    index, killed_at = site.rpc.nodes.index(victim), time.monotonic()
    pid = validators.pid(index)
    os.kill(pid, signal.SIGKILL)
    until(lambda: site.rpc.current not in (victim, None) or victim.failed_at > killed_at, PATIENCE)
    until(lambda: validators.pid(index) != pid, PATIENCE)
    await_caught_up(site, validators.urls[index])


def validator_run(
    site: Sandbox, validators: Validators, kills: int, clients: int, rounds: int
) -> dict[str, Any]:
    """Before each kill, every client does about `rounds` actions."""
    rewinds = site.engine.indexer.rewinds
    with on_loopback(site.app) as url:
        load = Load(lambda: url, clients)
        with load.running(site.admin):
            started = time.monotonic()
            for _ in range(kills):
                for _ in range(rounds):
                    load.await_round()
                kill_the_one_in_use(site, validators)
    seconds, waits = time.monotonic() - started, sorted(load.waits)
    for url in validators.urls:
        await_caught_up(site, url)
    targets = [("--rpc", url, "--address", site.library.settings.address) for url in validators.urls]
    verdicts = [command("verify", *target) for target in (*targets, ("--data", site.library.folder.path))]
    return {
        "seconds": round(seconds),
        "kills": kills,
        "rewinds": site.engine.indexer.rewinds - rewinds,
        "wait_p50_p95_most": [round(waits[int(part * (len(waits) - 1))], 1) for part in (0.5, 0.95, 1)],
        "verified": ["Everything agrees." in verdict for verdict in verdicts],
        **load.audit(site),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=10)
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--period", type=int, default=2)
    options = parser.parse_args()
    start_logging()
    with (
        tempfile.TemporaryDirectory() as scratch,
        library_on_validators(Path(scratch), options.period) as (site, validators),
    ):
        figures = validator_run(site, validators, options.kills, options.clients, rounds=4)
    print(json.dumps(figures, indent=2))
    sys.exit(not (is_clean(figures) and all(figures["verified"])))


if __name__ == "__main__":
    main()
