"""`shelfchain-device simulate`."""

import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from inspect import signature
from typing import Annotated

import typer

from .. import simulators
from ..protocols.lines import Door, Sketch
from ..simulators.readers import PROTOCOLS

KINDS = (*PROTOCOLS, *map(str, Sketch), "wedge")

# By how each is typed: its first word, then its arguments.
Actions = dict[str, Callable[..., None]]


def _say(text: str) -> None:
    # One write, because the simulators' threads print too.
    print(text + "\n", end="", flush=True)


def _door(name: str) -> Door:
    if name not in tuple(Door):
        raise ValueError(f"There is no door {name!r}. Say front or back.")
    return Door(name)


def _create(name: str, kind: str, tcp: bool) -> tuple[simulators.Simulator, Actions]:
    match kind:
        case Sketch.CARD:
            card = simulators.CardReaderSimulator(tcp=tcp)
            return card, {"tap UID": card.tap}
        case Sketch.ALARM:
            return simulators.AlarmSimulator(
                tcp=tcp, on_alarm=lambda sounding: _say(f"{name}: {'sounding' if sounding else 'quiet'}")
            ), {}
        case Sketch.DOORS:
            doors = simulators.DoorsSimulator(
                tcp=tcp, on_door=lambda door, state: _say(f"{name}: {door} {state}")
            )
            return doors, {
                "jam DOOR": lambda door: doors.jam(_door(door)),
                "unjam DOOR": lambda door: doors.unjam(_door(door)),
            }
        case "wedge":
            wedge = simulators.WedgeSimulator(tcp=tcp)
            return wedge, {"scan TEXT": wedge.scan}
    pad = simulators.tag_reader_simulator(kind, tcp=tcp)
    return pad, {
        "put TAG...": pad.put,
        "take TAG...": pad.take,
        "pass TAG...": pad.carry_past,
        "clear": pad.clear,
    }


def _obey(devices: dict[str, Actions], name: str, verb: str = "", *arguments: str) -> None:
    if name not in devices:
        raise ValueError(f"There is no device {name!r}. Begin with one of {', '.join(devices)}, or say quit.")
    for usage, action in devices[name].items():
        if usage.split()[0] == verb:
            try:
                signature(action).bind(*arguments)
            except TypeError:
                raise ValueError(f"Say: {name} {usage}") from None
            action(*arguments)
            return
    raise ValueError(f"After {name}, say one of: {' | '.join(devices[name])}")


def simulate(
    devices: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="DEVICE",
            help=f"KIND or NAME=KIND, where KIND is one of {', '.join(KINDS)}. "
            "Leave out for a pad, a card reader, an alarm and doors.",
        ),
    ] = None,
    tcp: Annotated[bool, typer.Option("--tcp", help="Use socket:// ports, not pseudo-terminals.")] = False,
) -> None:
    """Run simulated devices, and work them by typing.

    It prints each device's port, for a station's TOML file, and what you can type.

    \b
    Examples:
      shelfchain-device simulate
      shelfchain-device simulate gate=uhfreader86 alarm
    """
    wanted = [
        (d.partition("=")[0], d.rpartition("=")[2]) for d in devices or ("pad=uhfreader86", *map(str, Sketch))
    ]
    if len(dict(wanted)) < len(wanted):
        raise typer.BadParameter("Give each device its own name, as in pad=uhfreader86 gate=uhfreader86.")
    for name, kind in wanted:
        if kind not in KINDS or name.split() != [name]:
            raise typer.BadParameter(f"Give KIND or NAME=KIND, where KIND is one of {', '.join(KINDS)}.")
    with ExitStack() as running, suppress(KeyboardInterrupt):
        actions: dict[str, Actions] = {}
        for name, kind in wanted:
            device, own = _create(name, kind, tcp)
            running.enter_context(device)
            actions[name] = own | {"unplug": device.unplug, "replug": device.replug}
            _say(f"{name} ({kind}) is on {device.port}\n    {name} {' | '.join(actions[name])}")
        _say("Type a device's name and what to do, or quit.")
        for words in filter(None, map(str.split, sys.stdin)):
            if words == ["quit"]:
                break
            try:
                _obey(actions, *words)
            except ValueError as error:
                _say(str(error))


def register(app: typer.Typer) -> None:
    app.command()(simulate)
