"""Every command of both programs."""

from typer.main import get_command

from shelfchain.cli import create_cli
from shelfchain_devices.cli import create_cli as create_device_cli

PROGRAMS = {"shelfchain": create_cli, "shelfchain-device": create_device_cli}


def commands_under(name, command):
    """By what is typed to reach each, groups too."""
    found = {name: command}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands_under(f"{name} {word}", inner)
    return found


def every_command():
    found = {}
    for name, create in PROGRAMS.items():
        found |= commands_under(name, get_command(create()))
    return found
