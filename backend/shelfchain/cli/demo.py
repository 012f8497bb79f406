import json
import os
import webbrowser
from pathlib import Path
from typing import Annotated

import typer
from rich.table import Table

from .sip2_options import Sip2Cert, Sip2Host, Sip2Key, Sip2Port, open_port
from .terminal import DEFAULT_PORT, Port, Preset, Timezone, local_timezone, output, stop_on_terminate


def _default_folder() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "shelfchain/demo"


def demo(
    data: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The sandbox's folder.", show_default="~/.local/share/shelfchain/demo"
        ),
    ] = None,
    port: Port = DEFAULT_PORT,
    empty: Annotated[
        bool, typer.Option("--empty", help="With the accounts, but no titles or loans.")
    ] = False,
    preset: Preset = "campus",
    timezone: Timezone = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open the browser.")] = False,
    sip2_port: Sip2Port = None,
    sip2_host: Sip2Host = None,
    sip2_cert: Sip2Cert = None,
    sip2_key: Sip2Key = None,
) -> None:
    """Run a sandbox library, to try Shelfchain.

    It has books, patrons, an account for each role, and a clock that can be moved. Stop it with Ctrl-C; the
    next start carries on. Delete its folder to start afresh, or for --empty, --preset and --timezone to take
    effect.

    Once it is ready, demo.json in its folder gives scripts its address and accounts.

    \b
    Examples:
      shelfchain demo
      shelfchain demo --data ./trial --empty --port 0 --no-browser
    """
    from ..demo import machine, people, sandbox
    from ..deployment.plan import Plan
    from ..runtime import Running
    from ..storage.folder import Folder, write_private
    from ..web.server import Server, listen, url_of

    plan = Plan(sandbox.NAME, timezone or local_timezone(), preset=preset)
    folder = Folder(data or _default_folder())
    ready_file = folder.path / "demo.json"
    folder.create()

    def ready(live: Running) -> None:
        accounts = {
            one.username: one.model_dump(include={"username", "password"}) for one in people.MAIN_ACCOUNTS
        }
        table = Table("Username", "Password", "Name", "Card", box=None, pad_edge=False)
        for one in people.existing_accounts(live.library):
            table.add_row(one.username, one.password, one.real_name, one.card)
        output.print(f"\nThe sandbox library is at {url}\n", style="bold")
        output.print(table)
        output.print(f"\nIts contracts are at {live.library.settings.address}, through {url}/rpc")
        facts: dict[str, object] = {"url": url, "accounts": accounts}
        if sip2:
            machine.ensure_machine(live.library)
            facts["sip2"] = {"port": sip2.socket.getsockname()[1], **machine.LOGIN}
            login, password = machine.LOGIN.values()
            output.print(
                f"SIP2 machines connect to {sip2}, in UTF-8, as {login} with the password {password}"
            )
        output.print("Ctrl-C stops it.")
        write_private(ready_file, json.dumps(facts, indent=2).encode())
        if not no_browser:
            webbrowser.open(url)

    stop_on_terminate()
    with folder.locked():
        ready_file.unlink(missing_ok=True)
        listener = listen("127.0.0.1", port)
        url = url_of(listener)
        sip2 = open_port("127.0.0.1", sip2_host, sip2_port, sip2_cert, sip2_key)
        if not sandbox.ensure_sandbox(folder, plan, empty):
            output.print(
                f"Carrying on with the sandbox in {folder.path}. Delete that folder to start afresh."
            )
        try:
            Server(folder, listener, ready, sip2).run()
        finally:
            ready_file.unlink(missing_ok=True)


def register(app: typer.Typer) -> None:
    app.command()(demo)
