from ..chain import abi
from ..chain.changes import Changes, Values
from ..chain.events import Event, projects
from .fulltext import indexed_text
from .headings import named_heading
from .isbn import stored_isbn
from .languages import language_code
from .records import Record
from .tables import authors, categories, copies, copy_events, publishers, title_authors, title_events, titles


def _count(changes: Changes, title: Values, step: int) -> None:
    """Counts a title for each of its headings, or takes it off."""
    headings = [(authors, number) for number in title["author_ids"]]
    for table, number in [*headings, (publishers, title["publisher_id"]), (categories, title["category_id"])]:
        if number:
            changes.put(table, number, title_count=changes.row(table, number)["title_count"] + step)


@projects("TitleAdded")
def title_added(changes: Changes, event: Event) -> None:
    status = abi.TITLE_STATUS.one(event["status"])
    changes.add(titles, id=event["title"], status=status, author_ids=[], added_at=event.at)
    title_revised(changes, event)


@projects("TitleRevised")
def title_revised(changes: Changes, event: Event) -> None:
    title_id = event["title"]
    record = Record.from_ledger(event["record"])
    old = changes.row(titles, title_id)
    _count(changes, old, -1)
    for position in range(len(old["author_ids"])):
        changes.delete(title_authors, title_id << 8 | position)
    author_ids = list(dict.fromkeys(named_heading(changes, authors, name)["id"] for name in record.authors))
    for position, author_id in enumerate(author_ids):
        changes.add(title_authors, id=title_id << 8 | position, title_id=title_id, author_id=author_id)
    category_id = None
    for name in record.category:
        category_id = named_heading(changes, categories, name, category_id)["id"]
    new = changes.put(
        titles,
        title_id,
        title=record.title,
        isbn=stored_isbn(record.isbn) if record.isbn else None,
        language=record.language,
        language_code=language_code(record.language) if record.language else None,
        year=record.year,
        category_id=category_id,
        publisher_id=named_heading(changes, publishers, record.publisher)["id"] if record.publisher else None,
        cover=record.cover,
        author_ids=author_ids,
        record=record.model_dump(exclude_defaults=True),
        **indexed_text(record, author_ids, category_id),
    )
    _count(changes, new, 1)


@projects("TitleStatusSet")
def title_status_set(changes: Changes, event: Event) -> None:
    title = changes.put(titles, event["title"], status=abi.TITLE_STATUS.one(event["status"]))
    if title["status"] == "removed":
        _count(changes, title, -1)


@projects("TitleAdded", "TitleRevised", "TitleStatusSet")
def title_concerned(changes: Changes, event: Event) -> None:
    changes.add(title_events, id=event.id, title_id=event["title"])


@projects("CopyAdded", "CopyUpdated", "CopyStatusSet", "CopyTagged")
@projects("Lent", "Renewed", "ReturnClaimed", "Returned", "LoanCancelled", "ReturnCancelled")
@projects("HoldReady", "CopySent", "CopyShelved", "LossReported", "LossConfirmed", "CopyFound")
def copy_concerned(changes: Changes, event: Event) -> None:
    changes.add(copy_events, id=event.id, copy_id=event["copy"])


@projects("CopyAdded")
def copy_added(changes: Changes, event: Event) -> None:
    changes.add(
        copies,
        id=event["copy"],
        title_id=event["title"],
        barcode=event["barcode"],
        added_at=event.at,
        status=abi.COPY_STATUS.one(event["status"]),
    )
    copy_updated(changes, event)


@projects("CopyUpdated")
def copy_updated(changes: Changes, event: Event) -> None:
    changes.put(
        copies,
        event["copy"],
        copy_type=event["copy_type"],
        branch_id=event["branch"],
        price=event["price"],
        price_note=event["price_note"],
    )


@projects("CopyStatusSet")
def copy_status_set(changes: Changes, event: Event) -> None:
    changes.put(copies, event["copy"], status=abi.COPY_STATUS.one(event["status"]))


@projects("CopyTagged")
def copy_tagged(changes: Changes, event: Event) -> None:
    changes.put(copies, event["copy"], tag=event["tag"])
