"""Whose account someone may manage: those whom the contracts would let them enrol."""

import secrets

from ..actors import LEDGER_ROLES, Actor
from ..chain import abi
from ..chain.seals import Call
from ..library import Library
from ..problems import Forbidden, Problem
from ..storage.database import Row
from .accounts import person
from .patrons import standing_of


def appointment(address: str, role: str) -> Call:
    summary = f"Appoint a new {role.replace('_', ' ')}"
    return Call("appoint", {"account": address, "role": abi.ROLE.bits(role)}, summary)


def objection(library: Library, actor: Actor, call: Call) -> Problem | None:
    """Why the contracts would refuse this, or None."""
    try:
        library.ledger.check(call, actor.address, library.clock.now())
    except Problem as problem:
        if problem.status >= 500:
            raise
        return problem
    return None


def may_appoint(library: Library, actor: Actor, role: str) -> bool:
    nobody = abi.checksummed(f"0x{secrets.token_hex(20)}")
    return objection(library, actor, appointment(nobody, role)) is None


def may_manage(library: Library, actor: Actor, account: Row) -> bool:
    if account.appointed_as:
        is_person = account.appointed_as in LEDGER_ROLES.values()
        return is_person and may_appoint(library, actor, account.appointed_as)
    # An account that is on its way to the ledger may be about to become a manager's.
    return actor.is_staff and standing_of(account) != "enrolling"


def managed_person(library: Library, actor: Actor, account_id: int) -> Row:
    with library.database.read() as connection:
        account = person(connection, account_id)
    if not may_manage(library, actor, account):
        raise Forbidden(
            "outranked", "You can manage only the accounts of those whom your role may enrol. Ask a manager."
        )
    return account
