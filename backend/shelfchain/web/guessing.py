"""Slowing down the guessing of passwords, without letting a guesser lock the owner out.

A browser that has signed in to an account keeps a mark for it. Its attempts are counted apart, so
a pupil who hammers at the librarian's account, from the school's one address, cannot close the desk.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import Response, request
from limits import parse

from ..clock import YEAR
from ..library import Library
from ..members.accounts import username_key
from ..problems import Problem
from .context import cookie_name, set_cookie
from .perimeter import client_network
from .rates import Allowance, current_rates
from .turns import Turns

GUESSES = parse("10 per 5 minutes")
GUESSES_AT_ACCOUNT = parse("30 per 5 minutes")
GUESSES_FROM_ADDRESS = parse("300 per 5 minutes")
GUESSES_AT_CODES = parse("100 per 5 minutes")
MARKS_KEPT = 20
MARK_LIFETIME = YEAR

_turns = Turns()


def _mark(library: Library, username: str) -> str:
    return library.vault.fingerprint(f"known browser {username_key(username)}".encode())[:24]


def _marks(library: Library) -> list[str]:
    return request.cookies.get(f"{cookie_name(library)}_known", "").split(".")


def remember_browser(library: Library, response: Response, username: str) -> None:
    mark = _mark(library, username)
    others = [other for other in _marks(library) if other != mark and len(other) == len(mark)]
    kept = ".".join([mark, *others][:MARKS_KEPT])
    set_cookie(library, response, f"{cookie_name(library)}_known", kept, MARK_LIFETIME)


@contextmanager
def _counting_failures(allowances: list[Allowance], error: str = "too_many_sign_ins") -> Iterator[None]:
    # One at a time, or a burst would all be tried before the first had been counted.
    with _turns.of(allowances[0][1]):
        current_rates().check(error, allowances)
        try:
            yield
        except Problem as problem:
            if problem.name in ("bad_credentials", "wrong_password", "bad_code"):
                current_rates().spend(error, allowances)
            raise


@contextmanager
def signing_in(library: Library, username: str) -> Iterator[None]:
    """The same whether or not the account exists."""
    mark, network = _mark(library, username), client_network()
    unknown_browser = [
        (GUESSES_AT_ACCOUNT, f"guesses at {mark}"),
        (GUESSES, f"guesses at {mark} from {network}"),
        (GUESSES_FROM_ADDRESS, f"guesses from {network}"),
    ]
    with _counting_failures([(GUESSES, f"slips at {mark}")] if mark in _marks(library) else unknown_browser):
        yield


@contextmanager
def confirming(account_id: int) -> Iterator[None]:
    """For a password that is asked of someone already signed in."""
    with _counting_failures([(GUESSES, f"guesses within {account_id}")]):
        yield


@contextmanager
def at_machine(secret: str, asker: str) -> Iterator[None]:
    """For what comes over SIP2. It is counted apart, so nobody on the web can lock a card at the machines."""
    allowances = [(GUESSES, f"guesses at {secret}"), (GUESSES_FROM_ADDRESS, f"SIP2 guesses from {asker}")]
    with _counting_failures(allowances):
        yield


@contextmanager
def pairing() -> Iterator[None]:
    """For a station's pairing code, which names no account."""
    allowances = [(GUESSES_AT_CODES, "codes"), (GUESSES, f"codes from {client_network()}")]
    with _counting_failures(allowances, "too_many_requests"):
        yield
