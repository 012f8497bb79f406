"""Times `shelfchain import books` into a new library on geth, until the last title can be found.

    python -m benchmarks.import_books [FILE]

Without a file it makes up 10,000 rows. A server runs throughout, and a desk lends and takes back a
copy every second, to show what the import does to a librarian's wait.
"""

import csv
import json
import os
import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from stdnum import ean

from tests.support.commands import Server, shelfchain

ROWS = 10_000
PASSWORD = "benchmark-admin"


def make_up(path: Path) -> Path:
    chance = random.Random(1)
    words = ["".join(chance.choices("aeioubdfgklmnprst", k=chance.randint(3, 9))) for _ in range(5000)]
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["title", "author", "isbn", "year", "language"])
        for number in range(ROWS):
            title, author = (" ".join(chance.sample(words, count)).title() for count in (5, 2))
            isbn = f"9781{number:08}"
            writer.writerow([title, author, isbn + ean.calc_check_digit(isbn), 1900 + number % 125, "eng"])
    return path


def measure(data: Path, file: Path) -> None:
    shelfchain("init", "--data", data, "--name", "Benchmark", env={"SHELFCHAIN_ADMIN_PASSWORD": PASSWORD})
    with Server("serve", "--data", data) as server, ThreadPoolExecutor() as pool:
        desk = server.stranger.sign_in("admin", PASSWORD)
        card, barcode = desk.add_patron().card, desk.add_copy()
        waits = []
        started = time.monotonic()
        running = pool.submit(
            lambda: (shelfchain("import", "books", file, "--data", data, "--json"), time.monotonic())
        )
        while not running.done():
            asked = time.monotonic()
            assert desk.lend(card, barcode)[0]["ok"]
            waits.append(time.monotonic() - asked)
            desk.take_back(barcode)
            time.sleep(1)
        done, ended = running.result()
        report = json.loads(done.stdout)
        listed = int(desk.request("GET", "/api/book/list").headers["X-Total-Count"])
        (last,) = desk.get("/api/book/list", page=listed, page_size=1)
        assert desk.get("/api/book/list", q=last["title"][:100])
        print(f"{report['created']:,} of {report['read']:,} rows searchable in {ended - started:.1f} s")
        print(f"A loan meanwhile: median {statistics.median(waits):.2f} s, longest {max(waits):.2f} s")

        started = time.monotonic()
        again = json.loads(shelfchain("import", "books", file, "--data", data, "--json").stdout)
        print(f"A second run created {again['created']} in {time.monotonic() - started:.1f} s")
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        given = Path(sys.argv[1]) if len(sys.argv) > 1 else make_up(Path(scratch) / "books.csv")
        measure(Path(scratch) / "library", given)
