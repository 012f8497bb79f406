"""Times the search for a patron among 50,000, through the API.

    python -m benchmarks.find_patrons

The accounts and their memberships are written straight into a sandbox's database, since the search reads
nothing else.
"""

import random
import statistics
import tempfile
import time
from pathlib import Path

from shelfchain.demo.sandbox import NAME, ensure_sandbox
from shelfchain.deployment.plan import Plan
from shelfchain.members.tables import accounts, members
from shelfchain.storage.folder import Folder
from tests.support.sandbox import run_sandbox

PATRONS = 50_000
QUERIES = [{}, {"q": "a"}, {"q": "ema"}, {"q": "025000"}, {"q": "p777@example.org"}, {"group": "active"}]


def fill(connection) -> None:
    chance = random.Random(1)
    words = ["".join(chance.choices("aeéiouübdklmnprst", k=chance.randint(3, 9))) for _ in range(5000)]
    people, memberships = [], []
    for number in range(100, 100 + PATRONS):
        name, address = f"p{number}", f"0x{chance.getrandbits(160):040x}"
        people.append(
            {"username": name, "username_key": name, "email": f"{name}@example.org", "card": f"{number:06}"}
            | {"real_name": " ".join(chance.sample(words, 2)).title(), "first_address": address}
        )
        memberships.append({"number": number, "address": address, "first_address": address})
    connection.execute(accounts.insert().values(created_at=0), people)
    standing = {"role": "patron", "patron_type": 1, "active": True}
    connection.execute(
        members.insert().values(enrolled_at=0, debt=0, credit=0, points=0, **standing), memberships
    )


def measure(folder: Folder) -> None:
    with folder.locked():
        ensure_sandbox(folder, Plan(NAME), empty=True)
    with run_sandbox(folder) as sandbox:
        desk = sandbox.librarian
        with sandbox.library.database.write() as connection:
            fill(connection)

        def milliseconds(query: dict[str, str]) -> float:
            started = time.perf_counter()
            assert desk.get("/api/patron/list", page_size=30, **query)
            return 1000 * (time.perf_counter() - started)

        print(f"The first search, which indexes every account: {milliseconds({}):.0f} ms")
        for query in QUERIES:
            print(
                f"{query}: median of 15, {statistics.median(milliseconds(query) for _ in range(15)):.0f} ms"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as place:
        measure(Folder(Path(place)))
