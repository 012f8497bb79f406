import typer

from .terminal import Data, errors, output, stopped_library


def reindex(data: Data) -> None:
    """Rebuild what the database holds of the ledger.

    Titles, copies, loans and the rest are read again from the chain, which mends any row that “verify” finds
    to differ. Accounts and other private data are left alone. Stop the server first.

    \b
    Example:
      shelfchain reindex --data ~/library
    """
    from rich.progress import Progress

    from ..operations import reindex as reindexing

    with stopped_library(data) as folder, Progress(console=errors, disable=not errors.is_terminal) as bar:
        task = bar.add_task("Reading blocks", total=None)
        head = reindexing.reindex(folder, lambda done, total: bar.update(task, completed=done, total=total))
    output.print(f"The read model is rebuilt, up to block {head:,}.")


def register(app: typer.Typer) -> None:
    app.command()(reindex)
