from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Annotated
from urllib.parse import urlsplit

import typer

from ..problems import BadInput
from .sip2_options import Sip2Cert, Sip2Host, Sip2Key, Sip2Port, open_port
from .terminal import DEFAULT_PORT, Data, Port, log_times, output


def _origin(url: str) -> str:
    """As a browser writes it: lower case, without a default port or a closing slash."""
    try:
        parts = urlsplit(url.lower())
        default = {"http": 80, "https": 443}[parts.scheme]
        if parts.hostname and not (parts.path.strip("/") or parts.query or parts.fragment or parts.username):
            host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname.encode("idna").decode()
            return f"{parts.scheme}://{host}" + ("" if parts.port in (None, default) else f":{parts.port}")
    except (KeyError, ValueError):
        pass
    raise BadInput(
        "bad_public_url", "--public-url takes an address without a path, such as https://library.example.org."
    )


def _proxies(given: list[str]) -> list[IPv4Address | IPv6Address]:
    try:
        return [ip_address(text) for text in given if text]
    except ValueError:
        raise BadInput("bad_proxy", "--proxy takes an IP address, such as 192.0.2.7.") from None


def serve(
    data: Data,
    host: Annotated[str, typer.Option(metavar="HOST", help="The address to listen on.")] = "127.0.0.1",
    port: Port = DEFAULT_PORT,
    public_url: Annotated[
        str | None,
        typer.Option(
            metavar="URL", help="Where people reach it through a proxy. It is remembered; '' forgets it."
        ),
    ] = None,
    sip2_port: Sip2Port = None,
    sip2_host: Sip2Host = None,
    sip2_cert: Sip2Cert = None,
    sip2_key: Sip2Key = None,
    proxy: Annotated[
        list[str] | None,
        typer.Option(
            metavar="IP",
            help="The address of a proxy on another machine. Repeatable. It is remembered; '' forgets all.",
        ),
    ] = None,
) -> None:
    """Run a library's pages and API until Ctrl-C.

    It answers this machine only, unless --host says otherwise. For a network, put it behind a proxy with
    HTTPS and give --public-url.

    \b
    Examples:
      shelfchain serve --data ~/library
      shelfchain serve --data ~/library --public-url https://library.example.org
    """
    from ..runtime import check_usable
    from ..storage.folder import Folder
    from ..web.server import Server, listen, url_of

    folder = Folder(data)
    origin = _origin(public_url) if public_url else None
    settings = check_usable(folder)
    with folder.locked():
        listener = listen(host, port)
        url = url_of(listener)
        sip2 = open_port(host, sip2_host, sip2_port, sip2_cert, sip2_key)
        if public_url is not None:
            settings.public_url = origin
        if proxy:
            settings.proxies = _proxies(proxy)
        if public_url is not None or proxy:
            folder.write_settings(settings)
        if settings.public_url:
            output.print(f"People reach it through {settings.public_url}")
        if sip2:
            output.print(f"SIP2 machines connect to {sip2}")
        log_times()
        Server(folder, listener, lambda _: output.print(f"{settings.name} is at {url}"), sip2).run()


def register(app: typer.Typer) -> None:
    app.command()(serve)
