import pytest

from shelfchain.catalogue import merging
from tests.support.client import Refused
from tests.support.commands import until


def titles(client, q):
    return [row["title"] for row in client.get("/api/book/list", q=q)]


def category(client, name, parent_id=None):
    return client.post("/api/category/create", category_name=name, parent_id=parent_id)["category_id"]


def test_a_renamed_author_is_shown_and_found_under_the_new_name(shared_sandbox):
    desk = shared_sandbox.librarian
    number = desk.post("/api/author/create", name="Eric Blair", country="England")["author_id"]
    book_id, _ = desk.add_book("Animal Farm", author_ids=[number])
    desk.put(f"/api/author/update/{number}", name="George Órwell")

    assert desk.get("/api/author/list", name="orwell") == [
        {"author_id": number, "name": "George Órwell", "country": "England", "title_count": 1}
    ]
    assert titles(desk, "orwell farm") == titles(desk, "orwlel") == ["Animal Farm"]
    desk.put(f"/api/book/update/{book_id}", pages=112)
    assert desk.get(f"/api/book/{book_id}")["author_ids"] == [number]
    with pytest.raises(Refused, match="heading_exists"):
        desk.post("/api/author/create", name="george órwell")


def test_a_moved_and_renamed_category_takes_its_titles_along(shared_sandbox):
    desk = shared_sandbox.librarian
    nature, birds = category(desk, "Nature"), category(desk, "Birds")
    book_id, _ = desk.add_book("Owls", category_id=category(desk, "Raptors", birds))
    desk.put(f"/api/category/update/{birds}", category_name="Ornithology", parent_id=nature, colour="#112233")

    path = desk.get(f"/api/book/{book_id}")["category_path"]
    assert [step["name"] for step in path] == ["Nature", "Ornithology", "Raptors"]
    assert titles(desk, "ornith") == titles(desk, "nature") == ["Owls"]
    assert titles(desk, "birds") == []
    with pytest.raises(Refused, match="category_cycle"):
        desk.put(f"/api/category/update/{nature}", parent_id=path[2]["id"])
    deep = desk.get(f"/api/book/{desk.add_book(category=list('abcdefgh'))[0]}")["category_id"]
    with pytest.raises(Refused, match="category_too_deep"):
        desk.put(f"/api/category/update/{nature}", parent_id=deep)
    with pytest.raises(Refused, match="heading_in_use"):
        desk.delete(f"/api/category/delete/{nature}")


def test_a_publisher_can_be_deleted_only_once_unused_and_its_number_is_not_reused(shared_sandbox):
    desk = shared_sandbox.librarian
    number = desk.post("/api/publisher/create", name="Hogarth", address="Richmond")["publisher_id"]
    book_id, _ = desk.add_book(publisher_id=number)
    with pytest.raises(Refused, match="heading_in_use"):
        desk.delete(f"/api/publisher/delete/{number}")
    desk.delete(f"/api/book/delete/{book_id}")
    desk.delete(f"/api/publisher/delete/{number}")
    assert desk.get("/api/publisher/list", name="hogarth") == []
    assert desk.post("/api/publisher/create", name="Hogarth")["publisher_id"] == number + 1


@pytest.mark.parametrize(
    ("kind", "record"),
    [
        ("author", "not json"),
        ("author", "[" * 2000),
        ("author", '{"number": 99999, "name": "x"}'),
        ("author", '{"number": 99999999999999999999999}'),
        ("author", '{"delete": true}'),
        ("author", '{"name": "\\ud800"}'),
        ("category", '{"name": "x", "parent_id": 99999}'),
        ("category", '{"name": "x", "colour": "red"}'),
        ("planet", '{"name": "x"}'),
    ],
    ids=range(9),
)
def test_a_direct_callers_nonsense_changes_no_heading(shared_sandbox, kind, record):
    before = shared_sandbox.read_model()
    shared_sandbox.act("describe_heading", kind=kind, record=record)
    after = shared_sandbox.read_model()
    assert {name for name in before if before[name] != after[name]} <= {"events", "event_index", "signers"}


def test_only_managers_name_branches_and_no_two_alike(shared_sandbox):
    manager = shared_sandbox.manager
    with pytest.raises(Refused, match="not_allowed"):
        shared_sandbox.librarian.post("/api/branch/create", name="East")
    number = manager.post("/api/branch/create", name="East")["branch_id"]
    manager.put(f"/api/branch/update/{number}", name="West")
    assert manager.get("/api/branch/list")[-1] == {"branch_id": number, "name": "West", "copy_count": 0}
    with pytest.raises(Refused, match="branch_exists"):
        manager.post("/api/branch/create", name="west")
    with pytest.raises(Refused, match="unknown_branch"):
        manager.put("/api/branch/update/0", name="North")


def test_reindexing_gives_the_same_headings_and_the_same_search(shared_sandbox):
    desk = shared_sandbox.librarian
    desk.delete(f"/api/category/delete/{category(desk, 'Short-lived')}")
    desk.add_book("Persuasion", authors=["Jane Austen"], category=["Novels"])
    before = shared_sandbox.read_model()
    shared_sandbox.engine.indexer.clear()
    until(lambda: shared_sandbox.read_model() == before)
    assert titles(desk, "austen novels") == ["Persuasion"]


def test_a_translated_category_is_shown_in_the_language_asked_for_and_found_under_any_name(shared_sandbox):
    desk = shared_sandbox.librarian
    number = desk.post("/api/category/create", category_name="Fables", translations={"vi": "Ngụ ngôn"})[
        "category_id"
    ]
    book_id, _ = desk.add_book("The Fox and the Crow", category_id=number)
    desk.put(f"/api/category/update/{number}", translations={"vi": "Ngụ ngôn", "tr": "Masallar"})
    desk.put(f"/api/category/update/{number}", colour="#112233")

    for asked, name in {"tr-TR,en;q=0.5": "Masallar", "de, vi;q=0.1": "Ngụ ngôn", "*": "Fables"}.items():
        for path in (
            f"/api/book/{book_id}",
            "/api/book/list?q=crow",
            "/api/book/facets?q=crow",
            "/api/query/category-tree",
            "/api/report/export?report=book-count-by-category",
        ):
            text = desk.request("GET", path, headers={"Accept-Language": asked}).content.decode()
            assert [each for each in ("Masallar", "Ngụ ngôn", "Fables") if each in text] == [name], path
    assert (
        titles(desk, "masal")
        == titles(desk, "ngu ngon")
        == titles(desk, "fables")
        == ["The Fox and the Crow"]
    )
    (row,) = desk.request("GET", "/api/category/list?name=ngon", headers={"Accept-Language": "tr"}).data
    assert (row["category_name"], row["own_name"]) == ("Masallar", "Fables")


def test_an_author_entered_twice_is_merged_only_when_asked_and_by_a_manager_while_on_loan(shared_sandbox):
    desk, manager = shared_sandbox.librarian, shared_sandbox.manager
    desk.add_book("Kindred", authors=["Octavia Butler"])
    both, _ = desk.add_book("Fledgling", authors=["O. Butler", "A. Friend", "Octavia Butler"])
    lent, (barcode,) = desk.add_book("Dawn", authors=["O. Butler"])
    desk.lend(desk.add_patron().card, barcode)
    path = f"/api/author/update/{desk.get(f'/api/book/{lent}')['author_ids'][0]}"
    desk.put(path, country="US", merge=True)
    with pytest.raises(Refused, match="heading_exists"):
        manager.put(path, name="Octavia Butler")
    with pytest.raises(Refused, match="title_on_loan"):
        desk.put(path, name="Octavia Butler", merge=True)
    assert desk.get(f"/api/book/{both}")["authors"][0] == "O. Butler"

    manager.put(path, name="octavia butler", merge=True)
    (left,) = desk.get("/api/author/list", name="butler")
    assert (left["name"], left["country"], left["title_count"]) == ("Octavia Butler", "US", 3)
    assert desk.get(f"/api/book/{both}")["authors"] == ["Octavia Butler", "A. Friend"]
    assert (
        desk.get(f"/api/book/versions/{lent}")[0]["reason"] == "“O. Butler” was merged into “Octavia Butler”."
    )


def test_a_merged_publisher_is_found_under_the_name_that_stays(shared_sandbox, monkeypatch):
    desk = shared_sandbox.librarian
    desk.post("/api/publisher/create", name="Virago", address="London")
    book_id, _ = desk.add_book("Frost in May", publisher="Verago")
    path = f"/api/publisher/update/{desk.get(f'/api/book/{book_id}')['publisher_id']}"
    with monkeypatch.context() as patched, pytest.raises(Refused, match="too_many_titles"):
        patched.setattr(merging, "MAX_TITLES", 0)
        desk.put(path, name="Virago", merge=True)
    desk.put(path, name="Virago", address="Paris", merge=True)
    assert [(one["name"], one["address"]) for one in desk.get("/api/publisher/list", name="rago")] == [
        ("Virago", "London")
    ]
    assert titles(desk, "virago") == ["Frost in May"]
