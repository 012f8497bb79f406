"""What pages ask the API for, and what the catalogue's page weighs."""

import random
import shutil
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

from playwright.sync_api import sync_playwright

from tests.browser.conftest import QUIET
from tests.support.client import Client

from . import collection
from .collection import BRANCHES, Size, Title
from .timing import Figures, milliseconds, percentiles

SAMPLES = 200
DASHBOARDS = 40
PAGE_SIZE = 24


def _queries(chance: random.Random, title: Title) -> Iterator[str]:
    """The ways in which someone looks for this title."""
    words = title.title.split()
    longest = max(words, key=len)
    slip = chance.randrange(len(longest))
    yield title.title
    yield title.title[: chance.randint(3, 12)]
    yield chance.choice(words)
    yield title.author
    yield f"{longest} {title.author.split()[-1]}"
    yield f"{longest[:slip]}x{longest[slip + 1 :]} {title.author.split()[-1]}"
    yield title.isbn


def _filters(chance: random.Random, title: Title, categories: list[int]) -> dict[str, Any]:
    every = {
        "available": "true",
        "branch_id": chance.randint(1, len(BRANCHES)),
        "category_id": chance.choice(categories),
        "language": title.language,
    }
    return dict(chance.sample(sorted(every.items()), chance.randint(1, 2)))


def searches(desk: Client, size: Size) -> Figures:
    chance = random.Random(3)
    categories = [row["category_id"] for row in desk.get("/api/category/list", page_size=500)]
    plain, narrowed = [], []
    for title in chance.sample(collection.titles(size), SAMPLES):
        query = chance.choice(list(_queries(chance, title)))
        plain.append({"q": query})
        narrowed.append({"q": chance.choice([query, query, ""])} | _filters(chance, title, categories))

    def time_of(route: str, wanted: list[dict[str, Any]], **more: int) -> list[float]:
        return [milliseconds(desk.get, f"/api/book/{route}", **one, **more) for one in wanted]

    return (
        percentiles("search", time_of("list", plain, page_size=PAGE_SIZE))
        | percentiles("filtered search", time_of("list", narrowed, page_size=PAGE_SIZE))
        | percentiles("facets", time_of("facets", plain[::2] + narrowed[::2]))
    )


def records(desk: Client, size: Size) -> Figures:
    chance = random.Random(4)
    titles = [f"/api/book/{chance.randint(1, size.titles)}" for _ in range(SAMPLES)]
    # The administrator's is the first account.
    patrons = [f"/api/borrow/user/{chance.randint(2, size.patrons + 1)}" for _ in range(SAMPLES)]
    today = datetime.now(UTC).date()
    periods = [{}, {"first_day": today - timedelta(days=365), "last_day": today}]
    views = [chance.choice(periods) | chance.choice([{}, {"branch_id": 1}]) for _ in range(DASHBOARDS)]
    return (
        percentiles("title", [milliseconds(desk.get, path) for path in titles])
        | percentiles("loans", [milliseconds(desk.get, path) for path in patrons])
        | percentiles("dashboard", [milliseconds(desk.get, "/api/report/dashboard", **one) for one in views])
    )


def explorer(desk: Client, size: Size) -> Figures:
    chance = random.Random(5)
    timelines = {"copy_id": size.copies, "book_id": size.titles, "member": size.patrons}
    views = [{name: chance.randint(1, most)} for name, most in timelines.items() for _ in range(10)]
    views += [{}, {"by": 1}, {"event": "Returned"}, {"view": "overrides"}, {"page": 1000}] * 4
    path = "/api/explorer/events"
    return percentiles("explorer", [milliseconds(desk.get, path, page_size=25, **one) for one in views])


def first_load(url: str) -> Figures:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        page.goto(url)
        page.locator("main a[href^='/titles/']").first.wait_for()
        loaded = page.evaluate("performance.getEntriesByType('resource').map((one) => one.toJSON())")
    return {"script": sum(one["encodedBodySize"] for one in loaded if one["name"].endswith(".js")) / 1000}
