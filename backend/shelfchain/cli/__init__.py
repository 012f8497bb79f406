"""The `shelfchain` command. Each module here with a `register` adds its commands.

Those modules import what they need inside the command, so that `--help` is quick.
"""

import gc
import pkgutil
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from ..problems import Problem
from .terminal import errors, start_logging


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"shelfchain {version('shelfchain')}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """A library management system whose ledger is a set of smart contracts.

    Try it with “demo”. For a real library, run “init” once, and then “serve”. Each command has its own
    --help.

    \b
    Examples:
      shelfchain demo
      shelfchain init --data ~/library --name "Hill School"
      shelfchain serve --data ~/library
    """
    start_logging()


def create_cli() -> typer.Typer:
    # No pretty tracebacks: they print local variables, which here include keys.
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
    # By default Python looks for garbage after every 700 new objects: a fifth of the time to start or index.
    gc.set_threshold(50_000)
    try:
        create_cli()(prog_name="shelfchain")
    except Problem as problem:
        errors.print(problem.message, style="red")
        sys.exit(1)
