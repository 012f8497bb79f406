"""What keeps a library from recording for a while, and how other processes are told of it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from ..languages.phrases import Phrase
from ..problems import Problem, Unavailable


class Outage(Unavailable):
    """Nothing is wrong with what was being written, and it can be tried again."""


class DatabaseDown(Outage):
    """Anyone may be shown this, so it names no host."""

    def __init__(self, cause: object) -> None:
        super().__init__("database_down", "The library's database does not answer. Try again in a moment.")
        self.cause = " ".join(str(cause).split())


class Deposed(Outage):
    def __init__(self) -> None:
        super().__init__("deposed", "Another server has taken over the recording. Try again in a moment.")


class CatchingUp(Unavailable):
    def __init__(self) -> None:
        super().__init__("catching_up", "The library is catching up with its ledger. Try again in a moment.")


def is_catching_up(trouble: Problem | None) -> bool:
    """Whether the read model may lack what was acknowledged. Other processes get only the name."""
    return trouble is not None and trouble.name in ("starting", "catching_up")


def raise_trouble(trouble: Problem | None) -> None:
    """A new error each time: many threads see the same trouble, and each adds to its traceback."""
    if trouble:
        raise Unavailable(trouble.name, trouble.phrase)


@contextmanager
def explained(name: str) -> Iterator[None]:
    """For the administrator, who needs the cause."""
    try:
        yield
    except DatabaseDown as down:
        raise Unavailable(
            down.name, "{name} cannot be reached: {cause}", name=name, cause=down.cause
        ) from None


def trouble_text(trouble: Problem) -> str:
    return json.dumps([trouble.name, trouble.phrase.stored()])


def trouble_from(text: str) -> Problem:
    name, phrase = json.loads(text)
    return Unavailable(name, Phrase.restored(phrase))
