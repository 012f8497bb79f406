"""What Etherscan, Blockscout and Sourcify need to verify the source of each deployed contract."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..chain import abi
from ..deployment.recognition import is_this_release
from ..deployment.release import facet_address, routes_to
from ..library import Library
from ..problems import Problem

MANIFEST = "contracts.json"


@dataclass(frozen=True)
class Deployed:
    name: str
    address: str
    # ABI-encoded, in hexadecimal without 0x.
    constructor_arguments: str


def _proxy(library: Library) -> Deployed | None:
    """None if another release founded the library: an upgrade leaves the proxy as it is."""
    settings, rpc = library.settings, library.ledger.rpc
    founding = rpc.call("eth_getLogs", {"address": settings.address, "blockHash": settings.first_block_hash})[
        0
    ]
    sent = rpc.call("eth_getBlockByHash", settings.first_block_hash, True)["transactions"]
    creation = next(one["input"] for one in sent if one["hash"] == founding["transactionHash"])
    code = abi.compiled()[abi.PROXY]["bytecode"]
    return Deployed(abi.PROXY, settings.address, creation[len(code) :]) if creation.startswith(code) else None


def _deployed(library: Library) -> Iterator[Deployed]:
    if not is_this_release(library.ledger):
        raise Problem(
            "other_release",
            "The library's contracts are not this Shelfchain's. Run “shelfchain upgrade”, or use the release "
            "that deployed them.",
        )
    if proxy := _proxy(library):
        yield proxy
    facets = [Deployed(name, facet_address(library.ledger, name), "") for name in abi.FACETS]
    routes = [route for facet in facets for route in routes_to(facet.name, facet.address)]
    constructor = next(entry for entry in abi.compiled()[abi.ROUTER]["abi"] if entry["type"] == "constructor")
    arguments = abi.encode_arguments(constructor["inputs"], {"routes": routes})
    yield Deployed(abi.ROUTER, library.ledger.view("implementation"), arguments.hex())
    yield from facets


def _documents(library: Library, contracts: list[Deployed]) -> dict[str, Any]:
    shipped = json.loads(files(__package__).joinpath("sources.json").read_text(encoding="utf-8"))
    documents, listed = {}, []
    for contract in contracts:
        built = shipped["contracts"][contract.name]
        documents[f"{contract.name}.input.json"] = {
            "language": "Vyper",
            "sources": {path: {"content": shipped["texts"][path]} for path in built["files"]},
            "settings": {
                "evmVersion": built["evm_version"],
                "search_paths": ["."],
                "outputSelection": {built["path"]: ["abi", "evm.bytecode", "evm.deployedBytecode"]},
            },
        }
        listed.append(
            {
                "contract": f"{built['path']}:{contract.name}",
                "address": contract.address,
                "input": f"{contract.name}.input.json",
                "constructor_arguments": contract.constructor_arguments,
            }
        )
    manifest = {"chain_id": library.settings.chain_id, "compiler": shipped["compiler"], "contracts": listed}
    return documents | {MANIFEST: manifest}


def write_sources(library: Library, folder: Path) -> list[Deployed]:
    contracts = list(_deployed(library))
    documents = _documents(library, contracts)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, document in documents.items():
            (folder / name).write_text(json.dumps(document, indent=2) + "\n", encoding="utf-8")
    except OSError as error:
        raise Problem(
            "folder_unusable",
            "{path} cannot be used as a folder: {cause}.",
            path=folder,
            cause=error.strerror,
        ) from error
    return contracts
