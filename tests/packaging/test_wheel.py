"""The wheel, built from the source archive and installed away from the checkout."""

import json
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

from shelfchain.chain import abi
from tests.support.commands import Server, shelfchain

ROOT = Path(__file__).parents[2]
CONTRACTS = "shelfchain/chain/contracts.json"
UV = ROOT / ".tools/bin/uv"


def uv(*arguments):
    done = subprocess.run([UV, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def unpacked_sources(folder):
    """With the facets as the checkout has compiled them, which the build takes only for the same sources."""
    uv("build", ROOT, "--sdist", "--out-dir", folder)
    (archive,) = folder.glob("*.tar.gz")
    with tarfile.open(archive) as packed:
        packed.extractall(folder, filter="data")
    sources = folder / archive.name.removesuffix(".tar.gz")
    facets = {name: abi.compiled()[name] for name in abi.FACETS}
    (sources / "backend" / CONTRACTS).write_text(json.dumps(facets))
    return sources


def test_an_installed_wheel_lends_a_book_with_no_compiler(tmp_path):
    uv("build", unpacked_sources(tmp_path), "--wheel", "--out-dir", tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    assert json.loads(zipfile.ZipFile(wheel).read(CONTRACTS)) == abi.compiled()
    home = tmp_path / "home"
    uv("venv", "--python", sys.executable, home)
    uv("pip", "install", "--python", home, "--constraint", ROOT / "requirements-dev.txt", wheel)
    assert not list(home.glob("lib/*/site-packages/vyper"))
    assert "probe" in shelfchain("--help", program=[home / "bin/shelfchain-device"]).stdout

    options = ("--data", tmp_path / "demo", "--empty", "--no-browser")
    with Server("demo", *options, program=[home / "bin/shelfchain"]) as server:
        assert b"/assets/" in server.stranger.request("GET", "/desk").content
        desk = server.stranger.sign_in("librarian")
        assert desk.lend("1001", desk.add_copy())[0]["ok"]
        shelfchain("sources", tmp_path / "sources", *options[:2], program=[home / "bin/shelfchain"])
        assert "@title" in (tmp_path / "sources/Library.input.json").read_text()
