"""Completes the OpenAPI description that APIFlask makes of routes and inputs: replies and access."""

from collections.abc import Sequence
from types import GenericAlias
from typing import Any, get_args, get_origin

from flask import Response
from pydantic import TypeAdapter

from ..shapes import Page
from ..submissions import Ticket
from . import idempotency
from .replies import Failure, Unsettled
from .routing import Route

Spec = dict[str, Any]

IDEMPOTENCY_KEY = {
    "name": idempotency.HEADER,
    "in": "header",
    "description": "Any unique text. A repeat of the request with the same key acts once.",
    "schema": {"type": "string", "maxLength": idempotency.MAX_LENGTH},
}
FILE = {"schema": {"type": "string", "format": "binary"}}
TOTAL_COUNT = {"X-Total-Count": {"description": "Rows on all pages", "schema": {"type": "integer"}}}


def _data_type(route: Route) -> Any:
    wrapper, inner = get_origin(route.gives), next(iter(get_args(route.gives)), None)
    if wrapper is Page:
        return GenericAlias(list, inner)
    return inner if wrapper is Ticket else Any if route.gives is Response else route.gives


def _response(description: str, schema: Spec) -> Spec:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _envelope(data: Spec) -> Spec:
    properties = {"code": {"type": "integer", "const": 0}, "message": {"type": "string"}, "data": data}
    return {"type": "object", "properties": properties, "required": list(properties)}


def complete(routes: Sequence[Route], spec: Spec) -> Spec:
    types = {"failure": Failure, "unsettled": Unsettled} | {
        str(n): _data_type(r) for n, r in enumerate(routes)
    }
    found, definitions = TypeAdapter.json_schemas(
        [(key, "serialization", TypeAdapter(kind)) for key, kind in types.items()],
        ref_template="#/components/schemas/{model}",
    )
    schemas = {key: schema for (key, _mode), schema in found.items()}
    components = spec.setdefault("components", {})
    inputs = {
        name: schema
        for name, schema in components.get("schemas", {}).items()
        if name not in ("HTTPError", "ValidationError")
    }
    assert not (shared := inputs.keys() & definitions["$defs"].keys()), f"Two models are named {shared}"
    components["schemas"] = inputs | definitions["$defs"]
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}

    for number, route in enumerate(routes):
        operation = spec["paths"][route.path][route.method.lower()]
        done = _response("Done", _envelope(schemas[str(number)]))
        if route.gives is Response:
            # It has no schema: a downloaded file may itself be JSON.
            done = {"description": "A file", "content": {"*/*": {}}}
        operation["responses"] = {"200": done, "default": _response("Refused or failed", schemas["failure"])}
        if get_origin(route.gives) is Page or route.is_short_list:
            done["headers"] = TOTAL_COUNT
        if route.on_ledger:
            waiting = _response("Waiting for a wallet or for the chain", _envelope(schemas["unsettled"]))
            operation["responses"]["202"] = waiting
        if route.upload_limit:
            operation["requestBody"] = {"required": True, "content": {"application/octet-stream": FILE}}
        if route.method != "GET":
            operation.setdefault("parameters", []).append(IDEMPOTENCY_KEY)
        if route.allow is not None:
            operation["security"] = [{"token": []}]
            operation["x-roles"] = sorted(route.allow)
    return spec
