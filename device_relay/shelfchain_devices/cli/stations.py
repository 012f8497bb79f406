"""`shelfchain-device pair`, and the command that runs each kind of station."""

import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from ..stations import program
from ..stations.programs import PROGRAMS
from ..stations.settings import COMMANDS, NEEDED, BadSettings, Kind, Settings, read_settings

SettingsFile = Annotated[Path, typer.Argument(metavar="FILE", help="The station's TOML file.")]

SUMMARIES: dict[Kind, str] = {
    "kiosk": "Run a kiosk: a card reader and a pad.",
    "book_drop": "Run a book drop: a reader and two doors.",
    "gate": "Run a security gate: a reader and an alarm.",
    "desk_pad": "Run a desk pad, which fills a librarian's basket.",
    "wand": "Run a shelf wand, which checks rows and finds books.",
}


def _show_screen(settings: Settings, pairing: dict[str, Any]) -> None:
    if address := program.screen_address(settings, pairing):
        print(
            f"Open its screen in this machine's browser, and keep the address secret:\n{address}", flush=True
        )


def pair(
    file: SettingsFile, code: Annotated[str, typer.Argument(metavar="CODE", help="The pairing code.")]
) -> None:
    """Pair this machine with a station of the library.

    A manager adds the station, and gets the code, on the library's Stations page. A code works once, within
    15 minutes.

    \b
    Example:
      shelfchain-device pair gate.toml 7K2M-9QXD
    """
    settings = read_settings(file)
    pairing = program.pair(settings, code)
    print(f"Paired as “{pairing['name']}”. Start it with: shelfchain-device {COMMANDS[settings.kind]} {file}")
    _show_screen(settings, pairing)


def _runner(kind: Kind) -> Callable[[Path], None]:
    def run(file: SettingsFile) -> None:
        settings = read_settings(file)
        if settings.kind != kind:
            raise BadSettings(
                f"{file} is for a {settings.kind}. Run: shelfchain-device {COMMANDS[settings.kind]} {file}"
            )
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with suppress(KeyboardInterrupt), PROGRAMS[kind](settings) as running:
            _show_screen(settings, running.pairing)
            # Not an Event: on Windows, Ctrl-C does not end a wait on a lock.
            while True:
                time.sleep(3600)

    return run


def _help(kind: Kind) -> str:
    second_device = f'\n  [{NEEDED[kind]}]\n  port = "/dev/ttyACM0"' if kind in NEEDED else ""
    return f"""{SUMMARIES[kind]}

Pair it first. It runs until Ctrl-C.

\b
The least that its file holds:
  server = "http://192.168.1.10:8420"
  kind = "{kind}"
  [reader]
  port = "/dev/ttyUSB0"{second_device}

\b
Example:
  shelfchain-device {COMMANDS[kind]} {COMMANDS[kind]}.toml
"""


def register(app: typer.Typer) -> None:
    app.command()(pair)
    for kind, command in COMMANDS.items():
        app.command(command, help=_help(kind))(_runner(kind))
