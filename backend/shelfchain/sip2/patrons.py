"""Patron status (23), patron information (63), fee paid (37) and end of session (35)."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import sqlalchemy as sa

from ..catalogue.tables import copies
from ..chain.seals import Call
from ..circulation.payments import payment_call
from ..library import Library
from ..members.accounts import name_of
from ..money import plain_number
from ..policies.tables import patron_types
from ..problems import Problem
from ..stations import reports
from ..stations.self_service import bars_to_borrowing
from ..storage.database import Row
from ..storage.outages import raise_trouble
from . import recording
from .exchange import Exchange
from .holds import open_holds
from .loans import open_loans
from .values import read_amount

# Places in the 14 flags of a patron's status.
NO_LOANS, NO_RENEWALS, NO_HOLDS, TOO_MANY_OVERDUE, EXCESSIVE_FINES = 0, 1, 3, 6, 10
# They only inform the machine: the contracts judge what it then asks. A test holds the two together.
FLAGS_OF = {
    "patron_inactive": (NO_LOANS, NO_RENEWALS, NO_HOLDS),
    "patron_expired": (NO_LOANS, NO_RENEWALS, NO_HOLDS),
    "overdue_loan": (NO_LOANS, NO_RENEWALS, TOO_MANY_OVERDUE),
    "unpaid_fine": (NO_LOANS, EXCESSIVE_FINES),
}


def _bars(library: Library, patron: int) -> list[Problem]:
    """Asked from another thread: a node that has hung takes longer to give up on than a machine waits."""
    raise_trouble(library.trouble)
    asker = ThreadPoolExecutor(1)
    try:
        return asker.submit(bars_to_borrowing, library, patron).result(recording.PATIENCE)
    except TimeoutError:
        raise recording.TooSlow from None
    finally:
        asker.shutdown(wait=False)


def _status(exchange: Exchange) -> Row:
    exchange.fields["BL"] = "N"
    holder = exchange.cardholder()
    exchange.fields["BL"] = "Y"
    if exchange.request["AD"] or exchange.machine.asks_password:
        exchange.fields["CQ"] = "N"
    exchange.check_password(holder)
    if "CQ" in exchange.fields:
        exchange.fields["CQ"] = "Y"
    currency = exchange.library.settings.currency
    exchange.fields |= {
        "AE": name_of(holder),
        "BH": currency,
        "BV": plain_number(holder.debt, currency),
    }
    bars = _bars(exchange.library, holder.number)
    raised = {place for bar in bars for place in FLAGS_OF[bar.name]}
    exchange.flags = "".join("Y" if place in raised else " " for place in range(14))
    exchange.said += [bar.phrase for bar in bars]
    return holder


def status(exchange: Exchange) -> None:
    _status(exchange)


def _any_barcode(connection: sa.Connection, hold: Row) -> str:
    """Machines name a title by one of its copies, and look that up."""
    own = copies.c.id == hold.copy_id if hold.copy_id else copies.c.title_id == hold.title_id
    return str(connection.scalar(sa.select(sa.func.min(copies.c.barcode)).where(own)) or hold.title)


def _position(text: str) -> int | None:
    return int(text) or None if re.fullmatch(r" *[0-9]{1,9} *", text) else None


def information(exchange: Exchange) -> None:
    patron = _status(exchange)
    library, request = exchange.library, exchange.request
    borrowed, held, today = open_loans(exchange, patron), open_holds(exchange, patron), library.clock.today()
    with library.database.read() as connection:
        limit = connection.scalar(sa.select(patron_types.c.loan_limit).filter_by(id=patron.patron_type)) or 0
        # In the order of the counts, and of the summary that asks for each.
        lists = {
            "AS": [_any_barcode(connection, hold) for hold in held if hold.state == "ready"],
            "AT": [copy.barcode for copy in borrowed if copy.due_day < today],
            "AU": [copy.barcode for copy in borrowed],
            "AV": [plain_number(patron.debt, library.settings.currency)] if patron.debt else [],
            "BU": [],
            "CD": [_any_barcode(connection, hold) for hold in held if hold.state != "ready"],
        }
    exchange.counts = "".join(f"{len(items):04}" for items in lists.values())
    exchange.fields["CB"] = f"{limit:04}"
    wanted = slice((_position(request["BP"]) or 1) - 1, _position(request["BQ"]))
    for (name, items), asked in zip(lists.items(), request["summary"], strict=False):
        if asked == "Y":
            exchange.fields[name] = items[wanted]


def pay(exchange: Exchange) -> None:
    """The machine has the money by now, so a payment that is refused is kept for staff."""
    request, library = exchange.request, exchange.library
    if request["BK"]:
        exchange.fields["BK"] = request["BK"]
    deed = recording.with_patron(exchange, recording.deed_of(exchange, "payment"))

    def prepare() -> tuple[str, Call]:
        patron = exchange.patron()
        amount = read_amount(request["BV"], request["currency"], library.settings.currency)
        return f"debt of {patron.number}", payment_call(library, patron.number, amount)

    tendered = f"{request['BV'].strip()[:24]} {request['currency']}".strip()
    submission = recording.report(exchange, replace(deed, tendered=tendered), prepare)
    if problem := reports.objection(submission):
        exchange.said.append(problem.phrase)
    else:
        exchange.flags = "Y"
    recording.recorded(exchange, submission)


def end_session(exchange: Exchange) -> None:
    exchange.end_visit()
    exchange.flags = "Y"
