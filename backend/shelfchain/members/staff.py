"""The staff and auditors, past and present."""

from typing import get_args

import sqlalchemy as sa

from ..actors import LEDGER_ROLES, Actor, Role, role_from_ledger
from ..library import Library
from .accounts import PEOPLE, AccountDetails, details_of
from .appointments import appointments
from .authority import may_appoint
from .enrolment import Post
from .tables import accounts, member_is, members


class StaffMember(AccountDetails):
    # Their number on the ledger.
    number: int
    # Their last, if they are no longer enrolled.
    role: Role
    enrolled: bool
    wallet: bool
    # Whether the caller may edit, unenrol and reappoint them.
    managed: bool


def open_posts(library: Library, actor: Actor) -> list[Post]:
    return [post for post in get_args(Post) if may_appoint(library, actor, LEDGER_ROLES[post])]


def list_staff(library: Library, actor: Actor) -> list[StaffMember]:
    posts = open_posts(library, actor)
    people = sa.select(appointments.c.number).where(appointments.c.role.in_(LEDGER_ROLES.values()))
    with library.database.read() as connection:
        rows = connection.execute(
            PEOPLE.where(member_is(members.c.number.in_(people))).order_by(accounts.c.username_key)
        ).all()
    staff = [
        StaffMember(
            **details_of(row),
            number=row.number,
            role=role_from_ledger(row.appointed_as),
            enrolled=row.role is not None,
            wallet=not row.key_is_held,
            managed=role_from_ledger(row.appointed_as) in posts,
        )
        for row in rows
    ]
    return sorted(staff, key=lambda one: (not one.enrolled, list(Role).index(one.role)))
