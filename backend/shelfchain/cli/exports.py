"""`shelfchain export`."""

import sys
from typing import Annotated

import typer

from ..transfer.options import Format, Subject
from .terminal import Data


def export(
    subject: Annotated[Subject, typer.Argument(metavar="WHAT", help="What to write.")],
    data: Data,
    form: Annotated[
        Format, typer.Option("--format", help="The kind of file. marcxml is for books only.")
    ] = Format.CSV,
    history: Annotated[
        bool, typer.Option("--history", help="With loans: also those that have ended.")
    ] = False,
) -> None:
    """Write out books, patrons or open loans.

    They go to standard output, in UTF-8 and in a form that “import” reads. The server may be running.

    \b
    Examples:
      shelfchain export books --data ~/library --format marcxml > books.xml
      shelfchain export loans --data ~/library --history > loans.csv
    """
    from ..runtime import attached
    from ..storage.folder import Folder
    from ..transfer import exporting

    with attached(Folder(data)) as library:
        for text in exporting.export(library, subject, form, history):
            sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()


def register(app: typer.Typer) -> None:
    app.command()(export)
