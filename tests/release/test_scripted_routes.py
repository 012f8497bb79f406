"""The routes that scripts use most, called as a script calls them: by their names and shapes alone."""

import re
from types import SimpleNamespace
from uuid import uuid4

import pytest

from shelfchain.web.app import all_routes

LOAN = "borrow_id user_id username book_id book_title borrow_date due_date return_date status"
OPEN_LISTS = {
    "book/list": "book_id title isbn category_id category_name publisher_id publisher_name publish_date "
    "total_stock available_stock",
    "author/list": "author_id name country",
    "category/list": "category_id category_name description",
    "branch/list": "branch_id name",
    "query/book-authors?book_id=": "book_id book_title author_id author_name country",
    "query/category-tree": "category_id category_name parent_category_id parent_category_name",
    "query/book-count-by-category": "category_id category_name book_count",
}
STAFF_LISTS = {
    "borrow/user/{user_id}": LOAN,
    "query/overdue-borrow": "borrow_id user_id username book_id book_title borrow_date due_date days_overdue",
    "query/users-borrowed-book/{book_id}": "user_id username borrow_date",
    "query/most-active-users": "user_id username borrow_count",
    "query/active-or-admin-users": "user_id username role",
    "query/borrow-detail?user_id={user_id}": f"{LOAN} author_names category_name",
    "query/users-borrowed-all-categories": "user_id username",
}
ACCOUNT = {"username": "zoe", "password": "long enough"}
PROFILE = {"email": "ann@example.org", "real_name": "Ann", "phone": "555 0100", "department": "Physics"}


def write(client, method, path, **body):
    """Gives the `data`. It is sent twice under one key, and both replies must be the same."""
    key = {"Idempotency-Key": uuid4().hex}
    first, again = (client.request(method, f"/api/{path}", body or None, key) for _ in range(2))
    assert (first.status, first.body["code"], set(first.body)) == (200, 0, {"code", "message", "data"})
    assert again.body == first.body
    return first.data


@pytest.fixture(scope="module")
def day(shared_sandbox):
    """Ann borrows three books on 1 March, renews one, and on the 18th returns another and pays a part."""
    desk, anyone, said = shared_sandbox.librarian, shared_sandbox.stranger, SimpleNamespace()

    def post(path, /, **body):
        return write(desk, "POST", path, **body)

    said.clock = write(anyone, "POST", "demo/clock", to="2032-03-01T12:00:00+03:00")
    author = post("author/create", name="Samuel Johnson", country="England")["author_id"]
    top = post("category/create", category_name="Letters", description="All of them")["category_id"]
    said.category_id = post("category/create", category_name="Tales", parent_id=top)["category_id"]
    said.book_id = post(
        "book/create",
        title="Rasselas",
        isbn="0-306-40615-2",
        category_id=said.category_id,
        publisher_id=post("publisher/create", name="Dodsley")["publisher_id"],
        author_ids=[author],
        publish_date="1759-04",
        language="en",
    )["book_id"]
    other, spare = (post("book/create", title=title)["book_id"] for title in ("Other", "Spare"))
    lot = {"count": 3, "price": 200, "copy_type": "general", "branch_id": 1, "release": True}
    first, second, _ = post("copy/create", book_id=said.book_id, **lot)["barcodes"]
    (untagged,) = post("copy/create", book_id=other, count=1)["barcodes"]
    said.user_id = post("patron/create", username="ann", card="007", patron_type="student", **PROFILE)[
        "user_id"
    ]
    said.nulls = [
        write(anyone, "POST", "user/register", **ACCOUNT, email="zoe@example.org"),
        write(desk, "PUT", f"book/update/{said.book_id}", pages=200),
        write(desk, "DELETE", f"book/delete/{spare}"),
        post("copy/tag", barcode=untagged, tag="E2000017"),
    ]
    brief = post("borrow/create", user_id=said.user_id, book_id=said.book_id, due_date="2032-03-02")
    said.nulls.append(write(desk, "PUT", f"borrow/return/{brief['borrow_id']}"))
    said.items = [first, "unheard of", "E2000017"]
    said.lent = post("circulation/checkout", card="007", items=said.items)["results"]
    post("circulation/checkout", card="007", items=[second], override_reason="For her class")
    (said.renewed,) = post("circulation/renew", items=["E2000017"])["results"]
    anyone.move_clock("2032-03-18T09:00:00Z")
    (said.returned,) = post("circulation/checkin", items=[first])["results"]
    said.paid = post("fine/pay", user_id=said.user_id, amount=25)
    return said


def test_writes_give_null_or_what_they_changed(day):
    assert day.nulls == [None] * 5
    assert day.clock["now"].startswith("2032-03-01T09:0") and day.clock["now"].endswith("Z")
    assert day.paid["debt"] == 50


def test_a_basket_has_one_result_for_each_item_in_order(day):
    lent, unknown, _ = day.lent
    assert [(result["item"], result["ok"]) for result in day.lent] == list(
        zip(day.items, [True, False, True], strict=True)
    )
    assert unknown["error"] == "unknown_copy" and unknown["message"]
    results = (lent, day.renewed, day.returned)
    assert [result["due_day"] for result in results] == ["2032-03-15", "2032-03-29", "2032-03-15"]
    assert all(re.fullmatch("0x[0-9a-f]{64}", result["tx_hash"]) for result in results)
    assert [day.returned[name] for name in ("borrow_id", "days_late", "fine")] == [lent["borrow_id"], 3, 75]


@pytest.mark.usefixtures("day")
def test_signing_in_names_each_role(shared_sandbox):
    names = ("admin", "manager", "librarian", "patron", "auditor")
    accounts = [{"username": name, "password": f"sandbox-{name}"} for name in names]
    sessions = [write(shared_sandbox.stranger, "POST", "user/login", **one) for one in (*accounts, ACCOUNT)]
    assert all(set(session) == {"user_id", "role", "token"} for session in sessions)
    roles = ["ADMIN", "MANAGER", "LIBRARIAN", "READER", "AUDITOR", "READER"]
    assert [session["role"] for session in sessions] == roles


def test_a_patron_has_an_address_a_debt_the_profile_and_loans_in_utc(shared_sandbox, day):
    patron = shared_sandbox.librarian.get(f"/api/patron/{day.user_id}")
    assert patron.items() >= (PROFILE | {"username": "ann", "card": "007", "debt": 50}).items()
    assert re.fullmatch("0x[0-9a-fA-F]{40}", patron["address"])
    loans = shared_sandbox.librarian.get(f"/api/borrow/user/{day.user_id}")
    assert sorted((loan["due_date"], loan["status"], bool(loan["return_date"])) for loan in loans) == [
        ("2032-03-02T23:59:59Z", "returned", True),
        ("2032-03-15T23:59:59Z", "overdue", False),
        ("2032-03-15T23:59:59Z", "returned", True),
        ("2032-03-29T23:59:59Z", "borrowed", False),
    ]


@pytest.mark.parametrize("path", [*OPEN_LISTS, *STAFF_LISTS])
def test_a_list_has_its_fields_its_count_and_pages_of_up_to_500(shared_sandbox, day, path):
    address = "/api/" + path.format(**vars(day)) + ("&" if "?" in path else "?")
    caller = shared_sandbox.stranger if path in OPEN_LISTS else shared_sandbox.librarian
    whole = caller.request("GET", address + "page_size=500")
    count = len(whole.data)
    assert count and all(row.keys() >= set((OPEN_LISTS | STAFF_LISTS)[path].split()) for row in whole.data)
    last = caller.request("GET", f"{address}page_size=1&page={count}")
    assert last.data == whole.data[-1:]
    assert whole.headers["X-Total-Count"] == last.headers["X-Total-Count"] == str(count)
    assert caller.request("GET", address + "page_size=501").status == 400
    assert shared_sandbox.stranger.request("GET", address).status == (200 if path in OPEN_LISTS else 401)


def test_every_list_is_described_with_pages_and_a_count(shared_sandbox):
    paths = shared_sandbox.stranger.request("GET", "/api/openapi.json").body["paths"]
    for route in (route for resource in all_routes() for route in resource.declared if route.method == "GET"):
        operation = paths[route.path]["get"]
        done = operation["responses"]["200"]
        envelope = done["content"].get("application/json")
        if envelope and envelope["schema"]["properties"]["data"].get("type") == "array":
            assert {"page", "page_size"} <= {one["name"] for one in operation["parameters"]}, route.path
            assert "X-Total-Count" in done["headers"], route.path


def test_each_filter_finds_the_title_and_an_empty_one_is_left_out(shared_sandbox, day):
    filters = {"q": "rasselas", "title": "ssel", "category_id": day.category_id, "author": "johnson"}
    filters |= {"isbn": "9780306406157", "language": "en", "year": 1759}
    for name, value in filters.items():
        (found,) = shared_sandbox.stranger.get("/api/book/list", **dict.fromkeys(filters, "") | {name: value})
        assert (found["book_id"], found["total_stock"], found["available_stock"]) == (day.book_id, 3, 2)
    assert [len(shared_sandbox.stranger.get("/api/author/list", name=name)) for name in ("sam", "x")] == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("who", "method", "path", "content", "status", "error"),
    [
        ("librarian", "POST", "book/create", b"{", 400, "bad_request"),
        ("librarian", "POST", "book/create", b"{}", 400, "invalid_input"),
        ("stranger", "POST", "book/create", b"{}", 401, "not_signed_in"),
        ("auditor", "POST", "book/create", b"{}", 403, "not_allowed"),
        ("librarian", "GET", "nothing", None, 404, "not_found"),
        ("librarian", "GET", "patron/999", None, 404, "unknown_user"),
        ("librarian", "GET", "book/create", None, 405, "method_not_allowed"),
        ("librarian", "DELETE", "book/delete/{book_id}", None, 409, "title_on_loan"),
    ],
)
def test_a_failure_has_the_envelope_and_a_name(
    shared_sandbox, day, who, method, path, content, status, error
):
    reply = getattr(shared_sandbox, who).request(method, "/api/" + path.format(**vars(day)), content=content)
    assert reply.status == status and reply.body["message"]
    assert reply.body | {"message": ""} == {"code": status, "error": error, "message": "", "data": None}
