"""Types, borrow rules and settings: reading them, and asking the ledger to change them."""

from typing import Annotated

import sqlalchemy as sa
from pydantic import Field, StrictBool

from ..actors import Actor
from ..chain import abi
from ..chain.outbox import Submission
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..deployment.presets import PRESETS, UNLIMITED_RENEWALS
from ..library import Library
from ..problems import Problem
from ..shapes import Input, Name, Output, at_most_bytes
from ..submissions import Kind, T, Ticket, answers, done, submit, submit_alone
from .choices import Choice, choices
from .fees import Fees, current_fees
from .opening import weekdays_in
from .tables import copy_types, ledger_fact, patron_types, rules

# Only what fits a column. The contracts set the real limits.
Count = Annotated[int, Field(ge=0, lt=2**31, strict=True)]


class CopyTypeForm(Input):
    name: Annotated[Name, at_most_bytes(64)]


class PatronTypeForm(CopyTypeForm):
    loan_limit: Count = Field(description="On loans in total")


class RuleForm(Input):
    loan_limit: Count
    loan_days: Count
    renewals: Count | None = Field(description="Null for no limit")
    renewal_days: Count


class SettingChanges(Input):
    """A setting that is left out stays as it is."""

    stations_take_fined_returns: StrictBool | None = None
    patron_return_is_final: StrictBool | None = None


class TypeCreated(Output):
    type_id: int


class PatronType(Choice):
    loan_limit: int


class BorrowRule(Output):
    patron_type: int
    copy_type: int
    loan_limit: int
    loan_days: int
    # Null for no limit.
    renewals: int | None
    renewal_days: int


class Setting(Output):
    name: str
    on: bool
    # The presets that start with it on.
    presets: list[str]


class Rulebook(Output):
    patron_types: list[PatronType]
    copy_types: list[Choice]
    rules: list[BorrowRule]
    fees: Fees
    settings: list[Setting]
    # 0 is Monday.
    closed_weekdays: list[int]


class TypeUsage(Output):
    """How many patrons and copies have each type, by its number."""

    patron_type: dict[int, int]
    copy_type: dict[int, int]


def renewals_from_ledger(renewals: int) -> int | None:
    return None if renewals == UNLIMITED_RENEWALS else renewals


def read_rulebook(library: Library) -> Rulebook:
    in_force = rules.select().where(
        rules.c.patron_type.in_(sa.select(patron_types.c.id)),
        rules.c.copy_type.in_(sa.select(copy_types.c.id)),
    )
    with library.database.read() as connection:
        turned_on = ledger_fact(connection, "settings") or []
        return Rulebook(
            patron_types=[
                PatronType(**row._asdict())
                for row in connection.execute(patron_types.select().order_by(patron_types.c.id))
            ],
            copy_types=choices(connection, copy_types),
            rules=[
                BorrowRule(**row._asdict() | {"renewals": renewals_from_ledger(row.renewals)})
                for row in connection.execute(in_force.order_by(rules.c.id))
            ],
            fees=current_fees(connection),
            settings=[
                Setting(
                    name=name,
                    on=name in turned_on,
                    presets=[preset for preset in PRESETS if name in PRESETS[preset].settings],
                )
                for name in SettingChanges.model_fields
            ],
            closed_weekdays=weekdays_in(ledger_fact(connection, "closed_weekdays") or 0),
        )


def type_usage(library: Library) -> TypeUsage:
    def counts(table: sa.Table, kind: str, field: str) -> dict[int, int]:
        with library.database.read() as connection:
            known = choices(connection, table)
        return {one.id: library.ledger.view(f"get_{kind}", **{kind: one.id})[field] for one in known}

    return TypeUsage(
        patron_type=counts(patron_types, "patron_type", "patrons"),
        copy_type=counts(copy_types, "copy_type", "copies"),
    )


@answers("new_type")
def _created(_library: Library, submission: Submission) -> TypeCreated:
    (added,) = submission.events("PatronTypeSet", "CopyTypeSet")
    return TypeCreated(type_id=added.args.get("patron_type") or added["copy_type"])


def _set_type(
    library: Library, actor: Actor, answer: Kind[T], number: int | None, form: CopyTypeForm
) -> Ticket[T]:
    kind, table = (
        ("patron_type", patron_types) if isinstance(form, PatronTypeForm) else ("copy_type", copy_types)
    )
    # To the contracts, 0 means a new one.
    if number == 0:
        raise refusal(f"unknown_{kind}")
    with library.database.write() as connection:
        for other in choices(connection, table):
            if other.id != number and other.name.casefold() == form.name.casefold():
                raise Problem("type_exists", "There is a type “{type}” already.", type=other.name)
        summary = f"Set the {kind.replace('_', ' ')} “{form.name}”"
        call = Call(f"set_{kind}", {kind: number or 0, **form.model_dump()}, summary)
        return submit(library, connection, actor, answer, [call])


def create_type(library: Library, actor: Actor, form: CopyTypeForm) -> Ticket[TypeCreated]:
    return _set_type(library, actor, _created, None, form)


def change_type(library: Library, actor: Actor, number: int, form: CopyTypeForm) -> Ticket[None]:
    return _set_type(library, actor, done, number, form)


def delete_patron_type(library: Library, actor: Actor, number: int) -> Ticket[None]:
    return submit_alone(
        library, actor, Call("delete_patron_type", {"patron_type": number}, "Delete a patron type")
    )


def delete_copy_type(library: Library, actor: Actor, number: int) -> Ticket[None]:
    return submit_alone(library, actor, Call("delete_copy_type", {"copy_type": number}, "Delete a copy type"))


def set_rule(
    library: Library, actor: Actor, patron_type: int, copy_type: int, form: RuleForm
) -> Ticket[None]:
    args = {"patron_type": patron_type, "copy_type": copy_type, **form.model_dump()}
    if form.renewals is None:
        args["renewals"] = UNLIMITED_RENEWALS
    return submit_alone(library, actor, Call("set_rule", args, "Set a borrow rule"))


def delete_rule(library: Library, actor: Actor, patron_type: int, copy_type: int) -> Ticket[None]:
    args = {"patron_type": patron_type, "copy_type": copy_type}
    return submit_alone(library, actor, Call("delete_rule", args, "Delete a borrow rule"))


def change_settings(library: Library, actor: Actor, changes: SettingChanges) -> Ticket[None]:
    with library.database.write() as connection:
        settings = dict.fromkeys(ledger_fact(connection, "settings"), True)
        settings |= changes.model_dump(exclude_none=True)
        bits = abi.SETTING.bits(*(name for name, on in settings.items() if on))
        return submit(
            library, connection, actor, done, [Call("set_settings", {"settings": bits}, "Change a setting")]
        )
