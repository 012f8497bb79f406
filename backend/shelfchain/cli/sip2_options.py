"""The SIP2 options that `serve` and `demo` share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..problems import BadInput, Problem

if TYPE_CHECKING:
    from ..sip2.listener import Port

Sip2Port = Annotated[
    int | None,
    typer.Option(
        min=0, max=65535, metavar="N", help="Answer self-check machines on this port, usually 6001."
    ),
]
Sip2Host = Annotated[
    str | None,
    typer.Option(metavar="HOST", help="The address to listen on for SIP2.", show_default="as for the pages"),
]
Sip2Cert = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Speak SIP2 over TLS, with this certificate.")
]
Sip2Key = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The certificate's private key, if that is in a file of its own."),
]


def open_port(
    pages_host: str, host: str | None, port: int | None, certificate: Path | None, key: Path | None
) -> "Port | None":
    from ..sip2.listener import Port, tls_context
    from ..web.server import listen

    if port is None:
        if host or certificate or key:
            raise BadInput("sip2_port_needed", "The other SIP2 options need --sip2-port.")
        return None
    if key and not certificate:
        raise BadInput("sip2_cert_needed", "--sip2-key needs --sip2-cert.")
    tls = tls_context(certificate, key) if certificate else None
    try:
        return Port(listen(host or pages_host, port), tls)
    except Problem as problem:
        raise Problem(
            problem.name,
            "Cannot listen for SIP2 on {host} port {port}: {cause}. Check --sip2-host and --sip2-port.",
            host=host or pages_host,
            port=port,
            cause=problem.phrase.details.get("cause", "it is in use"),
        ) from None
