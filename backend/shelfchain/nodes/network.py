"""A network of validators on this machine's loopback, kept in one folder."""

import json
import random
import secrets
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path

from eth_account import Account
from pydantic import BaseModel

from ..chain.rpc import NodeDown
from ..chain.transactions import KeySender
from ..problems import NotFound, Problem, Unavailable
from ..storage.folder import write_private
from .genesis import clique_genesis
from .sealer import sealing
from .validator import LOOPBACK, Seat, Validator, new_seat
from .watch import Watch

# Below those that systems hand out by themselves, so that they are still free at the next start.
PORTS = range(20_000, 32_000)


class Layout(BaseModel):
    """The contents of `network.json`."""

    period: int
    seats: list[Seat]


class Network:
    def __init__(self, path: Path) -> None:
        self.path = path
        # Funded in the first block, for a library's administrator.
        self.administrator_key = path / "administrator.key"
        self._treasury_key = path / "treasury.key"
        self._genesis = path / "genesis.json"
        self._layout = path / "network.json"

    @property
    def exists(self) -> bool:
        return self._layout.exists()

    def create(self, count: int, period: int) -> None:
        """The layout is written last, so this can be run again if it is cut short."""
        ports = _free_ports()
        seats = [
            new_seat(self._folder(index), secrets.token_bytes(32), secrets.token_bytes(32), *islice(ports, 2))
            for index in range(count)
        ]
        funded = []
        for file in (self.administrator_key, self._treasury_key):
            account = Account.create()
            write_private(file, account.key.hex().encode())
            funded.append(account.address)
        genesis = clique_genesis(funded, [seat.address for seat in seats], period)
        write_private(self._genesis, json.dumps(genesis, indent=2).encode())
        write_private(self._layout, Layout(period=period, seats=seats).model_dump_json(indent=2).encode())

    def layout(self) -> Layout:
        if not self.exists:
            raise NotFound(
                "no_network",
                "There is no network in {path}. Create one with “shelfchain validators start”.",
                path=self.path,
            )
        try:
            return Layout.model_validate_json(self._layout.read_bytes())
        except (OSError, ValueError) as error:
            raise Problem(
                "bad_settings", "{path} cannot be read: {cause}", path=self._layout, cause=error
            ) from error

    @contextmanager
    def running(self) -> Iterator[Watch]:
        """From when the validators have agreed on a new block. The caller holds the folder's lock."""
        validators = self._validators()
        with ExitStack() as stack:
            for validator in validators:
                validator.stop_orphan()
                _check_ports(validator.seat, self._layout)
                stack.enter_context(sealing(validator.sealing_key, validator.sealer))
            # One by one, so that each finds those before it listening.
            for validator in validators:
                stack.enter_context(validator)
            watch = Watch(validators, self.layout().period)
            watch.await_agreement()
            yield watch

    def fund(self, address: str, wei: int) -> None:
        key = self._treasury_key
        for validator in self._validators():
            with suppress(NodeDown):
                validator.rpc.head()
                break
        else:
            raise Unavailable("network_down", "No validator answers. Run “shelfchain validators start”.")
        KeySender(validator.rpc, bytes.fromhex(key.read_text())).send(address, value=wei)

    def _validators(self) -> list[Validator]:
        seats = self.layout().seats
        return [
            Validator(self._folder(index), self._genesis, seat, seats[:index] + seats[index + 1 :])
            for index, seat in enumerate(seats)
        ]

    def _folder(self, index: int) -> Path:
        return self.path / f"validator-{index + 1}"


def _is_free(port: int) -> bool:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError:
        return False
    return True


def _free_ports() -> Iterator[int]:
    return filter(_is_free, random.SystemRandom().sample(PORTS, len(PORTS)))


def _check_ports(seat: Seat, layout: Path) -> None:
    for port in (seat.peer_port, seat.rpc_port):
        if not _is_free(port):
            raise Problem(
                "port_taken",
                "Another program has port {port}. Stop it, or choose another port in {path}.",
                port=port,
                path=layout,
            )
