"""The Flask application."""

import pkgutil
from functools import partial
from importlib import import_module
from importlib.metadata import version

from apiflask import APIFlask
from werkzeug.routing import IntegerConverter, Map, PathConverter

from ..demo.virtual import VirtualLibrary
from ..members.sessions import end_sessions_of_unenrolled
from ..runtime import Running
from ..shapes import MAX_ID
from ..transfer.page.uploads import Uploads
from . import openapi, routes, rpc, static
from .bodies import MAX_BODY_BYTES
from .failures import answer_failures
from .headers import protect
from .language import negotiate_language
from .live import Live
from .perimeter import Perimeter
from .rates import Rates
from .routing import Route, Routes
from .seats import Seats

# How long a write waits to be mined before it answers "pending".
SETTLE_SECONDS = 20


class IdConverter(IntegerConverter):
    def __init__(self, url_map: Map) -> None:
        super().__init__(url_map, max=MAX_ID)


class PageConverter(PathConverter):
    regex = r"(?!api/|rpc$)[^/].*?"
    part_isolating = False


def all_routes() -> list[Routes]:
    modules = pkgutil.iter_modules(routes.__path__)
    return [import_module(f".{module.name}", routes.__name__).routes for module in modules]


def bare_app(sandbox: bool) -> APIFlask:
    """The routes without a library behind them, which is enough to describe them."""
    # No documentation page: the usual ones load scripts from other sites.
    app = APIFlask(
        "shelfchain",
        title="Shelfchain",
        version=version("shelfchain"),
        spec_path="/api/openapi.json",
        docs_path=None,
        # Flask takes None, though APIFlask does not say so.
        static_folder=None,  # type: ignore[arg-type]
    )
    app.config.update(
        OPENAPI_VERSION="3.1.0", MAX_CONTENT_LENGTH=MAX_BODY_BYTES, SETTLE_SECONDS=SETTLE_SECONDS
    )
    app.url_map.converters.update(int=IdConverter, page=PageConverter)
    declared: list[Route] = []
    for resource in all_routes():
        if sandbox or not resource.blueprint.name.startswith("demo"):
            app.register_blueprint(resource.blueprint)
            declared += resource.declared
    app.register_blueprint(rpc.blueprint)
    app.register_blueprint(static.blueprint)
    app.spec_processor(partial(openapi.complete, declared))
    answer_failures(app)
    negotiate_language(app)
    return app


def create_app(running: Running) -> APIFlask:
    library = running.library
    app = bare_app(library.settings.sandbox)
    live = Live(app, library)
    app.extensions.update(library=library, engine=running.engine, live=live, floor=live.floor, rates=Rates())
    app.extensions["uploads"] = Uploads(library)
    app.after_request(protect)
    perimeter = Perimeter(Seats(app), library.settings.public_url, library.settings.proxies)
    # Flask's documented way to add middleware.
    app.wsgi_app = perimeter  # type: ignore[method-assign]
    running.engine.indexer.listeners.append(partial(end_sessions_of_unenrolled, library))
    running.engine.indexer.listeners.append(live.changed)
    running.engine.indexer.listeners.append(live.floor.changed)
    if library.settings.sandbox:
        app.extensions["virtual"] = running.ending.enter_context(VirtualLibrary(library, live.announce))
    running.engine.settle_listeners.append(live.settled)
    running.engine.settle_listeners.append(live.floor.settled)
    return app
