# pragma version 0.4.3
# pragma evm-version london
"""
@title A self-check machine's loans and renewals
@notice They follow the desk's rules. They have a facet of their own because they keep what a
        cancellation needs, which no other loan should pay for.
"""

from ..modules import baskets
from ..modules import calendar
from ..modules import cancelling
from ..modules import copies
from ..modules import debts
from ..modules import fees
from ..modules import holdings
from ..modules import holds
from ..modules import lending
from ..modules import losses
from ..modules import machines
from ..modules import members
from ..modules import outcomes
from ..modules import patrons
from ..modules import points
from ..modules import policies
from ..modules import renewing
from ..modules import returning
from ..modules import seals
from ..modules import shelving
from ..modules import store
from ..modules import time_zone
from ..modules import titles

initializes: store
initializes: calendar[store := store]
initializes: copies[store := store]
initializes: holdings[store := store]
initializes: members[store := store]
initializes: patrons[store := store]
initializes: policies[store := store]
initializes: time_zone[store := store]
initializes: titles[store := store]
initializes: seals[store := store, members := members]
initializes: holds[store := store, patrons := patrons, titles := titles]
initializes: renewing[
    calendar := calendar,
    copies := copies,
    holdings := holdings,
    patrons := patrons,
    policies := policies,
    titles := titles,
]
initializes: shelving[
    store := store,
    calendar := calendar,
    copies := copies,
    holds := holds,
    patrons := patrons,
    policies := policies,
    titles := titles,
]
initializes: lending[
    store := store,
    calendar := calendar,
    copies := copies,
    holdings := holdings,
    holds := holds,
    patrons := patrons,
    policies := policies,
    shelving := shelving,
    time_zone := time_zone,
    titles := titles,
]
initializes: fees[store := store]
initializes: debts[store := store, patrons := patrons]
initializes: points[store := store, patrons := patrons]
initializes: losses[store := store, debts := debts, patrons := patrons]
initializes: returning[
    store := store,
    calendar := calendar,
    copies := copies,
    debts := debts,
    fees := fees,
    holdings := holdings,
    losses := losses,
    patrons := patrons,
    points := points,
    policies := policies,
    shelving := shelving,
    time_zone := time_zone,
    titles := titles,
]
initializes: cancelling[store := store, copies := copies]
initializes: machines[seals := seals]


# Follows the `Returned` that ends a loan whose copy never left.
event LoanCancelled:
    loan: indexed(uint256)
    copy: indexed(uint256)
    patron: indexed(uint256)


MAX_PROMISED_DAYS: constant(uint256) = 90

MACHINE_LEND: constant(bytes32) = keccak256(
    "MachineLend(string summary,uint256 patron,uint256 copy_id,uint256 offline_at,uint256 promised_day,address signer,uint256 nonce,uint256 signed_at,uint256 valid_until)"
)
MACHINE_RENEW: constant(bytes32) = keccak256(
    "MachineRenew(string summary,uint256 patron,uint256 copy_id,uint256 offline_at,address signer,uint256 nonce,uint256 signed_at,uint256 valid_until)"
)
CANCEL_LOAN: constant(bytes32) = keccak256(
    "CancelLoan(string summary,uint256 copy_id,uint256 branch,address signer,uint256 nonce,uint256 signed_at,uint256 valid_until)"
)


@external
def machine_lend(
    patron: uint256,
    copy_id: uint256,
    offline_at: uint256,
    promised_day: uint256,
    seal: seals.Seal = empty(seals.Seal),
) -> outcomes.Outcome:
    """
    @notice Lends a copy, or records that it left while the machine was offline. For self-check
            machines.
    @param offline_at When it left, up to seven days back; 0 asks for a loan now.
    @param promised_day The due day that the offline machine gave, or 0. It counts where it is later
           than the rule's, up to 90 days from the loan: a machine cannot bring a fine forward.
    """
    actor: seals.Actor = machines._open(
        MACHINE_LEND, abi_encode(patron, copy_id, offline_at, promised_day), offline_at, seal
    )
    fulfilled: uint256 = holds._of_patron(patron, copies._load(copy_id).title)
    terms: lending.Terms = lending.Terms(
        patron=patron, today=time_zone._day(actor.at), due_day=0, reason=empty(bytes32)
    )
    outcome: outcomes.Outcome = empty(outcomes.Outcome)
    if offline_at == 0:
        outcome = lending._lend(actor, terms, copy_id)
    else:
        terms.today = time_zone._day(min(offline_at, actor.at))
        terms.due_day = min(promised_day, terms.today + MAX_PROMISED_DAYS)
        outcome = self._record(actor, terms, copy_id, min(offline_at, actor.at))
    baskets._require(outcome)
    cancelling._allow(actor, copy_id, cancelling.Effects(hold=fulfilled, fine=0, points=0))
    return outcome


@external
def machine_renew(
    patron: uint256, copy_id: uint256, offline_at: uint256, seal: seals.Seal = empty(seals.Seal)
) -> outcomes.Outcome:
    """
    @notice Renews this patron's loan of a copy. For self-check machines.
    @param offline_at When the machine renewed it, up to seven days back; 0 asks now. It is judged
           as of that day, and sets aside what staff could. So it never wipes out a day late.
    """
    actor: seals.Actor = machines._open(MACHINE_RENEW, abi_encode(patron, copy_id, offline_at), offline_at, seal)
    loan: copies.Loan = copies._load(copy_id).loan
    at: uint256 = actor.at if offline_at == 0 else min(offline_at, actor.at)
    outcome: outcomes.Outcome = empty(outcomes.Outcome)
    if loan.number != 0 and loan.patron != patron:
        outcome.refused = outcomes.Refusal.NOT_YOUR_LOAN
    elif offline_at != 0 and offline_at < loan.lent_at:
        outcome.refused = outcomes.Refusal.BEFORE_LOAN
    else:
        reason: bytes32 = empty(bytes32)
        if offline_at != 0:
            reason = machines.OFFLINE
        outcome = renewing._renew(actor, time_zone._day(at), reason, copy_id)
    baskets._require(outcome)
    if offline_at != 0:
        log machines.RecordedOffline(loan=loan.number, copy=copy_id, happened_at=at)
    return outcome


@external
def cancel_loan(copy_id: uint256, branch: uint256, seal: seals.Seal = empty(seals.Seal)):
    """
    @notice Ends a loan at the moment it began, with no fine and no points. A hold that it fulfilled
            gets its place back, unless the patron has another copy. For the machine that has just
            made it.
    """
    actor: seals.Actor = machines._open(CANCEL_LOAN, abi_encode(copy_id, branch), 0, seal)
    assert branch != 0 and branch <= store.branch_count, "policies: unknown_branch"
    effects: cancelling.Effects = cancelling._effects(actor, copy_id)
    copy: copies.Copy = copies._load(copy_id)
    assert copy.loan.number != 0, "cancelling: nothing_to_cancel"
    log returning.Returned(
        loan=copy.loan.number,
        copy=copy_id,
        patron=copy.loan.patron,
        days_late=0,
        fine=0,
        returned_at=copy.loan.lent_at,
        by=actor.number,
        at=actor.at,
    )
    log LoanCancelled(loan=copy.loan.number, copy=copy_id, patron=copy.loan.patron)
    returning._end_loan(copy_id, copy, 0, copies.CopyStatus.AVAILABLE)
    # Nobody waits for a title that they have.
    kept: uint256 = patrons._load(copy.loan.patron).loans
    if effects.hold != 0 and not holdings._survey(copy.loan.patron, kept, 0, copy.title, 0).same_title:
        holds._restore(effects.hold)
    shelving._shelve(copy_id, branch, time_zone._day(actor.at))


@internal
def _record(actor: seals.Actor, terms: lending.Terms, copy_id: uint256, lent_at: uint256) -> outcomes.Outcome:
    """
    @dev The copy has left, so this is refused only where the ledger could not hold the loan.
    """
    patron: patrons.Patron = patrons._load(terms.patron)
    copy: copies.Copy = copies._load(copy_id)
    if copy.title == 0:
        return outcomes._refuse(outcomes.Refusal.UNKNOWN_COPY)
    status: copies.CopyStatus = copies._shown_status(copy.status, titles._load(copy.title).status)
    if status == copies.CopyStatus.BORROWED:
        return outcomes._refuse(outcomes.Refusal.ALREADY_ON_LOAN)
    if status in (copies.CopyStatus.LOST | copies.CopyStatus.DISCARDED):
        return outcomes._refuse(outcomes.Refusal.NOT_LENDABLE)
    if patron.loans == holdings.MAX_LOANS:
        return outcomes._refuse(outcomes.Refusal.TOO_MANY_LOANS)

    rule: policies.Rule = policies._rule(patron.patron_type, copy.copy_type)
    outcome: outcomes.Outcome = empty(outcomes.Outcome)
    outcome.overridden = outcomes._standing(patron, terms.today) | lending._objections(
        terms, patron, copy.title, copy.copy_type, rule.loan_limit
    )
    if rule.loan_days == 0:
        outcome.overridden |= outcomes.Refusal.NO_RULE
    if status not in (copies.CopyStatus.AVAILABLE | copies.CopyStatus.ON_HOLD_SHELF):
        outcome.overridden |= outcomes.Refusal.NOT_LENDABLE
    promised_to: uint256 = store.hold_of_copy[copy_id]
    if promised_to != 0 and promised_to != holds._of_patron(terms.patron, copy.title):
        outcome.overridden |= outcomes.Refusal.ON_HOLD_SHELF
        holds._release(copy_id)

    by_rule: uint256 = terms.today + max(rule.loan_days, 1)
    outcome.due_day = calendar._next_open(max(by_rule, terms.due_day))
    copy.loan.patron = terms.patron
    copy.loan.lent_at = lent_at
    copy.loan.due_day = outcome.due_day
    number: uint256 = lending._open(
        actor, copy_id, copy, titles._load(copy.title), patron, terms.due_day > by_rule or rule.loan_days == 0
    )
    if outcome.overridden != empty(outcomes.Refusal):
        log outcomes.Overridden(loan=number, by=actor.number, rules=outcome.overridden, reason=machines.OFFLINE)
    log machines.RecordedOffline(loan=number, copy=copy_id, happened_at=lent_at)
    return outcome
