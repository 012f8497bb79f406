"""Importing patrons. A patron is recognised by their card."""

import re
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from ...clock import LAST_DAY, Clock, day_date
from ...members.accounts import find_person, person, username_key
from ...members.cards import check_card_is_free
from ...members.enrolment import NewPatron, expiry_day, importing
from ...members.passwords import LONGEST, SHORTEST
from ...members.patrons import patron_number, standing_call
from ...members.tables import accounts
from ...policies.tables import patron_types
from ...problems import BadInput, Problem
from ...storage.database import Row as Person
from ..conveyor import Errand
from ..reading import cells
from ..reading.tables import Column, Row, Table
from ..report import Outcome, Verdict
from ..run import Chooser, Run

CARD_HEADINGS = "card number,card no,library card,card id,patron barcode,borrower barcode,carte,ausweis"
MEMBER_HEADINGS = "student id,student number,member id,member number,patron id,borrower id"
COLUMNS = {
    "card": Column(f"{CARD_HEADINGS},barcode,{MEMBER_HEADINGS}", required=True),
    "username": Column("userid,login,user"),
    "real_name": Column("name,full name,patron name,student name,display name"),
    "first_name": Column("given name,forename,first,prénom,vorname,nombre"),
    "middle_name": Column(),
    "surname": Column("last name,family name,last,nom,nachname,apellido,apellidos"),
    "email": Column("email address,mail,courriel,emailpro"),
    "phone": Column("phone number,telephone,tel,mobile,cell,telefon"),
    "department": Column("dept,class,homeroom,form,grade,faculty"),
    "patron_type": Column("type,member type,patron category,category,categorycode"),
    "expires_on": Column(
        "dateexpiry,expiry,expiry date,expires,expiration,expiration date,valid until", "date"
    ),
    "active": Column("is active,enabled"),
    "debarred": Column("blocked,restricted"),
    "password": Column(),
    "wallet_address": Column("wallet"),
    "debt": Column("balance,fines,amount outstanding"),
}
PROFILE = ("username", "real_name", "email", "phone", "department")


def local_day(when: date | datetime, clock: Clock) -> date:
    if isinstance(when, datetime):
        return (when.astimezone(clock.zone) if when.tzinfo and 1 < when.year < 9999 else when).date()
    return when


def import_patrons(run: Run, path: Path) -> None:
    table = Table(path, COLUMNS, run.options, run.tally)
    table.survey()
    run.take_each(table.rows(), Patrons(run).take)


class Patrons:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._types = Chooser(run, patron_types)

    def take(self, row: Row, verdict: Verdict) -> Outcome:
        run = self._run
        given = self._given(row)
        new = NewPatron.model_validate({"username": given["card"]} | given)
        active = self._active(row)
        run.check_is_first("card", new.card)
        with run.library.database.read() as connection:
            found = self._holder(connection, new, row.number)
            if found is None or "username" in given:
                self._check_username(connection, new.username, found)
            if found is None:
                check_card_is_free(run.library, connection, new.card)
        if found is None:
            self._enrol(new, row, active, verdict)
            if re.search("[1-9]", row.text("debt")):
                run.tally.warn("The debt of {debt} was not carried over.", row.number, debt=row.text("debt"))
            outcome: Outcome = "created"
        else:
            standing = self._set_standing(found, new, "expires_on" in given, active, verdict)
            profile = new.model_dump(include=given.keys() & PROFILE)
            outcome = "updated" if self._set_profile(found, profile) or standing else "unchanged"
        run.note("card", new.card, row.number)
        run.note("username", username_key(new.username), row.number)
        return outcome

    def _given(self, row: Row) -> dict[str, Any]:
        if not (card := row.code("card")):
            raise BadInput("card_required", "The card number is missing.")
        parts = [row.text(part) for part in ("real_name", "first_name", "middle_name", "surname")]
        if parts[0] and parts[1] and not parts[3]:
            # Beside a column of first names, “Name” is the surname.
            parts = [parts[0]] if parts[1] in parts[0] else [*parts[1:3], parts[0]]
        elif parts[0] and parts[3]:
            parts = [parts[0]] if parts[3] in parts[0] else parts
        phone = cells.bare_code(row.optional("phone"))
        if cells.is_rounded(phone):
            self._run.tally.warn(
                "A spreadsheet has rounded the phone number, so it was left out.", row.number
            )
        foreign_type = row.table.heading_of("patron_type") == "categorycode"
        texts = {
            "card": card,
            "username": cells.bare_code(row.text("username")),
            "real_name": " ".join(filter(None, parts)),
            "email": row.optional("email").removeprefix("mailto:"),
            "phone": "" if cells.is_rounded(phone) else phone,
            "department": row.optional("department"),
            "patron_type": self._types.choose(row.optional("patron_type"), foreign_type),
            "address": row.optional("wallet_address"),
        }
        given: dict[str, Any] = {name: value for name, value in texts.items() if value}
        if when := row.moment("expires_on"):
            day = local_day(when, self._run.library.clock)
            # Koha writes 9999-12-31 for a membership without end.
            given["expires_on"] = day if day <= LAST_DAY else None
        return given

    def _active(self, row: Row) -> bool | None:
        debarred = row.optional("debarred")
        # Koha gives the day on which a restriction ends.
        if re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", debarred):
            if debarred >= day_date(self._run.library.clock.today()).isoformat():
                return False
        elif re.search("[0-9]{4}", debarred) or cells.yes_or_no(debarred, "debarred"):
            return False
        return cells.yes_or_no(row.text("active"), "active")

    def _holder(self, connection: sa.Connection, new: NewPatron, row: int) -> Person | None:
        same_person = accounts.c.username_key == username_key(new.username)
        if new.real_name:
            same_person |= accounts.c.real_name == new.real_name
        found = find_person(connection, accounts.c.card == new.card) or find_person(
            connection, accounts.c.card.in_(cells.former_codes(new.card)) & same_person
        )
        if found is None:
            return None
        patron_number(found)
        if new.real_name and found.real_name and not _share_a_word(new.real_name, found.real_name):
            if found.username_key != username_key(new.username):
                raise Problem(
                    "card_taken",
                    "The card “{card}” belongs to {name}.",
                    card=found.card,
                    name=found.real_name,
                )
            self._run.tally.warn("{old} is now named {new}.", row, old=found.real_name, new=new.real_name)
        return found

    def _check_username(self, connection: sa.Connection, username: str, holder: Person | None) -> None:
        key = username_key(username)
        self._run.check_is_first("username", key)
        owner = connection.scalar(sa.select(accounts.c.id).where(accounts.c.username_key == key))
        if owner and (holder is None or owner != holder.id):
            raise Problem(
                "username_taken", "The username “{username}” is another account's.", username=username
            )

    def _enrol(self, new: NewPatron, row: Row, active: bool | None, verdict: Verdict) -> None:
        run, password = self._run, row.prose("password")
        # Koha writes “!” for no password, and its database holds hashes that begin with “$2”.
        if password and (password.startswith("$2") or not SHORTEST <= len(password) <= LONGEST):
            run.tally.warn(
                "Passwords that are hashed, or under {least} characters, were left out.", least=SHORTEST
            )
        elif password:
            new = new.model_copy(update={"password": password})
        if run.options.dry_run:
            return

        def enrolled() -> None:
            if active is False:
                with run.library.database.read() as connection:
                    account = connection.scalar(sa.select(accounts.c.id).where(accounts.c.card == new.card))
                    found = person(connection, account or 0)
                self._set_standing(found, new, False, active, verdict)

        errand = Errand(importing(run.library, run.actor, new), partial(run.tally.reject, verdict), enrolled)
        run.conveyor.add_errand(errand)

    def _set_standing(
        self, found: Person, new: NewPatron, has_expiry: bool, active: bool | None, verdict: Verdict
    ) -> bool:
        given: dict[str, Any] = {
            "patron_type": new.patron_type,
            "active": active,
            "expiry_day": expiry_day(new.expires_on) if has_expiry else None,
        }
        call = standing_call(found, **{name: value for name, value in given.items() if value is not None})
        if changed := call != standing_call(found):
            self._run.send(verdict, call)
        return changed

    def _set_profile(self, found: Person, profile: dict[str, Any]) -> bool:
        changes = {name: value for name, value in profile.items() if value != getattr(found, name)}
        if "username" in changes:
            changes["username_key"] = username_key(changes["username"])
        if changes and not self._run.options.dry_run:
            with self._run.library.database.write() as connection:
                connection.execute(accounts.update().where(accounts.c.id == found.id), changes)
        return bool(changes)


def _share_a_word(one: str, other: str) -> bool:
    return bool(set(re.findall(r"\w+", one.casefold())) & set(re.findall(r"\w+", other.casefold())))
