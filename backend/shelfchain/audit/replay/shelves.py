"""Shelf rows, and the copies that belong on them."""

from ..books import Books
from ..records import Record
from .rules import rule


@rule("ShelfSet")
def _shelf_set(books: Books, record: Record) -> None:
    books.shelves.setdefault(record["shelf"], set())


@rule("ShelfIndexed", "ShelfRemoved")
def _shelf_emptied(books: Books, record: Record) -> None:
    for copy in books.shelves.pop(record["shelf"]):
        del books.places[copy]
    if record.name == "ShelfIndexed":
        books.shelves[record["shelf"]] = set()


@rule("CopyPlaced")
def _copy_placed(books: Books, record: Record) -> None:
    copy, row = record["copy"], books.shelves[record["shelf"]]
    if copy in books.places:
        books.shelves[books.places[copy]].remove(copy)
    row.add(copy)
    books.places[copy] = record["shelf"]
