"""Engine.IO's websocket transport, with a bound on a message's size and an end that is always noticed."""

import socket
from contextlib import suppress
from typing import Any

from engineio.async_drivers.threading import SimpleWebSocketWSGI
from simple_websocket import ConnectionClosed

MAX_MESSAGE_BYTES = 16_384
LOOK_SECONDS = 1


class BoundedWebSocket(SimpleWebSocketWSGI):
    def __init__(self, handler: Any, server: Any) -> None:
        # Engine.IO itself measures a message only once it holds all of it.
        super().__init__(handler, server, max_message_size=MAX_MESSAGE_BYTES)

    def wait(self) -> Any:
        """simple-websocket does not wake a reader when this side closes, which would leak its thread."""
        with suppress(ConnectionClosed):
            while True:
                if (message := self.ws.receive(LOOK_SECONDS)) is not None:
                    return message
        return None

    def close(self) -> None:
        with suppress(OSError, ConnectionClosed):
            super().close()
        # Its own thread waits on the socket, for a peer that may never answer.
        with suppress(OSError):
            self.ws.sock.shutdown(socket.SHUT_RDWR)
