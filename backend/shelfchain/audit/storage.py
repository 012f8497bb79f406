"""Comparing the contracts' storage with the replayed books."""

from collections.abc import Iterator, Mapping
from itertools import islice

from ..chain.abi import checksummed
from ..chain.rpc import Rpc
from ..deployment.recognition import release_at
from .days import calendar
from .expectations import ANY, Expected, Probe, counts, details, totals
from .findings import Report
from .following import Follower, Progress
from .records import ChainTurned
from .views import MAX_CALLS, VALUE, Fields, Key, Reading, Views, selector_of
from .wording import label, shown

# A count that was tampered with could be any number at all.
MOST_BEYOND_EVENTS = 100_000
YES_OR_NO = ("active", "claimed", "reported_lost", "exists", "timekeeper", "open", "standing")
TELLING = ("debt", "credit", "loans", "patron", "due_day", "title", "loan.number")

Mismatch = tuple[Key, Expected, Fields]


def _parts(key: Key) -> tuple[int | bytes, ...]:
    return (key,) if isinstance(key, bytes) else key


def _differing(expected: Mapping[str, int], stored: Mapping[str, int]) -> list[str]:
    return [name for name, value in stored.items() if expected.get(name, 0) not in (value, ANY)]


class StorageCheck:
    def __init__(self, rpc: Rpc, follower: Follower, report: Report) -> None:
        self._views = Views(rpc, report.address)
        self._follower = follower
        self._books = follower.books
        self._report = report
        self._release = release_at(rpc, self._books.upgrades[-1][0]) if self._books.upgrades else None
        self.values = 0

    def run(self, progress: Progress) -> None:
        for probe in totals(self._books):
            self._compare(probe, [()])
        last = {}
        for function, replayed in counts(self._books).items():
            reading = self._read(function, [()])
            stored = (reading.replies[0] or {}).get(VALUE, 0)
            last[function] = max(replayed, min(stored, replayed + MOST_BEYOND_EVENTS))
        if reading.coin < self._books.coin:
            self._report.differ(
                "storage",
                f"The library holds {reading.coin:,} wei, but payments less withdrawals come to "
                f"{self._books.coin:,}.",
            )
        about = 2 * last["copy_count"] + 4 * last["member_count"] + last["title_count"] + last["hold_count"]
        about += len(self._books.tags) + (len(self._books.copies) if self._books.shelves else 0)
        for probe in (*details(self._books, last), *calendar(self._books)):
            keys = iter(probe.keys)
            while batch := list(islice(keys, MAX_CALLS)):
                self._compare(probe, batch)
                progress("Reading storage", self.values, max(self.values, about))

    def _read(self, function: str, keys: list[Key]) -> Reading:
        reading = self._views.read(function, keys, self._follower.block)
        if reading.block < self._follower.block:
            raise ChainTurned
        if reading.block > self._follower.block:
            self._follower.advance(reading.block)
        return reading

    def _mismatches(self, probe: Probe, keys: list[Key]) -> Iterator[Mismatch]:
        while keys:
            replies = self._read(probe.function, keys).replies
            for key, stored in zip(keys, replies, strict=False):
                expected = probe.expected(*_parts(key))
                if _differing(expected, stored) if stored and expected is not None else expected != stored:
                    yield key, expected, stored
            keys = keys[len(replies) :]

    def _compare(self, probe: Probe, keys: list[Key]) -> None:
        if self._release and self._release.lacks(selector_of(probe.function)):
            return
        self.values += len(keys)
        # Twice: a node that is mining can answer from a block that it has half finished.
        suspects = [key for key, _, _ in self._mismatches(probe, keys)]
        for key, expected, stored in self._mismatches(probe, suspects):
            subject = probe.subject(*_parts(key))
            for field, sentence in self._sentences(probe, expected, stored):
                self._report.differ(
                    "storage", f"{subject}: {sentence}.", subject=subject, view=probe.function, field=field
                )

    def _sentences(self, probe: Probe, expected: Expected, stored: Fields) -> Iterator[tuple[str, str]]:
        if stored is None:
            yield "", f"the events give it{self._gist(probe, expected)}, but contract storage does not"
            return
        if not expected:
            yield "", f"contract storage has it{self._gist(probe, stored)}, but no event made it"
            return
        fields = _differing(expected, stored)
        if "loan.number" in fields:
            fields = [name for name in fields if not name.startswith("loan.")]
            yield (
                "loan",
                f"contract storage has {self._loan(stored)}, but the events give {self._loan(expected)}",
            )
        for name in fields:
            field = probe.field if name == VALUE else name.removeprefix("loan.")
            whose = f"loan {stored['loan.number']}'s " if name.startswith("loan.") else ""
            found, wanted = (self._shown(probe, field, side.get(name, 0)) for side in (stored, expected))
            yield field, f"{whose}{label(field)} is {found} in contract storage, but the events give {wanted}"

    def _loan(self, copy: Mapping[str, int]) -> str:
        if not copy.get("loan.number"):
            return "no loan"
        due = shown("due_day", copy["loan.due_day"], self._books.currency)
        return f"loan {copy['loan.number']} to patron {copy['loan.patron']}, due {due}"

    def _gist(self, probe: Probe, fields: Expected) -> str:
        told = [
            f"{label(name.removesuffix('.number'))} {self._shown(probe, name, value)}"
            for name, value in (fields or {}).items()
            if name in TELLING and value
        ]
        return f" ({', '.join(told)})" if told else ""

    def _shown(self, probe: Probe, field: str, value: int) -> str:
        if probe.flags and field in probe.flags:
            return " and ".join(probe.flags[field].names(value)).replace("_", " ") or "none"
        if field.endswith("address"):
            return checksummed(value.to_bytes(32)[12:])
        if field == "record_hash":
            return "0x" + value.to_bytes(32)[:20].hex()
        return shown(field, bool(value) if field in YES_OR_NO else value, self._books.currency)
