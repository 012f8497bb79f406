"""What each view should answer, if storage is as the events left it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cache
from itertools import product
from typing import Any

from ..chain.abi import COPY_STATUS, HOLD_STATE, ROLE, SETTING, TITLE_STATUS, Flag, checksummed
from .books import Books, Copy
from .views import VALUE, Key

Expected = Mapping[str, int] | None
# Storage cannot be listed, so a few numbers past each count are read too.
MARGIN = 16
UNLIMITED_RENEWALS = 4095
# For a number that nothing has, every field is 0.
NOTHING: Mapping[str, int] = {}
# For a field that the events do not give. No stored word is negative.
ANY = -1
# An instant at which no membership has expired yet.
BEFORE_ANY_EXPIRY = 86_400


@dataclass(frozen=True)
class Probe:
    function: str
    keys: Iterable[Key]
    # Each takes a key's parts. `expected` is asked only once the books have reached the reading's block.
    expected: Callable[..., Expected]
    subject: Callable[..., str]
    # What to call a reply that is one value.
    field: str = VALUE
    flags: Mapping[str, Flag] | None = None


@cache
def _bit(flag: Flag, member: str) -> int:
    return flag.bits(member)


def _value(value: int | str) -> Expected:
    return {VALUE: int(value, 16) if isinstance(value, str) else value}


def _shown_status(books: Books, copy: Copy) -> str:
    """`get_copy` gives a copy on the shelf its title's status."""
    title = books.titles.get(copy.title)
    if title is None or title.status == "removed":
        return "discarded"
    return title.status if copy.status == "available" and title.status != "in_circulation" else copy.status


def _copy(books: Books, number: int) -> Expected:
    copy = books.copies.get(number)
    if copy is None:
        return NOTHING
    fields = {
        "title": copy.title,
        "copy_type": copy.copy_type,
        "branch": copy.branch,
        "status": _bit(COPY_STATUS, _shown_status(books, copy)),
        "price": copy.price,
    }
    if loan := books.loans.get(number):
        fields |= {
            "loan.number": loan.number,
            "loan.patron": loan.patron,
            "loan.lent_at": loan.lent_at,
            "loan.due_day": loan.due_day,
            "loan.renewals": min(loan.renewals, UNLIMITED_RENEWALS),
            "loan.fee_version": loan.fee_version,
            "loan.claimed": loan.claimed_at != 0,
            "loan.reported_lost": loan.reported_lost,
        }
    return fields


def _title(books: Books, number: int) -> Expected:
    title, queue = books.titles.get(number), books.queues.get(number, ())
    if title is None:
        return NOTHING
    return {
        "status": _bit(TITLE_STATUS, title.status),
        "on_loan": title.on_loan,
        "first_hold": queue[0] if queue else 0,
        "holds": len(queue),
        "waiting": sum(books.holds[hold].state == "waiting" for hold in queue),
        "record_hash": title.record_hash << 96,
    }


def _hold(books: Books, number: int) -> Expected:
    hold = books.holds.get(number)
    if hold is None:
        return NOTHING
    fields = asdict(hold) | {"state": _bit(HOLD_STATE, hold.state), "ready_day": ANY}
    queue = books.queues[hold.title]
    if number not in queue:
        return fields | {"previous": ANY, "next": ANY}
    # A queue is stored as a ring.
    place = queue.index(number)
    return fields | {"previous": queue[place - 1], "next": queue[(place + 1) % len(queue)]}


def _address(number: int) -> str:
    return checksummed(number.to_bytes(20))


def _member(books: Books, address: int) -> Expected:
    return asdict(books.members[_address(address)]) | {"used_nonces": ANY}


def _rule(books: Books, patron_type: int, copy_type: int) -> Expected:
    if patron_type in books.patron_types and copy_type in books.copy_types:
        return books.rules.get((patron_type, copy_type), NOTHING)
    return None


def _patron_type(books: Books, number: int) -> Expected:
    if number not in books.patron_types:
        return None
    patrons = sum(patron.patron_type == number for patron in books.patrons.values())
    return {"exists": True, "patrons": patrons, "loan_limit": books.patron_types[number]}


def _credential_stands(books: Books, issuer: int, holder: int, credential: int, _at: int) -> Expected:
    patron, stands = books.credentials[credential]
    return _value(stands and 0 != issuer == books.issuer and books.addresses.get(patron) == _address(holder))


def _text(text: bytes) -> str:
    return repr(text.decode(errors="replace"))


def counts(books: Books) -> dict[str, int]:
    """By the views that give them."""
    return {
        "title_count": max(books.titles, default=0),
        "copy_count": max(books.copies, default=0),
        "member_count": max(books.addresses, default=0),
        "loan_count": books.loan_count,
        "hold_count": max(books.holds, default=0),
        "fee_version": max(books.fee_policies, default=0),
    }


def totals(books: Books) -> list[Probe]:
    def whole(function: str, expected: Callable[[], Expected], field: str = VALUE, **more: Any) -> Probe:
        return Probe(function, [()], expected, lambda: "The library", field, **more)

    def count(function: str) -> Probe:
        return whole(function, lambda: _value(counts(books)[function]), function)

    return [
        *map(count, counts(books)),
        whole("admin", lambda: _value(books.admin or 0), "administrator_address"),
        whole("implementation", lambda: _value(books.upgrades[-1][0]), "implementation_address"),
        whole("get_settings", lambda: _value(books.settings), "settings", flags={"settings": SETTING}),
        whole("get_rewards", lambda: books.rewards),
        whole("credential_issuer", lambda: _value(books.issuer), "credential_issuer_address"),
    ]


def details(books: Books, last: Mapping[str, int]) -> list[Probe]:
    """`last` has the highest number of each kind, by the events or by storage."""

    def numbers(count: str) -> Iterable[Key]:
        return zip(range(1, last[count] + MARGIN + 1))

    def addresses(known: Iterable[str]) -> list[Key]:
        return [(int(address, 16),) for address in known]

    def copy_name(number: int) -> str:
        copy = books.copies.get(number)
        return f"Copy {number}" + (f" (barcode {_text(copy.barcode)})" if copy else "")

    barcodes = {copy.barcode: number for number, copy in books.copies.items()}
    return [
        Probe(
            "get_copy",
            numbers("copy_count"),
            lambda n: _copy(books, n),
            copy_name,
            flags={"status": COPY_STATUS},
        ),
        Probe(
            "claimed_at",
            [(number,) for number, loan in books.loans.items() if loan.claimed_at],
            lambda n: _value(books.loans[n].claimed_at if n in books.loans else 0),
            copy_name,
            "claimed_at",
        ),
        Probe(
            "get_patron",
            numbers("member_count"),
            lambda n: asdict(books.patrons[n]) if n in books.patrons else None,
            "Patron {}".format,
        ),
        Probe(
            "get_funds",
            numbers("member_count"),
            lambda n: {"credit": books.credits.get(n, 0), "usable_points": ANY, "usable_value": ANY},
            "Patron {}".format,
        ),
        Probe(
            "get_hold",
            numbers("hold_count"),
            lambda n: _hold(books, n),
            "Hold {}".format,
            flags={"state": HOLD_STATE},
        ),
        Probe(
            "get_title",
            numbers("title_count"),
            lambda n: _title(books, n),
            "Title {}".format,
            flags={"status": TITLE_STATUS},
        ),
        Probe(
            "copy_by_barcode",
            barcodes,
            lambda text: _value(barcodes[text]),
            lambda text: f"Barcode {_text(text)}",
            "copy",
        ),
        Probe(
            "copy_by_tag",
            list(books.tags),
            lambda text: _value(books.tags[text]),
            lambda text: f"Tag {_text(text)}",
            "copy",
        ),
        Probe(
            "address_of",
            numbers("member_count"),
            lambda n: _value(books.addresses.get(n, 0)),
            "Member {}".format,
            "address",
        ),
        Probe(
            "get_member",
            addresses(books.members),
            lambda a: _member(books, a),
            lambda a: f"The member at {_address(a)}",
            flags={"role": ROLE},
        ),
        Probe(
            "is_timekeeper",
            addresses(books.timekeepers),
            lambda a: _value(books.timekeepers[_address(a)]),
            _address,
            "timekeeper",
        ),
        Probe(
            "get_fee_policy",
            numbers("fee_version"),
            lambda n: books.fee_policies.get(n, NOTHING),
            "Fee policy {}".format,
        ),
        Probe(
            "get_patron_type", zip(range(1, 256)), lambda n: _patron_type(books, n), "Patron type {}".format
        ),
        Probe(
            "get_rule",
            product(books.patron_types, books.copy_types),
            lambda *types: _rule(books, *types),
            "The borrow rule for patron type {} and copy type {}".format,
        ),
        Probe(
            "shelf_of",
            zip(list(books.copies if books.shelves else ())),
            lambda n: _value(books.places.get(n, 0)),
            copy_name,
            "shelf",
        ),
        Probe(
            "credential_stands",
            [
                (books.issuer, int(books.addresses.get(patron, "0"), 16), credential, BEFORE_ANY_EXPIRY)
                for credential, (patron, _) in books.credentials.items()
            ],
            lambda *key: _credential_stands(books, *key),
            lambda _issuer, _holder, credential, _at: (
                f"Patron {books.credentials[credential][0]}'s credential"
            ),
            "standing",
        ),
    ]
