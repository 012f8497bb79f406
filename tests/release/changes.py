"""What an interface promised in its snapshot and no longer keeps. Each comparer yields sentences."""

import re

from .schema_changes import ANYTHING, Comparison


def fact_breaks(old, new):
    """For things that can never change, by name."""
    for name, value in old.items():
        if name not in new:
            yield f"{name}: is gone"
        elif new[name] != value:
            yield f"{name}: was {value!r}, and is {new[name]!r}"


def call_breaks(old, new):
    """For commands, functions and files: by name, the schema of what each `takes`, and of what it `gives`."""
    for name, call in old.items():
        if name not in new:
            yield f"{name}: is gone"
            continue
        for side, schema in call.items():
            current = new[name].get(side, ANYTHING)
            yield from Comparison(schema, current, side == "takes").breaks(schema, current, f"{name} {side}")


def _operations(description):
    """By method and path. The name of a path's parameter is not sent, so it may change."""
    return {
        (method, re.sub(r"{\w+}", "{}", path)): (path, operation)
        for path, methods in description["paths"].items()
        for method, operation in methods.items()
    }


def _request(path, operation):
    """Its parameters and its body, as the fields of one object."""
    places = re.findall(r"{(\w+)}", path)
    fields, required = {}, []
    for parameter in operation.get("parameters", ()):
        kind, name = parameter["in"], parameter["name"]
        key = f"{kind} {places.index(name) + 1 if kind == 'path' else name}"
        fields[key] = parameter["schema"]
        required += [key] if parameter.get("required") else []
    for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
        key = "body" if media_type == "application/json" else media_type
        fields[key] = body["schema"]
        required.append(key)
    return {"properties": fields, "required": required}


def _replies(operation):
    """The body and the headers of each reply, as the fields of one object."""
    fields = {}
    for status, reply in operation["responses"].items():
        for media_type, body in reply["content"].items():
            key = status if media_type == "application/json" else f"{status} {media_type}"
            fields[key] = body.get("schema", ANYTHING)
        fields |= {f"{status} {name}": header["schema"] for name, header in reply.get("headers", {}).items()}
    return {"properties": fields}


def _access_breaks(old, new, where):
    if "x-roles" not in new:
        return
    if "x-roles" not in old:
        yield f"{where}: now needs a sign-in"
    yield from (
        f"{where}: is now closed to {role}" for role in old.get("x-roles", ()) if role not in new["x-roles"]
    )


def route_breaks(old, new):
    """For two OpenAPI descriptions."""
    sent, given = Comparison(old, new, is_sent=True), Comparison(old, new, is_sent=False)
    current = _operations(new)
    for key, (path, before) in _operations(old).items():
        where = f"{key[0].upper()} {path}"
        if key not in current:
            yield f"{where}: is gone"
            continue
        new_path, after = current[key]
        yield from _access_breaks(before, after, where)
        yield from sent.breaks(_request(path, before), _request(new_path, after), where)
        yield from given.breaks(_replies(before), _replies(after), where)
        yield from (
            f"{where}: can now answer {new}" for new in after["responses"].keys() - before["responses"].keys()
        )
