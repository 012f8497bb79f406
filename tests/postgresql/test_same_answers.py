"""The same rows and the same questions, in SQLite and in PostgreSQL."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest
import sqlalchemy as sa

from shelfchain.catalogue.fulltext import indexed_text
from shelfchain.catalogue.records import Record
from shelfchain.catalogue.search import BookFilter, Search
from shelfchain.catalogue.tables import titles
from shelfchain.members.tables import spent_challenges
from shelfchain.read_model import load_subjects
from shelfchain.storage.database import Database
from shelfchain.storage.migrate import migrate
from shelfchain.storage.server_settings import server_settings

WORDS = ["the", "a", "Sea", "sear", "season", "Étoile", "étoiles", "war", "Война", "воин", "紅樓夢", "樓上"]
WORDS += ["夢", "गोदान", "Spider-Man", "O'Brien", "1937", "823.9", "Zoë", "zoo", "50%", "a_b", "back\\slash"]
TYPED = [
    *WORDS,
    "se",
    "seson",
    "etiole",
    "вайна",
    "紅樓",
    "上夢",
    "樓夢樓上",
    "spiderman",
    "'",
    "%",
    "_",
    "\\",
    "!",
]


@pytest.fixture(scope="module")
def both(tmp_path_factory, cluster):
    load_subjects()
    chance = random.Random(1)

    def text(most):
        return " ".join(chance.choices(WORDS, k=chance.randint(1, most)))

    records = [
        Record(title=text(4), subtitle=chance.choice([None, text(2)]), authors=[text(2)], genres=[text(1)])
        for _ in range(300)
    ]
    # Neither can be compressed to fit in an index.
    records.append(Record(title="".join(chr(chance.randrange(0x4E00, 0x9FA5)) for _ in range(990)) + " tail"))
    records.append(Record(title="".join(chr(chance.randrange(0xAC00, 0xD7A3)) for _ in range(1000))))
    rows = [
        {"id": number, "status": "removed" if number % 17 == 0 else "in_circulation", "title": record.title}
        | {"author_ids": [], "record": {}, "added_at": 0, **indexed_text(record, [], None)}
        for number, record in enumerate(records, 1)
    ]
    with ExitStack() as stack:
        places = tmp_path_factory.mktemp("sqlite") / "library.db", cluster.new_database()
        databases = [stack.enter_context(closing(Database(place))) for place in places]
        for database in databases:
            migrate(database)
            with database.write() as connection:
                connection.execute(titles.insert(), rows)
        yield databases


def found(database, **asked):
    wanted = BookFilter(**asked)
    with database.read() as connection:
        return Search(connection, wanted).page(wanted)


@pytest.mark.parametrize("finely_ranked", [0, 2000])
def test_searches_find_the_same_titles_in_the_same_order(both, monkeypatch, finely_ranked):
    monkeypatch.setattr("shelfchain.catalogue.search.FINELY_RANKED", finely_ranked)
    chance = random.Random(finely_ranked)
    questions = [{"q": word} for word in TYPED] + [{"sort": "title", "page_size": 500}]
    for _ in range(40):
        other = chance.choice([{}, {"sort": "title"}, {"title": chance.choice(TYPED)}, {"page": 2}])
        questions.append({"q": " ".join(chance.choices(TYPED, k=2)), "page_size": 5, **other})
    answers = [[found(database, **asked) for database in both] for asked in questions]
    assert [asked for asked, (one, other) in zip(questions, answers, strict=True) if one != other] == []
    assert sum(bool(numbers) for (numbers, _), _ in answers) > len(questions) / 2
    assert [found(database, q="tail") for database in both] == [([301], 1)] * 2


def test_sums_large_numbers_and_nul_behave_as_on_sqlite(both):
    for database in both:
        with database.write() as connection:
            connection.execute(titles.update().where(titles.c.id <= 2), {"year": 2**40})
            connection.execute(
                server_settings.insert(), {"name": "a\0b", "value": {"n": 1, "t": "\0 \\u0000"}}
            )
        with database.read() as connection:
            total = connection.scalar(sa.select(sa.func.sum(titles.c.year)).where(titles.c.year < 2**50))
            assert (total, type(total)) == (2**41, int)
            stored = sa.select(server_settings.c.value["n"].as_integer(), server_settings.c.value)
            number, value = connection.execute(stored.where(server_settings.c.name == "a\0b")).one()
            assert (number, value["t"][1:]) == (1, " \\u0000")


def test_writes_of_two_processes_take_turns_and_a_read_sees_one_moment(both):
    count = sa.select(sa.func.count()).select_from(spent_challenges)
    first = both[1]
    together = threading.Barrier(2)

    def add(database):
        together.wait()
        for _ in range(30):
            with database.write() as connection:
                row = {"nonce": str(connection.scalar(count)), "expires_at": 0}
                connection.execute(spent_challenges.insert(), row)

    with closing(Database(first.backend.engine.url)) as second, first.read() as before:
        assert before.scalar(count) == 0
        with ThreadPoolExecutor() as writers:
            list(writers.map(add, (first, second)))
        with first.read() as after:
            assert (before.scalar(count), after.scalar(count)) == (0, 60)


def test_an_error_does_not_quote_the_row(both):
    with pytest.raises(sa.exc.IntegrityError) as raised, both[1].write() as connection:
        connection.execute(server_settings.insert(), [{"name": "Ada Lovelace", "value": 1}] * 2)
    assert "Lovelace" not in f"{raised.value} {raised.value.orig}"
