"""`shelfchain-device probe`."""

from typing import Annotated

import typer
from serial.tools.list_ports import comports

from ..drivers import probe as probing
from ..errors import DeviceError

_NO_PORTS = "This computer has no serial ports. Plug the device in; its USB adapter may need a driver."


def probe(
    ports: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="PORT",
            help="Such as /dev/ttyUSB0, COM3 or socket://host:port. Leave out to list the ports.",
        ),
    ] = None,
    baud: Annotated[
        int | None, typer.Option(min=1, max=4_000_000, metavar="N", help="Try this speed only.")
    ] = None,
) -> None:
    """Find the protocol and speed of a device.

    It exits with 1 if nothing that it knows answers on a port.

    \b
    Examples:
      shelfchain-device probe
      shelfchain-device probe /dev/ttyUSB0 --baud 57600
    """
    if not ports:
        # Never probed unasked: a port may belong to a modem or a printer.
        found = [f"{port.device}  {port.description}" for port in sorted(comports())]
        print("\n".join(["Name the port to probe. This computer has:", *found]) if found else _NO_PORTS)
        return
    failed = False
    for port in ports:
        try:
            finding = probing.probe(port, (baud,) if baud else probing.BAUDS)
            print(f"{port}: {finding.protocol} at {finding.baud} baud ({finding.detail})")
        except DeviceError as error:
            typer.secho(str(error), fg="red", err=True)
            failed = True
    raise typer.Exit(int(failed))


def register(app: typer.Typer) -> None:
    app.command()(probe)
