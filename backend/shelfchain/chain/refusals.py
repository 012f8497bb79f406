"""The contracts' refusals, in words that a patron understands. The contracts decide; this only speaks."""

from dataclasses import dataclass

from eth_abi.abi import decode, encode
from eth_utils.crypto import keccak

from ..problems import BadInput, Forbidden, NotFound, Problem
from . import abi

ERROR_PREFIX = keccak(text="Error(string)")[:4]
# A basket in which nothing could be done reverts with what `lend` would have returned.
BASKET_PREFIX = keccak(
    text="Refused((uint256,uint256,uint256,uint256,uint256,bool,bool,uint256,(uint256,uint256,uint256,uint256))[])"
)[:4]

_PROBLEMS = [
    # One copy of a basket
    NotFound("unknown_copy", "No copy has this barcode or tag. Check it, or ask at the desk."),
    Problem("patron_inactive", "This library account is not active. Ask at the desk."),
    Problem("patron_expired", "This membership has expired. Ask at the desk to extend it."),
    Problem("already_on_loan", "This copy is already on loan. It must be returned first."),
    Problem("not_lendable", "This copy cannot be borrowed at present."),
    Problem("no_rule", "This kind of membership cannot borrow this kind of copy."),
    Problem("too_many_loans", "No one can have more than 500 loans at once."),
    Problem("total_limit", "The limit on loans is reached. Return something first."),
    Problem("type_limit", "The limit on loans of this kind is reached. Return one of them first."),
    Problem("overdue_loan", "A loan is overdue. Return it first."),
    Problem("unpaid_fine", "There is an unpaid fine. Pay it first."),
    Problem("same_title", "Another copy of this title is already on this account."),
    Problem("not_on_loan", "This copy is not on loan."),
    Forbidden("not_your_loan", "This copy is not on loan to you."),
    Problem("renewals_used", "This loan cannot be renewed again. Please bring it back."),
    BadInput("before_loan", "The return cannot be dated before the loan began."),
    Problem("fine_due", "This return is late and owes a fine. Please take it to the desk."),
    Problem("already_claimed", "You have already reported this return. It ends when staff scan the copy."),
    Problem("on_hold_shelf", "This copy belongs on the hold shelf. It is waiting for another patron."),
    Problem("someone_waits", "Another patron is waiting for this title. Please bring it back."),
    Problem("reported_lost", "This copy is reported lost. If it has turned up, withdraw the report."),
    # Holds and losses
    Problem("already_held", "This account already has a hold on this title."),
    Problem("already_borrowed", "A copy of this title is already on loan to this account."),
    Problem("not_holdable", "This title is not lent at present, so it cannot be held."),
    Problem("too_many_holds", "No one can have more than 50 holds at once. Cancel one first."),
    Problem("queue_full", "This title has 500 holds, which is all it can take. Try again later."),
    NotFound("unknown_hold", "There is no such hold."),
    Problem("hold_ended", "This hold has already ended."),
    Problem("not_lapsed", "A hold lapses only after its five open days on the hold shelf."),
    Problem("not_reported", "This copy is not reported lost."),
    # Who acts
    Forbidden("not_allowed", "Your role does not allow this."),
    Problem("expired", "The signature was too old by the time it reached the ledger. Do it again."),
    BadInput("bad_signature", "The signature does not match this action."),
    Problem("not_signed", "This was not signed, so nothing was done."),
    Problem("not_replayed", "A wallet's own transaction could not be made again. Its coin was not spent."),
    BadInput("bad_nonce", "The action's number is not valid. Do it again."),
    Problem("nonce_used", "This signed action was used before, or overtaken by later ones. Do it again."),
    Problem("stamp_in_future", "The server's clock is ahead of the ledger's. Tell the administrator."),
    # Members
    Problem("already_enrolled", "This address is already enrolled in this library."),
    Problem("address_taken", "This address has belonged to a member before. Use another."),
    BadInput("bad_address", "This is not a usable address."),
    BadInput("bad_role", "This is not a role that can be given."),
    Problem("not_enrolled", "This account is not enrolled. Ask at the desk."),
    Problem("not_a_patron", "This account is not an enrolled patron."),
    Problem("has_loans", "This account still has loans. They must be returned first."),
    Problem("has_debt", "This account still has a debt. It must be paid or waived first."),
    Problem("has_holds", "This account still has holds. Cancel them first."),
    Problem("credential_used", "This credential's id was used before. Ask for a new credential."),
    NotFound("no_credential", "This account has no membership credential."),
    # The catalogue
    NotFound("unknown_title", "There is no such title."),
    BadInput("empty_record", "A title needs a record."),
    BadInput("bad_status", "This status cannot be set by hand."),
    Problem(
        "title_on_loan",
        "A copy of this title is on loan. Until it is back the title cannot be removed, "
        "and only a manager, with a reason, can change its record.",
    ),
    Problem("copy_on_loan", "This copy is on loan. It must be returned first."),
    Problem("title_has_holds", "Patrons are waiting for this title. Cancel their holds first."),
    Problem("copy_set_aside", "This copy is on the hold shelf or in transit. Change it once it is back."),
    Problem("copy_lost", "This copy is lost. If it has turned up, check it in: that credits the lost fee."),
    BadInput("bad_count", "This number of copies is not allowed."),
    BadInput("bad_barcode", "A barcode cannot begin or end with a space."),
    Problem("barcode_taken", "Another copy already has this barcode."),
    BadInput("bad_tag", "A tag cannot be empty."),
    Problem("tag_taken", "This tag belongs to another copy."),
    Problem("not_taggable", "Only a copy that is in process or available can be tagged."),
    # Loans and money
    BadInput("empty_basket", "The basket is empty."),
    BadInput("bad_due_day", "The due date cannot be in the past."),
    BadInput("bad_loan_date", "A loan cannot have begun in the future."),
    BadInput("due_before_loan", "The due date cannot be before the loan began."),
    BadInput("dated_in_future", "A return cannot be dated in the future."),
    BadInput("dated_too_early", "A return can be dated at most seven days back."),
    BadInput("bad_amount", "This amount is not allowed."),
    Problem("more_than_owed", "This is more than is owed."),
    Problem("more_than_credit", "This is more than the patron has in credit."),
    Problem("not_enough_points", "This account does not have that many points."),
    Problem("points_not_taken", "This library does not take points at present."),
    Problem("coin_not_taken", "This library does not take coin. Please pay at the desk."),
    BadInput("wrong_coin_amount", "The coin sent does not match the amount."),
    BadInput("reason_required", "This needs a reason."),
    # Self-check machines
    BadInput("offline_in_future", "What a machine did offline cannot be dated in the future."),
    BadInput("offline_too_old", "What a machine did offline can be dated at most seven days back."),
    Problem("nothing_to_cancel", "This machine did not do the last thing to this copy. Ask at the desk."),
    Problem("too_late_to_cancel", "A machine can cancel for ten minutes only. Ask at the desk."),
    # Gates and shelves
    BadInput("alarm_in_future", "An alarm cannot be dated in the future."),
    BadInput("alarm_too_old", "An alarm can be dated at most seven days back."),
    Problem("already_reported", "This gate has already reported this passage."),
    NotFound("unknown_shelf", "There is no such shelf row."),
    Problem("not_placeable", "Only a copy that is available or for library use can be placed on a row."),
    Problem("tag_on_shelf", "This tag belongs to a shelf row."),
    # Policies
    NotFound("unknown_patron_type", "There is no such patron type."),
    NotFound("unknown_copy_type", "There is no such copy type."),
    NotFound("unknown_branch", "There is no such branch."),
    Problem("type_in_use", "This type is in use, so it cannot be deleted."),
    BadInput("name_required", "This needs a name."),
    BadInput("bad_limit", "This limit is too high."),
    BadInput("bad_period", "This number of days is not allowed."),
    BadInput("bad_percentage", "This percentage is too high."),
    BadInput("bad_weekdays", "At least one weekday must stay open."),
    BadInput("bad_day", "This date is outside the calendar."),
    BadInput("too_long_ago", "The calendar can be changed at most 31 days back."),
    Problem("ledger_full", "The ledger has no room for another of these."),
]
_BY_NAME = {problem.name: problem for problem in _PROBLEMS}


def refusal(name: str) -> Problem:
    known = _BY_NAME.get(name)
    if not name:
        return Problem("ledger_refused", "The ledger refused this (no reason given).")
    if known is None:
        return Problem("ledger_refused", "The ledger refused this ({name}).", name=name)
    return type(known)(known.name, known.phrase)


def refusals_in(bits: int) -> list[Problem]:
    return [refusal(name) for name in abi.REFUSAL.names(bits)]


def revert_data_for(reason: str) -> bytes:
    return ERROR_PREFIX + encode(["string"], [reason])


@dataclass
class Reverted(Exception):
    data: bytes

    @property
    def outcomes(self) -> list[abi.Args] | None:
        """Each copy's outcome, if this is a basket in which every copy was refused."""
        if not self.data.startswith(BASKET_PREFIX):
            return None
        return list(abi.decode_result("lend", self.data[4:]))

    @property
    def problem(self) -> Problem:
        if outcomes := self.outcomes:
            return refusals_in(outcomes[0]["refused"])[0]
        if self.data.startswith(ERROR_PREFIX):
            # A reason reads "module: name".
            return refusal(decode(["string"], self.data[4:])[0].rpartition(" ")[2])
        return refusal("")
