import re
import shlex
from textwrap import dedent

import pytest
from typer.testing import CliRunner

from shelfchain_devices.stations.settings import COMMANDS as STATIONS
from shelfchain_devices.stations.settings import read_settings

from .programs import PROGRAMS, every_command

COMMANDS = every_command()


def help_of(name):
    program, *words = name.split()
    shown = CliRunner().invoke(PROGRAMS[program](), [*words, "--help"], prog_name=program, terminal_width=78)
    assert shown.exit_code == 0
    return shown.stdout


@pytest.mark.parametrize("name", COMMANDS)
def test_help_describes_every_input_and_gives_examples_that_parse(name):
    command, shown = COMMANDS[name], help_of(name)
    assert [one.name for one in command.params if not (one.help or "").endswith(".")] == []
    if hasattr(command, "commands"):
        summaries = shown.partition("Commands:\n")[2].splitlines()
        assert summaries and [line for line in summaries if not re.search(r"\w\.$", line)] == []
        return
    examples = re.findall(rf"^    {name}\b([^>\n]*)", shown, re.MULTILINE)
    assert examples
    for example in examples:
        # It raises for an unknown option, a bad value or a missing argument, and runs nothing.
        command.make_context(name, shlex.split(example))


@pytest.mark.parametrize(("kind", "command"), STATIONS.items())
def test_the_file_in_a_stations_help_is_accepted(kind, command, tmp_path):
    file = tmp_path / "station.toml"
    file.write_text(dedent(re.search(r"holds:\n(.*?)\n\n", help_of(f"shelfchain-device {command}"), re.S)[1]))
    assert read_settings(file).kind == kind
