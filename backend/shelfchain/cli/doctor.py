import json
from typing import Annotated

import typer
from rich.table import Table
from rich.text import Text

from .terminal import Data, output, stop_on_terminate

STYLES = {"ok": "green", "off": "dim", "warning": "yellow", "failed": "bold red"}


def doctor(
    data: Data, as_json: Annotated[bool, typer.Option("--json", help="Print the checks as JSON.")] = False
) -> None:
    """Check a library's health.

    It looks at the node, the contracts, the keys, the purse, the clock, the index, mail, the database and the
    disk, and exits with 1 if a check fails. The server may be running.

    \b
    Example:
      shelfchain doctor --data ~/library
    """
    from ..operations.checks import examine
    from ..runtime import attached
    from ..storage.folder import Folder

    stop_on_terminate()
    with attached(Folder(data)) as library:
        findings = examine(library)
    if as_json:
        print(json.dumps([finding.model_dump() for finding in findings], indent=2))
    else:
        table = Table(box=None, show_header=False, pad_edge=False)
        for finding in findings:
            table.add_row(
                Text(finding.status, STYLES[finding.status]),
                finding.name,
                Text(finding.message, overflow="fold"),
            )
        output.print(table, soft_wrap=False)
    if any(finding.status == "failed" for finding in findings):
        raise typer.Exit(1)


def register(app: typer.Typer) -> None:
    app.command()(doctor)
