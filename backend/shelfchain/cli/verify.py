import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..problems import BadInput, Problem
from .terminal import errors, output, secret, stop_on_terminate

if TYPE_CHECKING:
    from ..audit.findings import Report
    from ..audit.following import Progress
    from ..audit.witnesses import Witness
    from ..chain.rpc import Rpc

# Where there is no terminal to draw a bar in.
SECONDS_BETWEEN_LINES = 10
PASSED = {
    "code": "The proxy, the router and every facet are as Shelfchain released them.",
    "events": "{events:,} events follow from one another.",
    "storage": "It agrees with the events. Titles: {titles:,}; copies: {copies:,}; patrons: {patrons:,}; "
    "loans: {loans:,} ({open_loans:,} open); holds: {holds:,}.",
    "database": "{rows:,} rows in {tables} tables equal a fresh index.",
    "checkpoint": "The chain still has all the history that was signed.",
    "receipt": "What it recorded is on the ledger.",
}


@contextmanager
def _progress() -> Iterator["Progress"]:
    from rich.progress import Progress as Bar

    with Bar(console=errors, transient=True, disable=not errors.is_terminal) as bar:
        task, told_at = bar.add_task("Starting", total=None), time.monotonic()

        def show(stage: str, done: int, total: int) -> None:
            nonlocal told_at
            bar.update(task, description=stage, completed=done, total=total + 1)
            if bar.disable and time.monotonic() - told_at > SECONDS_BETWEEN_LINES:
                told_at = time.monotonic()
                errors.print(f"{stage}: {done / max(total, 1):.0%}")

        yield show


def _node(url: str, user: str | None) -> "Rpc":
    from ..audit.remote import PASSWORD, TOKEN, remote_node
    from ..storage.secret import from_environment

    credentials = (user, secret(PASSWORD, f"The password of {user}")) if user else None
    return remote_node(url, from_environment(TOKEN), credentials)


def _print(report: "Report") -> None:
    from ..audit.wording import shown

    name = shown("name", report.name, "")
    output.print(f"{name} at {report.address}, chain {report.chain_id}, block {report.block:,}")
    for index, upgrade in enumerate(report.upgrades):
        code = f"the code of Shelfchain {upgrade.release}" if upgrade.release else "other code"
        output.print(
            f"{'Upgraded' if index else 'Founded'} on {upgrade.at:%Y-%m-%d} (block {upgrade.block:,}) with "
            f"{code} at {upgrade.implementation}"
        )
    output.print()
    for check, found in report.checks.items():
        if not found:
            output.print(f"ok      {check:<11}{PASSED[check].format(**report.counts)}", style="green")
            continue
        output.print(f"FAILED  {check}", style="bold red")
        listed = [one for one in report.differences if one.check == check]
        for one in listed:
            place = ".".join(one.where[part] for part in ("table", "field") if part in one.where)
            output.print(f"  - {one.message}" + (f" [{place}]" if "table" in one.where else ""))
        if found > len(listed):
            output.print(f"  … and {found - len(listed):,} more.")
    output.print()
    for note in report.notes:
        output.print(note)
    output.print(
        "Everything agrees." if report.ok else f"Differences: {sum(report.checks.values()):,}.", style="bold"
    )


def verify(
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The library's folder: checks its database too.")
    ] = None,
    rpc: Annotated[
        str | None, typer.Option(metavar="URL", help="Any node of the chain, or the library's own /rpc.")
    ] = None,
    address: Annotated[str | None, typer.Option(metavar="0x…", help="The library's address on it.")] = None,
    user: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="An auditor's username, for a /rpc that is not public. The password is "
            "SHELFCHAIN_PASSWORD, or you are asked. A token in SHELFCHAIN_RPC_TOKEN does instead.",
        ),
    ] = None,
    checkpoint: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="An earlier checkpoint: was history rewritten since? Repeatable."),
    ] = None,
    receipt: Annotated[
        list[str] | None,
        typer.Option(metavar="LINK", help="A receipt's link: is it still on the ledger? Repeatable."),
    ] = None,
    from_block: Annotated[
        int, typer.Option(min=0, metavar="N", help="Look for the library's founding from this block on.")
    ] = 0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Check the ledger and all that is derived from it.

    Give either --data, or --rpc and --address. It changes nothing, and the server may be running. It exits
    with 0 if everything agrees, and otherwise with 1, having listed the differences.

    \b
    Examples:
      shelfchain verify --data ~/library
      shelfchain verify --rpc https://library.example/rpc --address 0x… --user ada
    """
    from pydantic_core import to_json

    from ..audit.checkpoint_check import CheckpointCheck
    from ..audit.receipts import ReceiptCheck

    stop_on_terminate()
    try:
        witnesses: list[Witness] = [
            *map(CheckpointCheck, checkpoint or ()),
            *map(ReceiptCheck, receipt or ()),
        ]
        if data and not (rpc or address or user):
            from ..operations.verification import verify_folder
            from ..storage.folder import Folder

            with _progress() as progress:
                report = verify_folder(Folder(data), witnesses=witnesses, progress=progress)
        elif rpc and address and not data:
            from ..audit.verifying import verify_ledger

            node = _node(rpc, user)
            with _progress() as progress:
                report = verify_ledger(
                    node, address, witnesses=witnesses, from_block=from_block, progress=progress
                )
        else:
            raise BadInput("what_to_verify", "Give either --data DIR, or --rpc URL and --address A.")
    except Problem as problem:
        if as_json:
            print(json.dumps({"ok": False, "error": problem.name, "message": problem.message}))
        raise
    if as_json:
        print(to_json({"ok": report.ok, **asdict(report)}, indent=2, bytes_mode="hex").decode())
    else:
        _print(report)
    if not report.ok:
        raise typer.Exit(1)


def register(app: typer.Typer) -> None:
    app.command()(verify)
