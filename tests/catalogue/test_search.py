import pytest

BOOKS = [
    {"title": "A Companion to The Hobbit", "authors": ["Ann Other"], "language": "en-GB"},
    {
        "title": "The Hobbit",
        "authors": ["J.R.R. Tolkien"],
        "isbn": "0-261-10221-4",
        "category": ["Fiction", "Fantasy"],
        "language": "eng",
        "publish_date": "1937-09-21",
        "dewey": "823.912",
    },
    {"title": "Tolkien: A Biography", "authors": ["Humphrey Carpenter"], "category": ["Lives"]},
    {"title": "Hobbitses and Other Plurals", "isbn": "12345-bad"},
    {"title": "L’Étranger", "authors": ["Albert Camus"], "language": "fre", "category": ["Fiction"]},
    {"title": "IŞIK İstanbul'da", "language": "Turkish"},
    {"title": "Đất rừng phương Nam", "authors": ["Đoàn Giỏi"]},
    {"title": "Война и мир", "authors": ["Лев Толстой"]},
    {"title": "Ёжик в тумане"},
    {"title": "गोदान", "authors": ["प्रेमचंद"]},
    {"title": "गदान"},
    {"title": "紅樓夢", "authors": ["曹雪芹"]},
    {"title": "Ist︠s︡elenie i zhiznʹ"},
    {"title": "בְּרֵאשִׁית"},
    {"title": "Spider-Man", "authors": ["Flann O'Brien"]},
    {"title": "Die Straße", "language": "ger"},
    {"title": "Sequel (Dune Sea, #2)"},
    {"title": "The Dune Sea (Dune Sea, #1)"},
    {"title": "?!"},
]


@pytest.fixture(scope="module")
def library(shared_sandbox):
    for book in BOOKS:
        shared_sandbox.librarian.post("/api/book/create", **book)
    return shared_sandbox


def found(sandbox, **query):
    return [row["title"] for row in sandbox.stranger.get("/api/book/list", **query)]


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("hobbit tolk", "The Hobbit"),
        ("jrr", "The Hobbit"),
        ("j. r. r. tolkien", "The Hobbit"),
        ("0261102214", "The Hobbit"),
        ("ISBN 978-0-261-10221-7", "The Hobbit"),
        ("978-0-261-10", "The Hobbit"),
        ("823.912 TOL 1937", "The Hobbit"),
        ("1937", "The Hobbit"),
        ("fantasy", "The Hobbit"),
        ("fiction hobbit", "The Hobbit"),
        ("fnatasy", "The Hobbit"),
        ("hobit tolkein", "The Hobbit"),
        ("12345-bad", "Hobbitses and Other Plurals"),
        ("etranger", "L’Étranger"),
        ("l'etranger", "L’Étranger"),
        ("french", "L’Étranger"),
        ("fra", "L’Étranger"),
        ("kamus", "L’Étranger"),
        ("ışık istanbul", "IŞIK İstanbul'da"),
        ("isik", "IŞIK İstanbul'da"),
        ("dat rung doan", "Đất rừng phương Nam"),
        ("ВОИНА толстои", "Война и мир"),
        ("талстой", "Война и мир"),
        ("ежик", "Ёжик в тумане"),
        ("गोदान", "गोदान"),
        ("प्रेम", "गोदान"),
        ("樓夢", "紅樓夢"),
        ("紅樓夢曹雪芹", "紅樓夢"),
        ("istselenie zhizn", "Ist︠s︡elenie i zhiznʹ"),
        ("בראשית", "בְּרֵאשִׁית"),
        ("spiderman obrien", "Spider-Man"),
        ("spider man o’brien", "Spider-Man"),
        ("strasse", "Die Straße"),
        ("?!", "?!"),
    ],
)
def test_a_query_finds_its_one_title(library, typed, title):
    assert found(library, q=typed) == [title]


def test_exact_titles_come_before_title_words_authors_and_beginnings(library):
    assert found(library, q="the hobbit") == ["The Hobbit", "A Companion to The Hobbit"]
    hobbits = ["The Hobbit", "A Companion to The Hobbit", "Hobbitses and Other Plurals"]
    assert found(library, q="hobbit") == hobbits
    assert [found(library, q="hobbit", page=n, page_size=1) for n in (1, 2, 3)] == [[t] for t in hobbits]
    assert found(library, q="hobbit", sort="newest")[0] == hobbits[2]
    assert found(library, q="dune sea") == ["The Dune Sea (Dune Sea, #1)", "Sequel (Dune Sea, #2)"]
    assert found(library, q="tolkien") == ["Tolkien: A Biography", "The Hobbit"]


@pytest.mark.parametrize(
    "typed", ['"', "zzz*(", "NEAR(zz", "zz AND OR", "search_title:", "%", "_", "\\", "§", "^"]
)
def test_punctuation_and_operators_are_only_text(library, typed):
    assert found(library, q=typed) == found(library, title=typed) == found(library, author=typed) == []


def test_filters_ignore_accents_and_spelling_and_include_subcategories(library):
    assert found(library, title="ETRANG") == ["L’Étranger"]
    assert found(library, author="doan gioi") == ["Đất rừng phương Nam"]
    for spelling in ("eng", "EN", "English"):
        assert found(library, language=spelling) == ["A Companion to The Hobbit", "The Hobbit"]
    fiction = library.stranger.get("/api/category/list", name="fiction")[0]["category_id"]
    assert found(library, category_id=fiction) == ["The Hobbit", "L’Étranger"]
    assert found(library, q="hobbit", category_id=fiction, year=1937, isbn="0261102214") == ["The Hobbit"]


def test_facets_count_what_each_choice_would_leave(sandbox, monkeypatch):
    desk = sandbox.librarian
    annex = sandbox.manager.post("/api/branch/create", name="Annex")["branch_id"]
    _, (lent,) = desk.add_book("Sea one", language="eng", category=["Fiction", "Sea"])
    two, _ = desk.add_book("Sea two", language="en", category=["Fiction"])
    desk.add_book("Sea three", language="fre", category=["Travel"])
    desk.post("/api/copy/create", book_id=two, branch_id=annex, barcode="three")
    desk.lend(sandbox.patron.card, lent)

    def counts(facet, **query):
        return {each["name"]: each["count"] for each in desk.get("/api/book/facets", q="sea", **query)[facet]}

    assert desk.get("/api/book/facets", q="sea")["available"] == 2
    assert counts("languages", language="fr") == {"English": 2, "French": 1}
    assert counts("categories") == {"Fiction": 2, "Travel": 1}
    assert counts("categories", category_id=1) == {"Sea": 1}
    assert counts("branches")["Annex"] == 1
    assert found(sandbox, available=True) == ["Sea two", "Sea three"]
    assert found(sandbox, branch_id=annex) == ["Sea two"]
    assert found(sandbox, branch_id=annex, available=True) == []
    assert found(sandbox, q=lent) == ["Sea one"]
    assert found(sandbox, q="three") == ["Sea two", "Sea three"]

    monkeypatch.setattr("shelfchain.catalogue.facets.MAX_COUNTED", 2)
    monkeypatch.setattr("shelfchain.catalogue.search.FINELY_RANKED", 2)
    assert counts("languages") == {"English": None, "French": None}
    assert found(sandbox, q="sea") == ["Sea one", "Sea two", "Sea three"]

    sandbox.manager.delete(f"/api/book/delete/{two}")
    assert found(sandbox, available=True) == ["Sea three"]
    assert found(sandbox, branch_id=annex) == found(sandbox, branch_id=annex, sort="title") == []
