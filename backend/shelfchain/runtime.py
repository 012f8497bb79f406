"""Opening a library for use: with its node and engine, or beside the server that runs them."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field

from .chain.courier import Pace
from .chain.rpc import Rpc
from .engine import Engine
from .library import Library, clock_of
from .nodes.anvil import Anvil
from .nodes.endpoints import connect
from .nodes.geth import MAX_LEAD, Geth
from .nodes.geth_program import geth_program
from .nodes.outside import outside_nodes
from .nodes.process import NodeProcess, recorded_endpoint
from .problems import Problem
from .read_model import load_subjects
from .storage.database import Database
from .storage.folder import Folder, FolderInUse, Settings, Starting
from .storage.migrate import is_current, mend_read_model
from .storage.peers import peers_of
from .storage.secret import read_secret

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Running:
    library: Library
    engine: Engine
    # For whatever must stop before the engine does.
    ending: ExitStack = field(default_factory=ExitStack)


def own_node(folder: Folder, settings: Settings) -> NodeProcess | None:
    if settings.node == "anvil":
        return Anvil(folder.chain, clock_of(folder, settings))
    return Geth(folder.chain) if settings.node == "geth" else None


def check_usable(folder: Folder) -> Settings:
    """Does what may fail, ask or take long, before anything is started."""
    settings = folder.read_settings()
    with closing(Database(folder.database)) as database:
        if not is_current(database):
            raise Problem(
                "upgrade_needed",
                "The database is from an older Shelfchain. Run “shelfchain upgrade --data {path}”.",
                path=folder.path,
            )
    read_secret(folder.secret_file)
    if settings.node == "geth":
        geth_program()
    return settings


@contextmanager
def node_started(folder: Folder, settings: Settings) -> Iterator[tuple[NodeProcess | None, Rpc]]:
    """Runs the library's node, if it has its own. The caller holds the folder's lock."""
    node = own_node(folder, settings)
    if node is None:
        yield None, outside_nodes(settings)
    else:
        with node:
            yield node, node.rpc


def node_beside(folder: Folder, settings: Settings) -> Rpc:
    """The node of a library that another process is running."""
    if settings.node == "rpc":
        return outside_nodes(settings)
    endpoint = recorded_endpoint(folder.chain)
    if endpoint is None:
        raise Starting
    return connect(endpoint)


def take_lock(stack: ExitStack, folder: Folder) -> bool:
    """Holds the folder until the stack closes, unless another process has it."""
    try:
        stack.enter_context(folder.locked())
    except FolderInUse:
        return False
    return True


@contextmanager
def others_kept_out(folder: Folder) -> Iterator[None]:
    """The folder's lock keeps out this machine's server. This keeps out those that share its database."""
    with closing(Database(folder.database)) as database, peers_of(database).kept_out():
        yield


@contextmanager
def opened(folder: Folder) -> Iterator[tuple[NodeProcess | None, Library]]:
    """The library with its node, and nothing relaying or indexing. The caller holds the folder's lock."""
    load_subjects()
    with node_started(folder, check_usable(folder)) as (node, rpc):
        library = Library.open(folder, rpc)
        with closing(library.database):
            if mend_read_model(library.database):
                log.warning("Part of the read model is missing; building it again from the chain.")
            yield node, library


def _pace_of(node: NodeProcess | None) -> Pace:
    return Pace(max_lead=MAX_LEAD if isinstance(node, Geth) else None, stand_by=0.25 if node else 0)


@contextmanager
def running(folder: Folder, pace: Pace | None = None) -> Iterator[Running]:
    """Runs the library's node and engine. The caller holds the folder's lock."""
    with opened(folder) as (node, library):
        engine = Engine(library, node, pace or _pace_of(node))
        # A node of its own belongs to one machine: a copy of the folder would run a second chain.
        with library.peers.joined(alone=node is not None), ExitStack() as ending:
            engine.start()
            ending.callback(engine.stop)
            yield Running(library, engine, ending)


@contextmanager
def attached(folder: Folder) -> Iterator[Library]:
    """Opens the library for a command, whether or not a server is running on the folder."""
    settings = check_usable(folder)
    with ExitStack() as stack:
        if take_lock(stack, folder):
            live = stack.enter_context(running(folder))
            live.engine.started.wait()
            library = live.library
        else:
            load_subjects()
            library = Library.open(folder, node_beside(folder, settings))
            stack.callback(library.database.close)
        yield library
