"""Each public interface as it is today, in the form in which its snapshot is kept."""

import ast
import inspect
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import get_type_hints

from pydantic import TypeAdapter

from shelfchain.audit.findings import Report
from shelfchain.chain import abi, seals
from shelfchain.operations.checks import Finding
from shelfchain.problems import Problem
from shelfchain.transfer.report import ImportReport
from shelfchain.web.app import bare_app
from shelfchain.web.failures import HTTP_FAILURES
from shelfchain_devices import drivers, errors, simulators
from shelfchain_devices.stations.settings import Settings

from .changes import call_breaks, fact_breaks, route_breaks
from .programs import every_command

ROOT = Path(__file__).parents[2]
SNAPSHOTS = Path(__file__).with_name("snapshots")
# What `--json` prints.
PRINTED = {"shelfchain import": ImportReport, "shelfchain doctor": list[Finding], "shelfchain verify": Report}
PUBLIC_MODULES = (drivers, simulators, errors)
PROSE = ("title", "description", "summary")


def _without_prose(part):
    if isinstance(part, list):
        return list(map(_without_prose, part))
    if not isinstance(part, dict):
        return part
    # A field that is named “title” has a schema, not text.
    kept = {key: value for key, value in part.items() if not (key in PROSE and isinstance(value, str))}
    return {
        key: _without_prose(value) for key, value in kept.items() if key != "tags" or isinstance(value, dict)
    }


def _sources(folder, suffix):
    return [path.read_text(encoding="utf-8") for path in sorted((ROOT / folder).rglob(f"*{suffix}"))]


def openapi():
    app = bare_app(sandbox=True)
    with app.app_context():
        return _without_prose({part: app.spec[part] for part in ("openapi", "paths", "components")})


def _parameters(parameters):
    def spelt(one):
        kind = one["type"].replace("tuple", _parameters(one.get("components", ())))
        return " ".join(filter(None, (kind, one.get("indexed") and "indexed", one["name"])))

    return f"({', '.join(map(spelt, parameters))})"


def contracts():
    facts = {}
    for entry in abi.library_abi():
        shape = entry.get("stateMutability", "logs") + " " + _parameters(entry["inputs"])
        returns = f" returns {_parameters(entry['outputs'])}" if entry.get("outputs") else ""
        facts[f"{entry['type']} {abi.signature(entry)}"] = shape + returns
    for action in seals.action_types().values():
        facts |= {f"EIP-712 {name}": _parameters(fields) for name, fields in action["types"].items()}
    for contract in abi.compiled().values():
        for flag, members in contract["flags"].items():
            facts |= {f"flag {flag}.{member}": 1 << index for index, member in enumerate(members)}
    source = "".join(_sources("contracts", ".vy"))
    for name, value in re.findall(
        r'^(DOMAIN|NAME|VERSION): constant\(bytes32\) = keccak256\(\s*"(.*)"', source, re.M
    ):
        facts[f"EIP-712 {name}"] = value
    return facts | {
        f"error {reason}": "" for reason in re.findall(r'"([a-z_]+: [a-z_]+|Refused\(.*)"', source)
    }


def storage():
    """The facets' variables, which they all lay out alike, and the proxy's."""
    facet, proxy = (abi.compiled()[name]["layout"]["storage_layout"] for name in (abi.FACETS[0], abi.PROXY))
    variables = facet["store"] | {f"proxy {name}": entry for name, entry in proxy.items()}
    return {name: f"{entry['slot']}: {entry['type']}" for name, entry in variables.items()}


def _schema(kind, mode="validation"):
    return _without_prose(TypeAdapter(kind).json_schema(mode=mode))


def inputs_of(command):
    """An option goes by each of its spellings, and an argument by its place."""
    hints = get_type_hints(command.callback) if command.callback else {}
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    fields, required, definitions = {}, [], {}
    for one in command.params:
        schema = _schema(hints[one.name])
        definitions |= schema.pop("$defs", {})
        limits = {"minimum": one.min, "maximum": one.max}
        for choice in schema.get("anyOf", [schema]):
            choice |= {word: limit for word, limit in limits.items() if limit is not None}
        if one.default is not None:
            schema["default"] = one.default
        keys = [f"argument {arguments.index(one) + 1}"] if one in arguments else one.opts
        fields |= dict.fromkeys(keys, schema)
        required += keys[:1] if one.required else []
    return {"properties": fields, "required": required, "$defs": definitions}


def commands():
    found = {name: {"takes": inputs_of(command)} for name, command in every_command().items()}
    for name, kind in PRINTED.items():
        found[name]["gives"] = _schema(kind, "serialization")
    return found | {"a station's file": {"takes": _schema(Settings)}}


def signature_of(function):
    fields, required = {}, []
    parameters = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    for place, one in enumerate(parameters, 1):
        if one.kind is one.VAR_KEYWORD:
            # As `Unpack[…]` of a TypedDict.
            fields |= {name: {} for name in get_type_hints(one.annotation.__args__[0])}
        elif one.kind is one.VAR_POSITIONAL:
            fields[f"arguments from {place}"] = {}
        else:
            fields[one.name] = {} if one.default is one.empty else {"default": repr(one.default)}
            required += [one.name] if one.default is one.empty else []
            if one.kind is not one.KEYWORD_ONLY:
                fields[f"argument {place}"] = {"const": one.name}
    return {"takes": {"properties": fields, "required": required}}


def python():
    found = {}
    for module in PUBLIC_MODULES:
        for name in getattr(module, "__all__", None) or [name for name in vars(module) if name[0] != "_"]:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_error = module is errors
            found[path] = signature_of(value) if callable(value) and not is_error else {}
            for member, inner in inspect.getmembers(value) if inspect.isclass(value) and not is_error else ():
                if member[0] != "_" and (inspect.isfunction(inner) or isinstance(inner, property)):
                    found[f"{path}.{member}"] = signature_of(inner) if callable(inner) else {}
    return found


def _descendants(kind):
    return {kind.__name__}.union(*map(_descendants, kind.__subclasses__()))


def names():
    """Of errors, and of the environment's variables."""
    # That loads every kind of problem.
    bare_app(sandbox=True)
    raisers, sources = _descendants(Problem) | {"__init__", "failure"}, _sources("backend", ".py")
    found = {name for name, _ in HTTP_FAILURES.values()}
    for source in sources:
        for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
            if getattr(call.func, "id", getattr(call.func, "attr", None)) in raisers:
                found |= {one.value for one in call.args[:2] if isinstance(one, ast.Constant)}
    variables = re.findall(r'"(SHELFCHAIN_\w+)"', "".join(sources))
    named = [f"error {name}" for name in found if re.fullmatch("[a-z][a-z0-9_]+", str(name))]
    return dict.fromkeys([*named, *(f"variable {name}" for name in variables)], "")


@dataclass(frozen=True)
class Interface:
    describe: Callable
    compare: Callable

    @property
    def file(self):
        return SNAPSHOTS / f"{self.describe.__name__}.json"

    def current(self):
        return json.loads(json.dumps(self.describe()))

    def breaks(self):
        return list(self.compare(json.loads(self.file.read_bytes()), self.current()))


INTERFACES = [
    Interface(openapi, route_breaks),
    Interface(contracts, fact_breaks),
    Interface(storage, fact_breaks),
    Interface(commands, call_breaks),
    Interface(python, call_breaks),
    Interface(names, fact_breaks),
]
