"""Nothing that a release promised is broken, and the comparison that says so sees each kind of break."""

import copy
import json
from typing import Annotated, Literal

import pytest
import typer
from pydantic import BaseModel, Field, create_model
from typer.main import get_command

from shelfchain.deployment.recognition import this_release

from .changes import call_breaks, fact_breaks, route_breaks
from .interfaces import INTERFACES, SNAPSHOTS, inputs_of, signature_of
from .record import obstacles


def kept(name):
    return json.loads((SNAPSHOTS / f"{name}.json").read_bytes())


@pytest.mark.parametrize("interface", INTERFACES, ids=lambda interface: interface.file.stem)
def test_an_interface_keeps_all_that_its_snapshot_promised(interface):
    assert interface.breaks() == [], "See docs/releases.md."


def test_changed_contracts_are_not_recorded_under_a_version_that_was():
    earlier = this_release().model_copy(update={"router_digest": "other"})
    assert "Raise the version" in obstacles([], [earlier], this_release())[0]
    assert obstacles([], [earlier.model_copy(update={"version": "0.0.1"})], this_release()) == []


class Node(BaseModel):
    children: list["Node"]


def limited(kind, **limits):
    return Annotated[kind, Field(**limits)]


def changes_of_fields(side, old, new):
    old, new = ({"f": {side: create_model("M", **fields).model_json_schema()}} for fields in (old, new))
    return " ".join(call_breaks(old, new))


# The fields before and after, and what it breaks: where they are sent, and where they are given.
@pytest.mark.parametrize(
    ("old", "new", "if_sent", "if_given"),
    [
        ({"a": int}, {}, "a: is gone", "a: is gone"),
        ({}, {"a": int}, "is now required", None),
        ({}, {"a": (int, 1)}, None, None),
        ({"a": (int, 1)}, {"a": (int, 2)}, "its default was 1", None),
        ({"a": int}, {"a": (int, 1)}, None, "can now be absent"),
        ({"a": int}, {"a": str}, "no longer takes integer", "can now be string"),
        ({"a": int}, {"a": float}, None, "can now be number"),
        ({"a": int}, {"a": int | None}, None, "can now be null"),
        ({"a": int | None}, {"a": int}, "no longer takes null", None),
        ({"a": list[int]}, {"a": list[str]}, "items: no longer takes", "items: can now be"),
        ({"a": Literal["x", "y"]}, {"a": Literal["x"]}, "lost the value 'y'", "lost the value 'y'"),
        ({"a": Literal["x"]}, {"a": Literal["x", "y"]}, None, None),
        ({"a": str}, {"a": Literal["x"]}, "only listed values", None),
        ({"a": limited(int, le=9)}, {"a": limited(int, le=8)}, "maximum fell to 8", None),
        ({"a": limited(int, le=8)}, {"a": limited(int, le=9)}, None, None),
        ({"a": str}, {"a": limited(str, min_length=1)}, "minLength rose to 1", None),
        ({"a": str}, {"a": limited(str, pattern="x")}, "must now have the pattern", None),
        ({"a": Node}, {"a": Node, "b": (Node, None)}, None, None),
        ({"a": Node}, {"a": create_model("Renamed", children=list[int])}, "children items", "children items"),
    ],
)
def test_what_is_sent_may_only_widen_and_what_is_given_may_only_grow(old, new, if_sent, if_given):
    for side, expected in (("takes", if_sent), ("gives", if_given)):
        found = changes_of_fields(side, old, new)
        assert expected in found if expected else not found


def schema(description, name):
    return description["components"]["schemas"][name]


def operation(description, path="/api/book/list", method="get"):
    return description["paths"][path][method]


def rename_path(description, old, new):
    description["paths"][new] = json.loads(json.dumps(description["paths"].pop(old)).replace("book_id", "n"))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda api: api["paths"].pop("/api/book/list"), "GET /api/book/list: is gone"),
        (lambda api: operation(api).update({"x-roles": ["ADMIN"]}), "now needs a sign-in"),
        (lambda api: operation(api, "/api/fine/pay", "post")["x-roles"].remove("ADMIN"), "closed to ADMIN"),
        (lambda api: operation(api)["parameters"].clear(), "query q: is gone"),
        (lambda api: operation(api)["parameters"][0].update(required=True), "is now required"),
        (lambda api: operation(api)["responses"]["200"].pop("headers"), "X-Total-Count: is gone"),
        (lambda api: operation(api)["responses"].update({"202": {"content": {}}}), "can now answer 202"),
        (lambda api: schema(api, "Failure")["properties"].pop("error"), "default error: is gone"),
        (lambda api: api["paths"].update({"/api/new": api["paths"]["/api/health"]}), None),
        (lambda api: operation(api, "/api/fine/pay", "post")["x-roles"].append("READER"), None),
        (lambda api: operation(api)["parameters"].append({"in": "query", "name": "x", "schema": {}}), None),
        (lambda api: schema(api, "Failure")["properties"].update(hint={"type": "string"}), None),
        (lambda api: rename_path(api, "/api/book/delete/{book_id}", "/api/book/delete/{n}"), None),
    ],
)
def test_a_route_may_gain_and_never_lose(change, expected):
    old = kept("openapi")
    new = copy.deepcopy(old)
    change(new)
    found = " ".join(route_breaks(old, new))
    assert expected in found if expected else not found


@pytest.mark.parametrize(
    ("snapshot", "name"),
    [
        ("contracts", "function get_copy(uint256)"),
        ("contracts", "event Upgraded(address)"),
        ("contracts", "EIP-712 Lend"),
        ("contracts", "EIP-712 VERSION"),
        ("contracts", "flag Role.PATRON"),
        ("contracts", "error members: not_allowed"),
        ("storage", "copies"),
        ("storage", "proxy admin"),
        ("names", "error unknown_user"),
        ("names", "variable SHELFCHAIN_ADMIN_PASSWORD"),
    ],
)
def test_a_fact_can_neither_go_nor_change_and_others_can_join_it(snapshot, name):
    old = kept(snapshot)
    without = {key: value for key, value in old.items() if key != name}
    assert list(fact_breaks(old, without)) == [f"{name}: is gone"]
    assert list(fact_breaks(old, old | {name: "other"})) == [f"{name}: was {old[name]!r}, and is 'other'"]
    assert list(fact_breaks(without, old)) == []


def as_command(function):
    app = typer.Typer(add_completion=False)
    app.command()(function)
    return {"takes": inputs_of(get_command(app))}


def original(file: str, port: int = 1): ...
def with_an_option_more(file: str, port: int = 1, quiet: bool = False): ...
def with_an_argument_more(file: str, other: str, port: int = 1): ...
def with_the_option_renamed(file: str, number: int = 1): ...
def with_another_default(file: str, port: int = 2): ...
def with_the_option_needed(file: str, port: Annotated[int, typer.Option()]): ...


@pytest.mark.parametrize("describe", [as_command, signature_of])
@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (with_an_option_more, None),
        (with_an_argument_more, "is now required"),
        (with_the_option_renamed, "port: is gone"),
        (with_another_default, "port: its default was"),
        (with_the_option_needed, "port: is now required"),
    ],
)
def test_a_command_or_a_function_may_only_gain_what_can_be_left_out(describe, changed, expected):
    old = {"run": describe(original)}
    found = " ".join(call_breaks(old, {"run": describe(changed)}))
    assert expected in found if expected else not found
    assert list(call_breaks(old, {})) == ["run: is gone"]
