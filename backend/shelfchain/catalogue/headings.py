"""Authors, publishers and categories in the read model. Each comes into being when first named."""

from typing import Any

import sqlalchemy as sa

from ..chain.changes import Changes, Values
from ..folding import plain_words
from ..languages.phrases import Phrase
from ..languages.reader import asked_language
from ..problems import NotFound
from ..storage.database import Row, indexable
from .tables import categories, heading_numbers


def lookup(table: sa.Table, name: str, parent_id: int | None = None) -> str:
    """What makes a heading the same as another."""
    return f"{parent_id or 0}/{name.casefold()}" if table is categories else name.casefold()


def naming(table: sa.Table, name: str, parent_id: int | None, *translations: str) -> dict[str, Any]:
    words = indexable(plain_words(" ".join((name, *translations))))
    return {"name": name, "lookup": lookup(table, name, parent_id), "words": words}


def shown_name(category: Row) -> str:
    """In the language that the reader asked for, or else the library's own name."""
    return str((category.translations or {}).get(asked_language(), category.name))


def shown_name_in(table: sa.FromClause = categories) -> sa.ColumnElement[str]:
    """`shown_name` in SQL. It is for the present reader, so a statement that uses it cannot be kept."""
    language = asked_language()
    if language is None:
        return table.c.name
    return sa.func.coalesce(table.c.translations[language].as_string(), table.c.name)


def named_heading(changes: Changes, table: sa.Table, name: str, parent_id: int | None = None) -> Values:
    if found := changes.find(table, lookup(table, name, parent_id)):
        return found
    # Not the table's highest number plus one: that would hand a deleted heading's number on.
    last = changes.get(heading_numbers, table.name)
    number = changes.put(heading_numbers, table.name, last=last["last"] + 1 if last else 1)["last"]
    new = {"id": number, "title_count": 0} | naming(table, name, parent_id)
    if table is categories:
        new |= {"parent_id": parent_id, "child_ids": [], "translations": {}}
        move_child(changes, number, None, parent_id)
    return changes.add(table, **new)


def move_child(changes: Changes, number: int, old_parent: int | None, new_parent: int | None) -> None:
    if old_parent:
        children = changes.row(categories, old_parent)["child_ids"]
        changes.put(categories, old_parent, child_ids=[child for child in children if child != number])
    if new_parent:
        children = changes.row(categories, new_parent)["child_ids"]
        changes.put(categories, new_parent, child_ids=[*children, number])


def unknown_heading(table: sa.Table, number: int | None) -> NotFound:
    sentences = {
        "authors": Phrase("There is no number {number} among the authors."),
        "publishers": Phrase("There is no number {number} among the publishers."),
        "categories": Phrase("There is no number {number} among the categories."),
    }
    return NotFound("unknown_heading", sentences[table.name].filled(number=number))


def heading(connection: sa.Connection, table: sa.Table, number: int) -> Row:
    row = connection.execute(table.select().where(table.c.id == number)).first()
    if row is None:
        raise unknown_heading(table, number)
    return row


def category_path(connection: sa.Connection, number: int | None) -> list[str]:
    path: list[str] = []
    while number is not None:
        row = heading(connection, categories, number)
        path.insert(0, row.name)
        number = row.parent_id
    return path


class CategoryTree:
    def __init__(self, connection: sa.Connection) -> None:
        columns = categories.c["id", "name", "translations", "words", "parent_id"]
        self.rows = {row.id: row for row in connection.execute(sa.select(*columns))}

    def path(self, number: int | None) -> list[Row]:
        """From the top category down to this one."""
        row = self.rows.get(number)
        return [*self.path(row.parent_id), row] if row else []

    def within(self, *numbers: int) -> set[int]:
        """These categories and all below them."""
        found, level = set(numbers), set(numbers)
        while level:
            level = {row.id for row in self.rows.values() if row.parent_id in level} - found
            found |= level
        return found
