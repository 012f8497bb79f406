"""`shelfchain import`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..transfer.options import DateOrder, DecimalMark, Subject
from .terminal import Data, errors, output

if TYPE_CHECKING:
    from ..transfer.report import ImportReport

SHOWN_REJECTIONS = 50


def _pairs(given: list[str] | None, option: str) -> dict[str, str]:
    if not all("=" in pair for pair in given or ()):
        raise typer.BadParameter("Write it as THEIRS=OURS.", param_hint=option)
    return {theirs: ours for theirs, _, ours in (pair.rpartition("=") for pair in given or ())}


def import_(
    subject: Annotated[Subject, typer.Argument(metavar="WHAT", help="What the file holds.")],
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="CSV, TSV, xlsx or JSON; for books also MARC 21 or MARCXML. Up to 500 MB."
        ),
    ],
    data: Data,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would happen, and change nothing.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="Day or month first, in a date such as 03/04/2027.")
    ] = None,
    decimal_mark: Annotated[
        DecimalMark | None, typer.Option(help="The mark before the cents, in a price such as 1,250.")
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The file's character set, such as cp1250.", show_default="guessed"
        ),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which sheet of a workbook to read.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=FIELD",
            help="Read that column as this field; “HEADING=” leaves it out. Repeatable.",
        ),
    ] = None,
    types: Annotated[
        list[str] | None,
        typer.Option(
            "--type",
            metavar="THEIRS=OURS",
            help="Take a copy or patron type in the file for one of this library's. Repeatable.",
        ),
    ] = None,
    branch: Annotated[
        list[str] | None, typer.Option(metavar="THEIRS=OURS", help="The same for a branch. Repeatable.")
    ] = None,
) -> None:
    """Bring in books, patrons or open loans.

    Import them in that order. Running it again creates nothing twice. A bad row is listed and spoils no
    other; it exits with 1 only if the file as a whole cannot be used. The server may be running.

    \b
    Examples:
      shelfchain import books catalogue.mrc --data ~/library --dry-run
      shelfchain import patrons pupils.xlsx --data ~/library --column "No.=card"
    """
    from pydantic import ValidationError
    from rich.progress import MofNCompleteColumn, Progress

    from ..members.accounts import operator
    from ..runtime import attached
    from ..storage.folder import Folder
    from ..transfer.importing import import_file
    from ..transfer.options import ImportOptions
    from ..transfer.reading.files import kind_of
    from ..transfer.report import Tally

    try:
        options = ImportOptions(
            dry_run=dry_run,
            encoding=encoding,
            date_order=date_order,
            decimal_mark=decimal_mark,
            sheet=sheet,
            columns=_pairs(column, "--column"),
            types=_pairs(types, "--type"),
            branches=_pairs(branch, "--branch"),
        )
    except ValidationError:
        raise typer.BadParameter("An option's value is one line of at most 200 characters.") from None
    # Before the node is started for nothing.
    kind_of(file)
    tally = Tally()
    parts = (*Progress.get_default_columns(), MofNCompleteColumn())
    try:
        with (
            attached(Folder(data)) as library,
            Progress(*parts, console=errors, disable=not errors.is_terminal) as bar,
        ):
            task = bar.add_task(f"{'Checking' if dry_run else 'Importing'} {subject}", total=None)

            def show() -> None:
                bar.update(task, total=tally.total, completed=tally.read)

            report = import_file(library, operator(library), subject, file, options, tally, show)
    except KeyboardInterrupt:
        errors.print("Interrupted. Run the same command again to carry on; nothing will be created twice.")
        raise typer.Exit(130) from None
    if as_json:
        print(report.model_dump_json())
    else:
        _describe(report, dry_run)


def _describe(report: "ImportReport", dry_run: bool) -> None:
    for warning in report.warnings:
        output.print(warning, style="yellow")
    for rejection in report.rejected[:SHOWN_REJECTIONS]:
        output.print(f"Row {rejection.row} rejected: {rejection.reason}", style="red")
    if len(report.rejected) > SHOWN_REJECTIONS:
        output.print(f"…and {len(report.rejected) - SHOWN_REJECTIONS:,} more. --json lists them all.")
    output.print(
        f"{report.read:,} read: {report.created:,} created, {report.updated:,} updated, "
        f"{report.unchanged:,} unchanged, {len(report.rejected):,} rejected."
        + (" This was a dry run; nothing was changed." if dry_run else "")
    )


def register(app: typer.Typer) -> None:
    app.command("import")(import_)
