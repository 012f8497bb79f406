"""Declaring routes.

A handler takes a `Context`, its path arguments, and a pydantic `body` or `query`. It returns its
`data`, a `Page`, a `Ticket` for something submitted to the ledger, or a whole `Response`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, wraps
from typing import Any, TypeVar, get_origin, get_type_hints

from apiflask import APIBlueprint
from flask import Response, current_app, g, request
from werkzeug.datastructures import ImmutableMultiDict

from .. import submissions
from ..actors import Role, StationRole
from ..chain.refusals import refusal
from ..shapes import OptionalPaging
from . import bodies, idempotency, rates
from .context import SAFE_METHODS, Context, current_actor, current_library, refuse_other_sites
from .language import speak_to
from .replies import submission_reply, success

Handler = TypeVar("Handler", bound=Callable[..., Any])
# The roles that may call a route; ANYONE needs no sign-in.
Access = frozenset[Role | StationRole] | None
ANYONE: Access = None


@dataclass(frozen=True)
class Route:
    method: str
    rule: str
    allow: Access
    # The type of the reply's `data`, as the handler declares it.
    gives: Any
    upload_limit: int | None

    @property
    def path(self) -> str:
        """The rule as OpenAPI writes it."""
        return re.sub(r"<(?:[^:>]+:)?([^>]+)>", r"{\1}", self.rule)

    @property
    def on_ledger(self) -> bool:
        return get_origin(self.gives) is submissions.Ticket

    @property
    def is_short_list(self) -> bool:
        return self.method == "GET" and get_origin(self.gives) is list


class Routes:
    def __init__(self, name: str) -> None:
        self.blueprint = APIBlueprint(name, __name__, tag=name)
        self.declared: list[Route] = []
        self.get = partial(self.route, "GET")
        self.post = partial(self.route, "POST")
        self.put = partial(self.route, "PUT")
        self.delete = partial(self.route, "DELETE")

    def route(
        self, method: str, rule: str, /, *, allow: Access, gives: Any = None, upload_limit: int | None = None
    ) -> Callable[[Handler], Handler]:
        """Declares a route.

        `gives` describes the `data` of a handler that builds its own `Response`. A route with an
        `upload_limit` takes a file of up to that many bytes as its whole body, in `request.stream`.
        """

        def register(handler: Handler) -> Handler:
            hints = get_type_hints(handler)
            route = Route(method, rule, allow, gives or hints["return"], upload_limit)
            self.declared.append(route)

            @wraps(handler)
            def run(paging: OptionalPaging | None = None, **arguments: Any) -> Response | str:
                if route.on_ledger and method not in SAFE_METHODS:
                    basket = getattr(arguments.get("body"), "items", ())
                    rates.count_paid_actions(g.context.actor, len(basket) or 1)
                result = handler(g.context, **arguments)
                if isinstance(result, submissions.Ticket):
                    return result.id
                if isinstance(result, Response):
                    return result
                return success(paging.of(result) if paging else result)

            validated: Callable[..., Any] = run
            for name, location in (("body", "json"), ("query", "query")):
                if name in hints:
                    validated = self.blueprint.input(hints[name], location=location, arg_name=name)(validated)
            if route.is_short_list:
                validated = self.blueprint.input(OptionalPaging, "query", arg_name="paging")(validated)

            @wraps(validated)
            def view(**arguments: Any) -> Response:
                return _serve(route, partial(validated, **arguments))

            self.blueprint.add_url_rule(rule, view_func=view, methods=[method])
            return handler

        return register


def _serve(route: Route, act: Callable[[], Response | str]) -> Response:
    library = current_library()
    writes = request.method not in SAFE_METHODS
    if writes:
        refuse_other_sites(library)
    # As a form sends it, “?year=” is a filter that was not filled in.
    request.args = ImmutableMultiDict([pair for pair in request.args.items(multi=True) if pair[1]])
    # An open page asks for public things by itself, which must not keep its session alive.
    viewer = current_actor(library, active=route.allow is not None)
    if viewer and viewer.is_station and route.allow is None:
        # Outside its own job, a station is nobody.
        viewer = None
    speak_to(viewer)
    rates.count_request(viewer, route.rule)
    if route.allow is not None and Context(library, viewer).actor.role not in route.allow:
        raise refusal("not_allowed")
    if route.upload_limit:
        body = bodies.spool_upload(route.upload_limit)
    else:
        bodies.read_json()
        body = request.get_data()
    keyed = idempotency.keyed(library, viewer, body) if writes else None
    g.context = Context(library, replace(viewer, request_key=keyed.key) if viewer and keyed else viewer)

    outcome = idempotency.once(library, keyed, act, route.on_ledger) if keyed else act()
    if isinstance(outcome, Response):
        return outcome
    return submission_reply(library, submissions.wait(library, outcome, current_app.config["SETTLE_SECONDS"]))
