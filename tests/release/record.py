"""`python -m tests.release.record` keeps what this version promises: see docs/releases.md."""

import argparse
import json
import sys

from shelfchain.deployment.recognition import RELEASES, ReleaseList, recorded_releases, this_release

from .interfaces import INTERFACES
from .specimen import SPECIMENS, make_specimen

# How far down each snapshot is spread over lines, so that a change shows as one line of a diff.
DEPTHS = {"openapi.json": 3}


def _text(part, depth):
    if not depth or not isinstance(part, dict):
        return json.dumps(part, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    lines = (f"{json.dumps(key)}: {_text(part[key], depth - 1)}" for key in sorted(part))
    return "{\n" + ",\n".join(lines) + "\n}"


def obstacles(interfaces, releases, release):
    found = [broken for interface in interfaces if interface.file.exists() for broken in interface.breaks()]
    if any(one.version == release.version and one != release for one in releases):
        found.append(f"The contracts have changed since {release.version} was recorded. Raise the version.")
    return found


def record(afresh):
    release = this_release()
    releases = [one for one in recorded_releases() if not (afresh and one.version == release.version)]
    if afresh and not releases:
        # With nothing released, nothing has been promised.
        for interface in INTERFACES:
            interface.file.unlink(missing_ok=True)
    if found := obstacles(INTERFACES, releases, release):
        sys.exit("\n  ".join(["Nothing was recorded:", *found]))
    for interface in INTERFACES:
        text = _text(interface.current(), DEPTHS.get(interface.file.name, 1))
        interface.file.write_text(text + "\n", encoding="utf-8")
    if release not in releases:
        RELEASES.write_bytes(ReleaseList.dump_json([*releases, release], indent=2) + b"\n")
    if afresh or not (SPECIMENS / release.version).exists():
        make_specimen(SPECIMENS / release.version)
    print(f"Shelfchain {release.version} is recorded.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Record this version's interfaces, contracts and folder.")
    parser.add_argument(
        "--afresh",
        action="store_true",
        help="replace what was recorded of a version that was never published",
    )
    record(parser.parse_args().afresh)
