"""Importing a file. Nothing is remembered between runs: each compares the file with the library."""

import fcntl
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path

import sqlalchemy as sa

from ..actors import MANAGERS, Actor
from ..chain.outbox import WAITING, any_action
from ..chain.tables import actions
from ..library import Library
from ..members.accounts import person
from ..problems import Forbidden, Problem
from ..submissions import check_worth_waiting
from .books.importer import import_books
from .options import ImportOptions, Subject
from .people.loans import import_loans
from .people.patrons import import_patrons
from .report import ImportReport, Tally
from .run import Run

IMPORTERS = {Subject.BOOKS: import_books, Subject.PATRONS: import_patrons, Subject.LOANS: import_loans}


def check_may_import(library: Library, actor: Actor, subject: Subject) -> None:
    if subject != Subject.BOOKS and actor.role not in MANAGERS:
        raise Forbidden("not_allowed", "Only a manager can import patrons and loans.")
    with library.database.read() as connection:
        if not person(connection, actor.account_id).key_is_held:
            raise Problem(
                "wallet_needed",
                "Your key is in a wallet, which would ask you to sign hundreds of times. Sign in with "
                "an account that has no wallet, or use the “shelfchain import” command.",
            )


def import_file(
    library: Library,
    actor: Actor,
    subject: Subject,
    path: Path,
    options: ImportOptions,
    tally: Tally,
    progress: Callable[[], None] = lambda: None,
) -> ImportReport:
    """Raises a Problem, before anything is written, if the file as a whole cannot be read."""
    check_may_import(library, actor, subject)
    with nullcontext() if options.dry_run else _alone(library):
        _await_outbox(library, progress)
        run = Run(library, actor, options, tally, progress)
        with closing(run.scratch):
            IMPORTERS[subject](run, path)
    return tally.report()


@contextmanager
def _alone(library: Library) -> Iterator[None]:
    """Two imports at once would each miss what the other is about to add."""
    running = Problem("import_running", "Another import is running. Wait for it to end.")
    with library.folder.import_lock.open("a") as file, library.peers.turn("import", wait=False) as free:
        if not free:
            raise running
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise running from None
        yield


def _await_outbox(library: Library, progress: Callable[[], None]) -> None:
    """What an interrupted run left in the outbox must be in the read model before rows are compared."""
    with library.database.read() as connection:
        last = connection.scalar(sa.select(sa.func.max(actions.c.id))) or 0
    while True:
        turn = library.outbox.news.turn
        with library.database.read() as connection:
            if not any_action(connection, WAITING & (actions.c.id <= last)):
                return
        check_worth_waiting(library)
        progress()
        library.outbox.news.wait_past(turn)
