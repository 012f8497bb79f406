import pytest
from words import (
    GENERAL,
    LECTURER,
    NO_REASON,
    REASON,
    REFERENCE,
    STUDENT,
    TEXTBOOK,
    address,
    day,
    refused,
)

from shelfchain.chain import abi


def refusals(done):
    return [abi.REFUSAL.names(outcome["refused"]) for outcome in abi.decode_result("lend", done.reply)]


def test_lend_records_the_loan_in_the_copy_the_patron_and_the_log(desk, people):
    now = desk.node.now
    lent = desk.lend(desk.ada, 1).event("Lent")
    terms = {"patron": desk.ada, "due_day": day("03-15"), "fee_version": 1}
    by = desk.number(people.librarian)
    assert lent == {**terms, "loan": 1, "copy": 1, "due_day_set": False, "by": by, "at": now}
    assert desk.loan(1) == {
        **terms,
        "number": 1,
        "lent_at": now,
        "renewals": 0,
        "claimed": False,
        "reported_lost": False,
    }
    assert (desk.status(1), desk.read("get_patron", desk.ada)["loans"]) == ("borrowed", 1)


def test_lend_with_a_period_that_ends_on_saturday_is_due_on_monday(desk):
    desk.on("03-06")
    assert desk.lend(desk.ada, 1).event("Lent")["due_day"] == day("03-22")


def test_second_loan_of_a_patron_leaves_the_first_as_it_was(desk):
    desk.lend(desk.ada, 1)
    first = desk.loan(1)
    desk.on("03-02")
    desk.lend(desk.ada, 2)
    assert desk.loan(1) == first
    assert (desk.loan(2)["number"], desk.read("loan_count")) == (2, 2)
    assert desk.read("get_patron", desk.ada)["loans"] == 2


def test_lend_of_a_borrowed_copy_is_refused_even_with_a_reason(desk):
    desk.lend(desk.ada, 1)
    with refused("already_on_loan"):
        desk.lend(desk.ben, 1, reason=REASON)


def test_basket_gives_each_copy_its_own_outcome(desk):
    first, second = desk.stock(count=2)
    done = desk.lend(desk.ada, 1, 1, 999, first, second)
    assert refusals(done) == [[], ["already_on_loan"], ["unknown_copy"], [], ["same_title"]]
    assert [event["copy"] for event in done.events("Lent")] == [1, first]
    assert [event["copy"] for event in done.events("CopyRefused")] == [1, 999, second]


def test_full_basket_of_twenty_is_lent_and_taken_back(desk):
    copies = desk.stock(count=20)
    assert refusals(desk.lend(desk.ada, *copies, reason=REASON)) == [[]] * 20
    assert len(desk.take_back(*copies).events("Returned")) == 20


def test_lend_of_nothing_or_to_someone_who_is_no_patron_is_refused(desk, people):
    with refused("circulation: empty_basket"):
        desk.lend(desk.ada)
    with refused("patrons: not_a_patron"):
        desk.lend(desk.number(people.manager), 1)


@pytest.mark.parametrize(
    ("function", "args", "refusal"),
    [
        ("set_copy_status", (1, abi.COPY_STATUS.bits("library_use_only")), "not_lendable"),
        ("set_copy_status", (1, abi.COPY_STATUS.bits("discarded")), "not_lendable"),
        ("set_title_status", (1, abi.TITLE_STATUS.bits("out_of_circulation")), "not_lendable"),
        ("remove_title", (1,), "not_lendable"),
        ("update_copy", (1, REFERENCE, 1, 0, ""), "no_rule"),
        ("delete_rule", (STUDENT, GENERAL), "no_rule"),
    ],
)
def test_lend_of_an_unlendable_copy_cannot_be_overridden(desk, function, args, refusal):
    desk.manage(function, *args)
    with refused(refusal):
        desk.lend(desk.ada, 1, reason=REASON)


def expect_override(desk, copy, *rules):
    with refused(" ".join(rules)):
        desk.lend(desk.ada, copy)
    overridden = desk.lend(desk.ada, copy, reason=REASON).event("Overridden")
    assert (overridden["rules"], overridden["reason"]) == (abi.REFUSAL.bits(*rules), "0x" + REASON.hex())
    assert overridden["loan"] == desk.loan(copy)["number"]


def test_lend_past_the_type_limit_and_the_total_limit_needs_a_reason(desk):
    textbooks = desk.stock(titles=10, copy_type=TEXTBOOK)
    assert refusals(desk.lend(desk.ada, *desk.stock(titles=10))) == [[]] * 10
    expect_override(desk, 1, "type_limit")
    assert refusals(desk.lend(desk.ada, *textbooks[:9])) == [[]] * 9
    expect_override(desk, textbooks[9], "total_limit")


def test_lend_with_an_overdue_loan_needs_a_reason_from_the_day_after(desk, due_friday):
    desk.on("03-19", "23:59:59")
    assert not desk.lend(desk.ada, 2).events("Overridden")
    desk.on("03-20", "00:00")
    expect_override(desk, 3, "overdue_loan")


def test_lend_with_a_debt_needs_a_reason(desk, owing_75):
    expect_override(desk, 2, "unpaid_fine")


@pytest.mark.parametrize("position", [0, 4, 5, 6])
def test_lend_finds_the_same_title_and_an_overdue_loan_wherever_they_are_held(desk, position):
    first, second = desk.stock(count=2)
    basket = desk.stock(titles=6, copy_type=TEXTBOOK)
    basket.insert(position, first)
    desk.lend(desk.ada, *basket)
    desk.on("03-16")
    with refused("overdue_loan same_title"):
        desk.lend(desk.ada, second)
    desk.take_back(first, dated=desk.node.now - 86400)
    assert not desk.lend(desk.ada, second).events("Overridden")


def test_lend_past_five_hundred_loans_cannot_be_overridden(desk):
    copies = desk.stock(count=250) + desk.stock(count=250)
    for start in range(0, 500, 20):
        desk.lend(desk.ada, *copies[start : start + 20], reason=REASON)
    with refused("too_many_loans"):
        desk.lend(desk.ada, 1, reason=REASON)
    desk.take_back(copies[-1])
    desk.manage("set_rule", STUDENT, GENERAL, 500, 14, 0, 0)
    expect_override(desk, 1, "total_limit")


def test_lend_with_a_due_day_set_by_staff_shows_that_they_set_it(desk):
    lent = desk.lend(desk.ada, 1, due_day=day("03-01")).event("Lent")
    assert (lent["due_day"], lent["due_day_set"]) == (day("03-01"), True)
    for due_day in (day("02-29"), 65536):
        with refused("lending: bad_due_day"):
            desk.lend(desk.ada, 2, due_day=due_day)


@pytest.mark.parametrize("who", ["ada", "kiosk"])
@pytest.mark.parametrize("terms", [(day("12-01"), NO_REASON), (0, REASON)])
def test_lend_on_special_terms_by_anyone_but_staff_is_refused(desk, people, who, terms):
    with refused("members: not_allowed"):
        desk.send(getattr(people, who), "lend", desk.ada, [1], *terms)


def test_lend_one_of_takes_the_first_lendable_copy_only(desk):
    desk.lend(desk.ben, 1)
    assert desk.staff("lend_one_of", desk.ada, [1, 2, 3], 0, NO_REASON).event("Lent")["copy"] == 2
    with refused("already_on_loan"):
        desk.staff("lend_one_of", desk.ada, [1, 2], 0, NO_REASON)


def test_lend_follows_the_rule_for_the_patron_type_and_the_copy_type(desk):
    lecturer = desk.enrol(address(1), LECTURER)
    done = desk.lend(lecturer, 1, *desk.stock(copy_type=TEXTBOOK), *desk.stock(copy_type=REFERENCE))
    assert [lent["due_day"] for lent in done.events("Lent")] == [day("03-29"), day("08-30"), day("03-08")]
