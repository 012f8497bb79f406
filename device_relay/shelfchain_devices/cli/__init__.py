"""The `shelfchain-device` command. Each module here with a `register` adds its commands."""

import logging
import pkgutil
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from ..errors import DeviceError


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"shelfchain-device {version('shelfchain')}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Run a library's RFID stations, and find or simulate their hardware.

    A manager first adds the station on the library's Stations page, which gives a pairing code. On the
    station's machine, describe its hardware in a TOML file, pair it once, and run it. Each kind of station
    shows such a file in its --help.

    \b
    Examples:
      shelfchain-device probe /dev/ttyUSB0
      shelfchain-device pair gate.toml 7K2M-9QXD
      shelfchain-device gate gate.toml
    """
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")


def create_cli() -> typer.Typer:
    # No pretty tracebacks: they print local variables, which here include a station's token.
    # Plain help: the boxed kind shows a flag as if it took a value.
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(__path__):
        if register := getattr(import_module(f".{module.name}", __name__), "register", None):
            register(app)
    return app


def main() -> None:
    try:
        create_cli()(prog_name="shelfchain-device")
    except DeviceError as error:
        typer.secho(str(error), fg="red", err=True)
        sys.exit(1)
