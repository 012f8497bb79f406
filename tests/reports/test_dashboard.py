"""The dashboards against the daybook of a scripted month."""

from collections import Counter
from datetime import date, timedelta

import pytest

from tests.support.client import Refused
from tests.support.ledger_checks import fresh_index

from .daybook import days_from
from .month import ANNEX, FIRST, FORMULA_TITLE, LAST, MAIN
from .sheets import download

DASHBOARD = "/api/report/dashboard"
AT_CLOSE = ("total_copies", "available_copies", "on_loan", "overdue", "owed")
DURING = (
    *("loans", "returns", "renewals", "losses", "alarms"),
    *("fines", "lost_fees", "paid", "waived", "met_by_points", "credited", "refunded"),
)
RANGES = {
    "since before it opened": (date(2032, 2, 1), LAST),
    "around the change of the clocks": (date(2032, 4, 3), date(2032, 4, 5)),
    "one day": (date(2032, 3, 29), date(2032, 3, 29)),
    "an empty day": (date(2032, 3, 28), date(2032, 3, 28)),
}


def query(first, last, branch=None):
    return {"first_day": first, "last_day": last} | ({"branch_id": branch} if branch else {})


def expected(book, days, branches):
    notes = [[book.figures_on(day, branch) for branch in branches] for day in days]
    return {name: sum(one[name] for one in notes[-1]) for name in AT_CLOSE} | {
        name: sum(one[name] for day in notes for one in day) for name in DURING
    }


@pytest.mark.parametrize("branch", [None, MAIN, ANNEX])
@pytest.mark.parametrize(("first", "last"), RANGES.values(), ids=RANGES)
def test_every_figure_of_the_dashboard_agrees_with_the_daybook(book, first, last, branch):
    shown = book.sandbox.librarian.get(DASHBOARD, **query(first, last, branch))
    days, branches = days_from(first, last), [branch] if branch else [MAIN, ANNEX]

    assert shown["days"] == [{"day": str(day)} | expected(book, [day], branches) for day in days]
    assert shown["totals"] == expected(book, days, branches)
    assert shown["branches"] == [
        {"branch_id": one, "branch_name": {MAIN: "Main", ANNEX: "Annex"}[one]} | expected(book, days, [one])
        for one in branches
    ]
    made = [loan for loan in book.loans if loan.began in days and loan.branch in branches]
    by_title = Counter(loan.copy.title for loan in made)
    assert [(row["book_title"], row["loans"], row["removed"]) for row in shown["titles"]] == [
        (title.name, by_title[title], title.status == "removed")
        for title in sorted(by_title, key=lambda title: (-by_title[title], title.id))
    ]
    by_category = {row["category_name"]: row["loans"] for row in shown["categories"]}
    assert by_category == Counter(loan.category for loan in made)
    assert list(by_category.values()) == sorted(by_category.values(), reverse=True)


def test_the_month_gives_every_figure_something_to_count_and_ends_as_the_desk_sees_it(book):
    totals = book.desk.get(DASHBOARD, **query(FIRST, LAST))["totals"]
    assert all(totals.values()), totals
    titles = book.desk.get("/api/book/list")
    assert totals["total_copies"] == sum(title["total_stock"] for title in titles)
    assert totals["available_copies"] == sum(title["available_stock"] for title in titles)
    assert totals["owed"] == sum(book.desk.get(f"/api/patron/{one.id}")["debt"] for one in book.patrons)


def test_indexing_the_chain_anew_gives_the_same_totals(book):
    assert fresh_index(book.sandbox.library) == book.sandbox.read_model()


@pytest.mark.parametrize(
    ("asked", "first", "last"),
    [
        ({}, LAST - timedelta(29), LAST),
        ({"last_day": "2032-03-31"}, date(2032, 3, 2), date(2032, 3, 31)),
        ({"first_day": "2032-01-01", "last_day": "2032-12-31"}, date(2032, 1, 1), LAST),
        ({"first_day": LAST - timedelta(1095)}, LAST - timedelta(1095), LAST),
    ],
)
def test_a_range_is_thirty_days_unless_given_and_ends_today_at_the_latest(book, asked, first, last):
    shown = book.desk.get(DASHBOARD, **asked)
    assert (shown["first_day"], shown["last_day"]) == (str(first), str(last))


@pytest.mark.parametrize(
    ("asked", "error"),
    [
        (query(LAST, FIRST), "bad_range"),
        ({"first_day": LAST + timedelta(1)}, "bad_range"),
        ({"first_day": LAST - timedelta(1096)}, "range_too_long"),
        ({"first_day": "yesterday"}, "invalid_input"),
        ({"branch": 1}, "invalid_input"),
        ({"branch_id": 3}, "unknown_branch"),
    ],
)
def test_a_range_or_branch_that_cannot_be_reported_is_refused(book, asked, error):
    for path in (DASHBOARD, f"{DASHBOARD}/export"):
        with pytest.raises(Refused, match=error):
            book.desk.get(path, **asked)


def test_each_part_is_exported_with_its_filters_money_in_units_and_no_formula(book):
    def sheet(part):
        return download(book.desk, f"{DASHBOARD}/export", part=part, **query(FIRST, LAST, ANNEX))

    def as_cells(figures):
        is_money = (*DURING[DURING.index("fines") :], "owed")
        return {name: f"{n / 100:.2f}" if name in is_money else str(n) for name, n in figures.items()}

    days = days_from(FIRST, LAST)
    whole = sheet("days")
    assert whole == [{"day": str(day)} | as_cells(expected(book, [day], [ANNEX])) for day in days]
    parts = [sheet(part) for part in ("copies", "loans", "overdue", "fines", "alarms")]
    assert [dict(cell for row in rows for cell in row.items()) for rows in zip(*parts, strict=True)] == whole
    assert sheet("branches") == [
        {"branch_id": "2", "branch_name": "Annex"} | as_cells(expected(book, days, [ANNEX]))
    ]
    made = [loan for loan in book.loans if loan.branch == ANNEX]
    assert {row["book_title"]: int(row["loans"]) for row in sheet("titles")} == Counter(
        loan.copy.title.name.replace(FORMULA_TITLE, f"'{FORMULA_TITLE}") for loan in made
    )
    assert {row["category_name"]: int(row["loans"]) for row in sheet("categories")} == Counter(
        loan.category for loan in made
    )


def test_each_patrons_own_dashboard_agrees_with_the_daybook(book):
    for patron in book.patrons:
        shown = book.desk.get(f"/api/report/patron/{patron.id}")
        own = [loan for loan in book.loans if loan.patron is patron]
        due = [loan.due for loan in book.open_loans_of(patron)]
        returned = [loan for loan in own if loan.ended and not loan.is_lost]
        counted = {
            "loans": len(own),
            "on_loan": len(due),
            "overdue": sum(day < LAST for day in due),
            "next_due_day": str(min(due)) if due else None,
            "debt": len(patron.cents),
            "returns": len(returned),
            "returns_on_time": sum(not loan.fine for loan in returned),
        }
        assert {name: shown[name] for name in counted} == counted
        assert [row["month"] for row in shown["months"]][::11] == ["2031-05-01", "2032-04-01"]
        assert {row["month"]: row["loans"] for row in shown["months"] if row["loans"]} == Counter(
            str(loan.began.replace(day=1)) for loan in own
        )
        assert {row["category_name"]: row["loans"] for row in shown["categories"]} == Counter(
            loan.copy.title.category for loan in own if loan.copy.title.category
        )


def test_a_patron_without_loans_sees_zeros_and_nobody_elses_figures(book):
    anne = book.sandbox.patron
    own = anne.get(f"/api/report/patron/{anne.user_id}")
    assert (own["loans"], own["next_due_day"], own["categories"]) == (0, None, [])
    with pytest.raises(Refused, match="not_yours"):
        anne.get(f"/api/report/patron/{book.patrons[0].id}")
