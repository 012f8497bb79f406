"""What a route knows about its request."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Response, current_app, request

from ..actors import Actor
from ..library import Library
from ..members.sessions import actor_for
from ..problems import Forbidden, NotSignedIn
from ..stations import pairing, roster
from ..stations.floor import Floor

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


def current_library() -> Library:
    library: Library = current_app.extensions["library"]
    return library


def current_floor() -> Floor:
    floor: Floor = current_app.extensions["floor"]
    return floor


def cookie_name(library: Library) -> str:
    # Cookies ignore the port, and one machine may serve several libraries.
    return f"shelfchain_{library.settings.address[2:10].lower()}"


def is_behind_tls(library: Library) -> bool:
    return (library.settings.public_url or "").startswith("https://")


def set_cookie(
    library: Library, response: Response, name: str, value: str, max_age: int | None = None
) -> None:
    secure = is_behind_tls(library) or request.is_secure
    response.set_cookie(name, value, max_age, httponly=True, samesite="Lax", secure=secure)


def session_token(library: Library) -> str | None:
    if request.authorization and request.authorization.type == "bearer":
        return request.authorization.token
    return request.cookies.get(cookie_name(library))


def bearer_of(library: Library, token: str, *, active: bool = False) -> Actor | None:
    if pairing.is_a_stations(token):
        return pairing.actor_for(library, token)
    return actor_for(library, token, active=active)


def current_actor(library: Library, *, active: bool = False) -> Actor | None:
    token = session_token(library)
    return bearer_of(library, token, active=active) if token else None


def is_own_origin(library: Library, origin: str, host: str) -> bool:
    public = urlsplit(library.settings.public_url or "")
    if origin.partition("://")[2] == public.netloc:
        return origin == f"{public.scheme}://{public.netloc}"
    return origin in (f"http://{host}", f"https://{host}")


def refuse_other_sites(library: Library) -> None:
    """Browsers say where a request comes from, and pages cannot forge that. Programs say nothing."""
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site is not None:
        trusted = site in ("same-origin", "none")
    else:
        trusted = origin is None or is_own_origin(library, origin, request.host)
    if not trusted:
        raise Forbidden("cross_site", "This request came from another site, so it was refused.")


@dataclass(frozen=True)
class Context:
    library: Library
    # None for someone who is not signed in.
    viewer: Actor | None

    @property
    def actor(self) -> Actor:
        if self.viewer is None:
            raise NotSignedIn("not_signed_in", "Sign in first.")
        return self.viewer

    @property
    def station(self) -> roster.Station:
        """For a route that admits only stations and their screens."""
        return roster.station_of(self.library, self.actor)
