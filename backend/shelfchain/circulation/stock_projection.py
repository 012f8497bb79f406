"""Keeps `title_stock`: how many copies of each title the branches have, and how many are available."""

from collections.abc import Callable

# Imported for its order: a title is projected before its stock.
from ..catalogue import projection  # noqa: F401
from ..catalogue.tables import branch_list, copies, title_stock, titles
from ..chain import abi
from ..chain.changes import Changes, Values
from ..chain.events import Event, projects, projects_first
from .placements import STATUS_AFTER

NEW_STATUS = STATUS_AFTER | {
    "Lent": "borrowed",
    "Returned": "available",
    "ReturnCancelled": "borrowed",
    "LossConfirmed": "lost",
}
NONE = [0, 0]

# Each is told of a branch, and by how much its total and its available copies have changed.
WATCHERS: list[Callable[[Changes, Event, int, int, int], None]] = []


def _shown(status: str, away: int, shelved: int) -> tuple[int, int]:
    """A branch's total and available copies. One on the shelf shows its title's status: see SHOWN_STATUS."""
    if status == "removed":
        return 0, 0
    return away + shelved * (status != "discarded"), shelved * (status == "in_circulation")


def _restock(changes: Changes, event: Event, old: Values, status: str, counts: dict[str, list[int]]) -> None:
    """`counts` has the branches that may show other figures now."""
    lists_change = False
    for branch, own in counts.items():
        was, now = _shown(old["status"], *old["counts"].get(branch, NONE)), _shown(status, *own)
        if was != now:
            lists_change |= (not was[0], not was[1]) != (not now[0], not now[1])
            for watcher in WATCHERS:
                watcher(changes, event, int(branch), now[0] - was[0], now[1] - was[1])
    new = changes.put(title_stock, old["id"], status=status, counts=old["counts"] | counts)
    if lists_change:
        shown = [(branch, *_shown(status, *own)) for branch, own in new["counts"].items()]
        changes.put(
            title_stock,
            old["id"],
            held_at=branch_list([branch for branch, total, _ in shown if total]),
            available_at=branch_list([branch for branch, _, available in shown if available]),
        )


def _recount(changes: Changes, event: Event, title_id: int, *steps: tuple[int, str, int]) -> None:
    """Each step is a branch, a status, and how many more copies have those."""
    old = changes.row(title_stock, title_id)
    counts: dict[str, list[int]] = {}
    for number, status, step in steps:
        if status not in ("discarded", "lost"):
            branch = str(number)
            counts.setdefault(branch, old["counts"].get(branch, NONE).copy())[status == "available"] += step
    _restock(changes, event, old, old["status"], counts)


@projects("TitleAdded", "TitleRevised")
def title_described(changes: Changes, event: Event) -> None:
    title = changes.row(titles, event["title"])
    if event.name == "TitleAdded":
        changes.add(
            title_stock, id=title["id"], status=title["status"], counts={}, held_at="", available_at=""
        )
    changes.put(
        title_stock, title["id"], category_id=title["category_id"], language_code=title["language_code"]
    )


@projects("TitleStatusSet")
def title_status_set(changes: Changes, event: Event) -> None:
    old = changes.row(title_stock, event["title"])
    _restock(changes, event, old, abi.TITLE_STATUS.one(event["status"]), old["counts"])


@projects("CopyAdded")
def copy_added(changes: Changes, event: Event) -> None:
    _recount(changes, event, event["title"], (event["branch"], abi.COPY_STATUS.one(event["status"]), 1))


@projects_first("CopyStatusSet", *NEW_STATUS)
def copy_status_changed(changes: Changes, event: Event) -> None:
    copy = changes.row(copies, event["copy"])
    branch, status = copy["branch_id"], NEW_STATUS.get(event.name) or abi.COPY_STATUS.one(event["status"])
    if status != copy["status"]:
        _recount(changes, event, copy["title_id"], (branch, copy["status"], -1), (branch, status, 1))


@projects_first("CopyUpdated")
def copy_moved(changes: Changes, event: Event) -> None:
    copy = changes.row(copies, event["copy"])
    steps = (copy["branch_id"], copy["status"], -1), (event["branch"], copy["status"], 1)
    _recount(changes, event, copy["title_id"], *steps)
