"""Live updates over Socket.IO. A message says only that something changed; pages then ask the API.

- `catalogue`, to everyone: it names no title, which would tell an onlooker what was just lent.
- `circulation`, to staff, and to the patrons concerned.
- `settled`, to whoever submitted it: `{submission_id}`.

The stations' events are listed in docs/stations.md.
"""

import threading
import time
from typing import Any

import sqlalchemy as sa
from flask import Flask, request
from flask_socketio import ConnectionRefusedError, SocketIO, join_room

from ..actors import DEVICES, LIST_KEEPERS, SCREENS, SIGNED_IN, STAFF, Actor
from ..chain.events import Event
from ..library import Library
from ..members.sessions import standing_tokens
from ..members.tables import IS_LINKED, accounts, members
from ..stations import pairing
from ..stations.announcing import Audience
from ..stations.floor import Floor
from ..storage.outages import Outage
from ..storage.statements import among
from .context import bearer_of, is_own_origin, session_token
from .routing import ANYONE, Access
from .websockets import MAX_MESSAGE_BYTES, BoundedWebSocket

PUBLIC_ROOM, STAFF_ROOM, OWN_ROOM = Audience.PUBLIC, Audience.STAFF, Audience.ACCOUNT
SIGNED_IN_ROOM = "signed-in"
ROOMS: dict[str, Access] = {
    PUBLIC_ROOM: ANYONE,
    SIGNED_IN_ROOM: SIGNED_IN,
    STAFF_ROOM: STAFF,
    OWN_ROOM: SIGNED_IN,
    Audience.DEVICE: DEVICES,
    Audience.SCREEN: SCREENS,
    Audience.LIST_KEEPERS: LIST_KEEPERS,
}
# Sessions also end by time, and in other processes, so they are looked at this often.
WATCH_SECONDS = 0.5
# More events than this are announced to everyone, without a look at whom they concern.
MAX_EXAMINED = 400
# These change a name that any title's page may show.
SHARED_NAMES = ("HeadingDescribed", "BranchSet", "CopyTypeSet")

_ACCOUNTS_OF = sa.select(accounts.c.id).join_from(accounts, members, IS_LINKED).where(among(members.c.number))


def account_room(account_id: int) -> str:
    return OWN_ROOM.format(own=account_id)


def _socket_id() -> str:
    # Flask-SocketIO adds it to the request.
    return str(request.sid)  # type: ignore[attr-defined]


class Live:
    def __init__(self, app: Flask, library: Library) -> None:
        self._library = library
        # The session's token for each socket that has one.
        self._tokens: dict[str, str] = {}
        self._devices: dict[str, Actor] = {}
        self.floor = Floor(library, self.announce)
        self._watcher: threading.Thread | None = None
        self._lock = threading.Lock()
        self.socket = SocketIO(
            app,
            async_mode="threading",
            # Otherwise each message from a client would start a thread.
            async_handlers=False,
            manage_session=False,
            max_http_buffer_size=MAX_MESSAGE_BYTES,
            cors_allowed_origins=lambda origin, environ: is_own_origin(
                library, origin or "", environ.get("HTTP_HOST", "")
            ),
        )
        # Engine.IO has no option for this.
        self.socket.server.eio._async = self.socket.server.eio._async | {"websocket": BoundedWebSocket}
        self.socket.on_event("connect", self._connect)
        self.socket.on_event("disconnect", self._disconnect)
        library.peers.listeners["announced"].append(lambda told: self._announce_here(*told))

    def _connect(self, auth: Any = None) -> None:
        """The server alone chooses rooms, from the request's session or from `auth.token`."""
        given = auth.get("token") if isinstance(auth, dict) else None
        token = given if isinstance(given, str) else session_token(self._library) or ""
        actor = bearer_of(self._library, token)
        if actor is None and pairing.is_a_stations(token):
            # Let in as a stranger, it would believe that it was being kept up to date.
            raise ConnectionRefusedError("not_signed_in")
        for room, allow in ROOMS.items():
            if allow is None or (actor and actor.role in allow):
                join_room(room.format(own=actor and abs(actor.account_id)))
        if actor and actor.role in DEVICES:
            self._devices[_socket_id()] = actor
            self.floor.connected(-actor.account_id)
        if actor:
            with self._lock:
                self._tokens[_socket_id()] = token
                if self._watcher is None or not self._watcher.is_alive():
                    self._watcher = threading.Thread(target=self._watch, name="sockets", daemon=True)
                    self._watcher.start()

    def _disconnect(self, _reason: object = None) -> None:
        with self._lock:
            self._tokens.pop(_socket_id(), None)
        if device := self._devices.pop(_socket_id(), None):
            self.floor.disconnected(-device.account_id)

    def _watch(self) -> None:
        """Closes the sockets whose sessions have ended, for as long as there are any to watch."""
        while True:
            time.sleep(WATCH_SECONDS)
            with self._lock:
                watched = dict(self._tokens)
                if not watched:
                    self._watcher = None
                    return
            try:
                standing = standing_tokens(self._library, watched.values())
                standing |= pairing.standing_tokens(self._library, watched.values())
            except Outage:
                continue
            for sid, token in watched.items():
                if token not in standing:
                    self.socket.server.disconnect(sid)

    def announce(self, event: str, data: dict[str, Any], audience: Audience, own: int = 0) -> None:
        """To the clients of every server."""
        self._announce_here(event, data, audience, own)
        self._library.peers.tell("announced", [event, data, audience, own])

    def _announce_here(self, event: str, data: dict[str, Any], audience: str, own: int = 0) -> None:
        self.socket.emit(event, data, to=audience.format(own=own))

    def settled(self, account_id: int, submission_id: str) -> None:
        self.socket.emit("settled", {"submission_id": submission_id}, to=account_room(account_id))

    def changed(self, events: list[Event]) -> None:
        """With no events, the chain was rewound and anything may have changed."""
        if not events or len(events) > MAX_EXAMINED:
            self.socket.emit("catalogue", {}, to=PUBLIC_ROOM)
            self.socket.emit("circulation", {}, to=SIGNED_IN_ROOM)
            return

        def named(*arguments: str) -> set[int]:
            return {
                event[name]
                for event in events
                if event.name != "Acted"
                for name in arguments
                if name in event.args
            }

        with self._library.database.read() as connection:
            concerned = connection.scalars(_ACCOUNTS_OF, {"among": list(named("patron", "member"))}).all()
        if named("title", "copy") or any(event.name in SHARED_NAMES for event in events):
            self.socket.emit("catalogue", {}, to=PUBLIC_ROOM)
        self.socket.emit("circulation", {}, to=[STAFF_ROOM, *map(account_room, concerned)])
