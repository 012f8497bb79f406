import pytest

from shelfchain.members import directory

PEOPLE = {
    "Vương Thúy Kiều": {"card": "0077", "email": "kieu@example.org"},
    "Émile O’Brien": {"card": "00770", "department": "7B"},
    "山田太郎": {"patron_type": "lecturer"},
    "Søren Straße": {},
}


@pytest.fixture(scope="module")
def find(shared_sandbox):
    for name, fields in PEOPLE.items():
        shared_sandbox.librarian.add_patron(real_name=name, **fields)
    return lambda **query: [
        one["real_name"] for one in shared_sandbox.librarian.get("/api/patron/list", **query)
    ]


@pytest.mark.parametrize(
    ("q", "names"),
    [
        ("KIEU vuo", ["Vương Thúy Kiều"]),
        ("kieu@example.org", ["Vương Thúy Kiều"]),
        ("0077", ["Vương Thúy Kiều"]),
        ("007", ["Émile O’Brien", "Vương Thúy Kiều"]),
        ("emile o'brien", ["Émile O’Brien"]),
        ("brien 7b", ["Émile O’Brien"]),
        ("太郎", ["山田太郎"]),
        ("soren strasse", ["Søren Straße"]),
        ("mile", []),
        ("%", []),
        ("_", []),
        ("Jo March", []),
    ],
)
def test_a_search_finds_patrons_by_the_beginnings_of_words_or_a_whole_card(find, q, names):
    assert find(q=q) == names


def test_the_list_is_in_order_of_name_and_can_be_paged_and_filtered(shared_sandbox, find):
    reply = shared_sandbox.librarian.request("GET", "/api/patron/list?page=2&page_size=2")
    assert [one["real_name"] for one in reply.data] == ["Søren Straße", "Vương Thúy Kiều"]
    assert reply.headers["X-Total-Count"] == "5"
    assert find(patron_type=2) == ["山田太郎"]


def test_a_renamed_patron_is_found_by_the_new_name_only(shared_sandbox, find):
    assert find(q="shirley") == ["Anne Shirley"]
    shared_sandbox.librarian.put(
        f"/api/account/update/{shared_sandbox.patron.user_id}", real_name="Anne Blythe"
    )
    assert (find(q="shirley"), find(q="blythe")) == ([], ["Anne Blythe"])


def test_cards_are_chosen_by_the_same_search(shared_sandbox, find):
    found = shared_sandbox.librarian.get("/api/label/cardholders", q="émile 7b")
    assert [(one["name"], one["department"]) for one in found] == [("Émile O’Brien", "7B")]


@pytest.mark.parametrize("large_group", [0, 100])
def test_a_group_is_listed_alike_however_large(shared_sandbox, find, monkeypatch, large_group):
    monkeypatch.setattr(directory, "LARGE_GROUP", large_group)
    reply = shared_sandbox.librarian.request("GET", "/api/patron/list?group=active&page=2&page_size=2")
    assert [one["real_name"] for one in reply.data] == ["Søren Straße", "Vương Thúy Kiều"]
    assert reply.headers["X-Total-Count"] == "5"
    assert find(group="active", patron_type=2, q="山田") == ["山田太郎"]
    assert find(group="inactive") == []
