"""The library itself, and its members."""

from ...money import plain_amount
from ..books import Books, Member, Patron
from ..records import Record
from .rules import Contradiction, rule


@rule("Founded")
def _founded(books: Books, record: Record) -> None:
    books.name, books.currency = record["name"], record["currency"]


@rule("AdminChanged")
def _admin_changed(books: Books, record: Record) -> None:
    books.admin = record["newAdmin"]


@rule("Upgraded")
def _upgraded(books: Books, record: Record) -> None:
    books.upgrades.append((record["implementation"], record.block, record.tx_hash))


@rule("Acted")
def _acted(books: Books, record: Record) -> None:
    books.latest = max(books.latest, record["at"])
    member = books.members.get(record["signer"])
    if member is None or not member.role or member.number != record["member"]:
        raise Contradiction(f"{record['signer']} acts as member {record['member']}, and no event made it so")
    member.top_nonce = max(member.top_nonce, record["nonce"])


def _seat(books: Books, number: int, address: str, role: int) -> None:
    books.addresses[number] = address
    books.members.setdefault(address, Member(number, role)).role = role


@rule("Enrolled")
def _enrolled(books: Books, record: Record) -> None:
    _seat(books, record["member"], record["account"], record["role"])


@rule("Moved")
def _moved(books: Books, record: Record) -> None:
    old = books.members[record["old_account"]]
    _seat(books, record["member"], record["new_account"], old.role)
    old.role = 0


@rule("Unenrolled")
def _unenrolled(books: Books, record: Record) -> None:
    books.members[books.addresses[record["member"]]].role = 0
    patron = books.patrons.pop(record["member"], None)
    if patron and (patron.loans or patron.debt):
        raise Contradiction(
            f"patron {record['member']} leaves with a debt of {plain_amount(patron.debt, books.currency)} "
            f"and {patron.loans} on loan"
        )


@rule("PatronSet")
def _patron_set(books: Books, record: Record) -> None:
    patron = books.patrons.setdefault(record["patron"], Patron())
    patron.patron_type, patron.active = record["patron_type"], record["active"]
    patron.expiry_day = record["expiry_day"]


@rule("TimekeeperSet")
def _timekeeper_set(books: Books, record: Record) -> None:
    books.timekeepers[record["account"]] = record["trusted"]


@rule("IssuerSet")
def _issuer_set(books: Books, record: Record) -> None:
    books.issuer = int(record["account"], 16)


@rule("CredentialIssued", "CredentialRevoked")
def _credential_changed(books: Books, record: Record) -> None:
    books.credentials[int(record["credential"], 16)] = record["patron"], record.name == "CredentialIssued"
