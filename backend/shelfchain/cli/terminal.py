"""What commands share: consoles, logging and common options."""

import logging
import signal
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console

from ..problems import BadInput, Problem

if TYPE_CHECKING:
    import sqlalchemy as sa

    from ..storage.folder import Folder

# Without markup, so that users' text stays text.
output = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
errors = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

DEFAULT_PORT = 8420
KEYSTORE_PASSPHRASE = "SHELFCHAIN_KEYSTORE_PASSPHRASE"

Data = Annotated[
    Path, typer.Option("--data", metavar="DIR", help="The library's folder.", show_default=False)
]
DatabaseUrl = Annotated[
    str | None,
    typer.Option(
        "--database",
        metavar="URL",
        help="A PostgreSQL database: postgresql://USER@HOST/NAME. "
        "Its password is SHELFCHAIN_DATABASE_PASSWORD.",
    ),
]
Port = Annotated[
    int,
    typer.Option(
        min=0, max=65535, metavar="N", help="The port for the pages and the API; 0 picks a free one."
    ),
]
Preset = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        help="The policies to start with: campus (several loans, closed at weekends) "
        "or classic (one loan, fines in wei).",
    ),
]
Timezone = Annotated[
    str | None,
    typer.Option(
        metavar="TZ", help="The library's time zone, such as Europe/Istanbul.", show_default="this machine's"
    ),
]


def start_logging() -> None:
    logging.basicConfig(stream=sys.stderr, level=logging.WARNING, format="%(message)s")
    logging.getLogger("shelfchain").setLevel(logging.INFO)
    # It would report each retry, with the node's address and any key in it.
    logging.getLogger("urllib3").setLevel(logging.ERROR)


def stop_on_terminate() -> None:
    """Lets a `kill` unwind the command, which stops any node that it started."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))


def log_times() -> None:
    """For a server, whose log is read long afterwards."""
    for handler in logging.getLogger().handlers:
        handler.setFormatter(
            logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%S%z")
        )


@contextmanager
def stopped_library(data: Path) -> Iterator["Folder"]:
    """For a command that must have the library to itself."""
    from ..runtime import others_kept_out, take_lock
    from ..storage.folder import Folder

    folder = Folder(data)
    folder.read_settings()
    stop_on_terminate()
    with ExitStack() as stack:
        if not take_lock(stack, folder):
            raise Problem(
                "folder_in_use", "Shelfchain is running on {path}. Stop it first.", path=folder.path
            )
        stack.enter_context(others_kept_out(folder))
        yield folder


def secret(variable: str, question: str, new: bool = False) -> str:
    """From the environment, or else asked for. Never an argument, which any user can see."""
    from ..storage.secret import from_environment

    if given := from_environment(variable):
        return given
    if not sys.stdin.isatty():
        raise BadInput(
            "secret_needed", "Set {variable}, or run this in a terminal to be asked.", variable=variable
        )
    return str(typer.prompt(question, hide_input=True, confirmation_prompt=new, err=True))


def database_address(text: str) -> "sa.URL":
    from ..storage.address import parse_address
    from ..storage.secret import from_environment

    return parse_address(text, from_environment("SHELFCHAIN_DATABASE_PASSWORD"))


def admin_password() -> str:
    from ..members.passwords import hash_password

    password = secret("SHELFCHAIN_ADMIN_PASSWORD", "A password for the user admin", new=True)
    # One that is too short is refused now, before anything is deployed.
    hash_password(password)
    return password


def local_timezone() -> str:
    from zoneinfo import available_timezones

    import tzlocal

    try:
        name = tzlocal.get_localzone_name()
    except (LookupError, ValueError):
        return "UTC"
    return name if name in available_timezones() else "UTC"
