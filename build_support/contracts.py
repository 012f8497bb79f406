"""Compiles the contracts into the JSON file that the package ships.

Besides code and ABI it records what an ABI leaves out: the members of each flag, and the
EIP-712 type of each action. The server then needs no second copy of either. A second file holds
the sources, for explorers that verify them.

A contract is compiled again only if one of its files, the compiler or this module has changed.
"""

import hashlib
import json
import warnings
from pathlib import Path
from typing import Any

from vyper.compiler import outputs_from_compiler_data
from vyper.compiler.input_bundle import FilesystemInputBundle
from vyper.compiler.output_bundle import OutputBundle
from vyper.compiler.phases import CompilerData
from vyper.semantics.types import DArrayT, StructT
from vyper.utils import get_long_version

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "backend/shelfchain/chain/contracts.json"
SOURCES = ROOT / "backend/shelfchain/explorer/sources.json"
MAX_CODE_SIZE = 24_576

Fields = list[dict[str, str]]

SUMMARY: Fields = [{"name": "summary", "type": "string"}]
SEAL: Fields = [
    {"name": "signer", "type": "address"},
    {"name": "nonce", "type": "uint256"},
    {"name": "signed_at", "type": "uint256"},
    {"name": "valid_until", "type": "uint256"},
]


def _eip712_type(vyper_type: Any, structs: dict[str, Fields]) -> str:
    if isinstance(vyper_type, DArrayT):
        return _eip712_type(vyper_type.value_type, structs) + "[]"
    if isinstance(vyper_type, StructT):
        structs[vyper_type.name] = [
            {"name": name, "type": _eip712_type(member, structs)} for name, member in vyper_type.tuple_items()
        ]
        return str(vyper_type.name)
    return str(vyper_type.canonical_abi_type)


def _actions(module: Any) -> dict[str, Any]:
    actions = {}
    for function in module.exposed_functions:
        if not function.arguments or function.arguments[-1].name != "seal":
            continue
        primary = function.name.title().replace("_", "")
        types: dict[str, Fields] = {}
        own = [{"name": arg.name, "type": _eip712_type(arg.typ, types)} for arg in function.arguments[:-1]]
        actions[function.name] = {"primaryType": primary, "types": {primary: SUMMARY + own + SEAL, **types}}
    return actions


def _flags(module: Any) -> dict[str, list[str]]:
    found = {node.name: [member.value.id for member in node.body] for node in module.flag_defs}
    for imported in module.imported_modules.values():
        found |= _flags(imported.module_t)
    return found


def _digest(files: list[str]) -> str:
    paths = [Path(__file__), *(ROOT / file for file in files)]
    texts = [path.read_text(encoding="utf-8") if path.exists() else None for path in paths]
    return hashlib.sha256(json.dumps([get_long_version(), texts]).encode()).hexdigest()


def _origin(data: CompilerData) -> dict[str, Any]:
    def name(source: Any) -> str:
        return Path(source.resolved_path).relative_to(ROOT).as_posix()

    files = sorted(map(name, OutputBundle(data).source_codes.values()))
    return {"path": name(data.file_input), "files": files, "evm_version": data.settings.evm_version}


def compile_contract(path: Path) -> dict[str, Any]:
    bundle = FilesystemInputBundle([path.parent])
    data = CompilerData(bundle.load_file(path), bundle)
    with warnings.catch_warnings():
        # The proxy reaches its ERC-1967 slots with two huge arrays that it never touches.
        warnings.filterwarnings("ignore", "Use of large arrays")
        output = outputs_from_compiler_data(data, ["abi", "bytecode", "bytecode_runtime", "layout"])
    size = len(output["bytecode_runtime"]) // 2 - 1
    if size > MAX_CODE_SIZE:
        raise SystemExit(f"{path.name} is {size} bytes, and a chain takes at most {MAX_CODE_SIZE}.")
    module = data.global_ctx
    origin = _origin(data)
    described = {"actions": _actions(module), "flags": _flags(module)}
    return {**output, **described, "origin": origin, "digest": _digest(origin["files"])}


def _still_current() -> dict[str, Any]:
    earlier = json.loads(TARGET.read_bytes()) if TARGET.exists() else {}
    return {
        contract["origin"]["path"]: contract
        for contract in earlier.values()
        if "digest" in contract and contract["digest"] == _digest(contract["origin"]["files"])
    }


def build() -> None:
    sources = [*ROOT.glob("contracts/*.vy"), *ROOT.glob("contracts/facets/*.vy")]
    current = _still_current()
    compiled = {
        path.stem: current.get(path.relative_to(ROOT).as_posix()) or compile_contract(path)
        for path in sorted(sources)
    }
    origins = {name: contract["origin"] for name, contract in compiled.items()}
    used = sorted({file for origin in origins.values() for file in origin["files"]})
    texts = {file: (ROOT / file).read_text(encoding="utf-8") for file in used}
    SOURCES.write_text(json.dumps({"compiler": get_long_version(), "contracts": origins, "texts": texts}))
    # Replaced in one step, so that a running program never reads half of it.
    draft = TARGET.with_suffix(".tmp")
    draft.write_text(json.dumps(compiled))
    draft.replace(TARGET)


if __name__ == "__main__":
    build()
