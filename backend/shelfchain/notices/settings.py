"""The mail server that a manager has set."""

import re
import ssl
from typing import Annotated, Literal

import sqlalchemy as sa
from pydantic import AfterValidator, Field, StringConstraints

from ..actors import Actor, Role
from ..languages.phrases import Phrase
from ..library import Library
from ..problems import BadInput
from ..shapes import Input, Output
from ..storage.server_settings import put_setting, setting

# The names under which the server, and why it last failed, are stored.
SERVER, TROUBLE = "mail_server", "mail_trouble"
# Read in a header as the start of an encoded word, which may hide a line break.
ENCODED_WORD = "=?"
_LOCAL_PART = re.compile(r"[\w!#$%&'*+/=?^`{|}~.-]+")
_DOMAIN = re.compile(r"[A-Za-z0-9-]{1,63}(\.[A-Za-z0-9-]{1,63})*")
_PASSWORD_LABEL = "mail password"


def deliverable(address: str) -> str:
    """The address as SMTP writes it. Raises ValueError unless it can be only one address."""
    local, _, domain = address.rpartition("@")
    try:
        domain = domain.encode("idna").decode()
    except UnicodeError:
        domain = ""
    if ENCODED_WORD in local or not (_LOCAL_PART.fullmatch(local) and _DOMAIN.fullmatch(domain)):
        raise ValueError(Phrase("must be an email address, such as library@example.org"))
    return f"{local}@{domain}"


def _host(text: str) -> str:
    if not (_DOMAIN.fullmatch(text) or re.fullmatch(r"[0-9A-Fa-f]{0,4}(:[0-9A-Fa-f]{0,4}){2,7}", text)):
        raise ValueError(Phrase("must be a host's name or address, such as smtp.example.org, without a port"))
    return text


def _plain(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        raise ValueError(Phrase("must have only unaccented letters, digits and punctuation"))
    return text


def _certificate(text: str) -> str:
    if text:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=text)
        except (ssl.SSLError, TypeError, ValueError):
            raise ValueError(
                Phrase("must be a certificate, starting with -----BEGIN CERTIFICATE-----")
            ) from None
    return text


def _trimmed(longest: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, max_length=longest)


Recipient = Annotated[str, _trimmed(254), AfterValidator(deliverable)]


class MailServer(Output):
    host: Annotated[str, _trimmed(253), AfterValidator(_host)]
    port: int = Field(ge=1, le=65535)
    security: Literal["starttls", "tls"]
    username: Annotated[str, _trimmed(254), AfterValidator(_plain)] = ""
    sender: Annotated[Recipient, AfterValidator(_plain)]
    authority: Annotated[str, _trimmed(20_000), AfterValidator(_certificate)] = Field(
        "", description="A certificate to trust, in PEM, where no public authority signed the server's"
    )


class NewMailServer(MailServer, Input):
    password: Annotated[str, StringConstraints(max_length=1000), AfterValidator(_plain)] | None = Field(
        None, description="Null keeps the stored one, unless the server or the username changes"
    )


class StoredServer(MailServer):
    encrypted_password: str
    # Whoever chooses the server can read what passes through it.
    set_by: Role

    def password(self, library: Library) -> str:
        return library.vault.decrypt(bytes.fromhex(self.encrypted_password), _PASSWORD_LABEL).decode()


def stored_server(connection: sa.Connection) -> StoredServer | None:
    stored = setting(connection, SERVER)
    return StoredServer.model_validate(stored) if stored else None


def _password_for(library: Library, old: StoredServer | None, new: NewMailServer) -> str:
    if not new.username:
        return ""
    if new.password is not None:
        return new.password
    # Otherwise one manager could have another's password sent to a server of their own.
    if old is None or any(
        getattr(old, name) != getattr(new, name) for name in ("host", "port", "username", "authority")
    ):
        raise BadInput("mail_password_needed", "Give the password for this server and username.")
    return old.password(library)


def set_server(library: Library, actor: Actor, new: NewMailServer) -> None:
    with library.database.write() as connection:
        password = _password_for(library, stored_server(connection), new)
        stored = StoredServer(
            **new.model_dump(exclude={"password"}),
            encrypted_password=library.vault.encrypt(password.encode(), _PASSWORD_LABEL).hex(),
            set_by=actor.role,
        )
        put_setting(connection, SERVER, stored.model_dump(mode="json"))
        put_setting(connection, TROUBLE, None)


def remove_server(library: Library) -> None:
    with library.database.write() as connection:
        for name in (SERVER, TROUBLE):
            put_setting(connection, name, None)
