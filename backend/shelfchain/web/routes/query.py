from ...actors import STAFF
from ...circulation.queues import AtBranch
from ...reports import catalogue_lists, loan_lists
from ...shapes import Id, LongPaging, Page, Paging
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("query")


class OfBook(Paging):
    book_id: Id | None = None


class OfUser(Paging):
    user_id: Id | None = None


@routes.get("/api/query/book-authors", allow=ANYONE)
def book_authors(context: Context, query: OfBook) -> Page[catalogue_lists.BookAuthor]:
    """A row for each title and author. A title without an author has one too."""
    return catalogue_lists.book_authors(query.book_id).page(context.library, query)


@routes.get("/api/query/category-tree", allow=ANYONE)
def category_tree(context: Context, query: LongPaging) -> Page[catalogue_lists.CategoryParent]:
    """Each category with its parent."""
    return catalogue_lists.category_tree().page(context.library, query)


@routes.get("/api/query/book-count-by-category", allow=ANYONE)
def book_count_by_category(context: Context, query: LongPaging) -> Page[catalogue_lists.CategoryCount]:
    """How many titles each category has, the largest first."""
    return catalogue_lists.book_count_by_category().page(context.library, query)


@routes.get("/api/query/overdue-borrow", allow=STAFF)
def overdue_borrow(context: Context, query: AtBranch) -> Page[loan_lists.OverdueLoan]:
    """The loans that are overdue now, the longest first."""
    return loan_lists.overdue_borrow(context.library, query.branch_id).page(context.library, query)


@routes.get("/api/query/users-borrowed-book/<int:book_id>", allow=STAFF)
def users_borrowed_book(context: Context, book_id: int, query: Paging) -> Page[loan_lists.UserWhoBorrowed]:
    """Who borrowed a title: a row for each loan, the latest first."""
    return loan_lists.users_borrowed_book(context.library, book_id).page(context.library, query)


@routes.get("/api/query/most-active-users", allow=STAFF)
def most_active_users(context: Context, query: Paging) -> Page[loan_lists.ActiveUser]:
    """Patrons by their number of loans, the most first."""
    return loan_lists.most_active_users().page(context.library, query)


@routes.get("/api/query/active-or-admin-users", allow=STAFF)
def active_or_admin_users(context: Context, query: Paging) -> Page[loan_lists.UserWithRole]:
    """Everyone who has borrowed, and the administrator."""
    return loan_lists.active_or_admin_users().page(context.library, query)


@routes.get("/api/query/borrow-detail", allow=STAFF)
def borrow_detail(context: Context, query: OfUser) -> Page[loan_lists.LoanDetail]:
    """Loans with their authors and category, the latest first."""
    return loan_lists.borrow_detail(context.library, query.user_id).page(context.library, query)


@routes.get("/api/query/users-borrowed-all-categories", allow=STAFF)
def users_borrowed_all_categories(context: Context, query: Paging) -> Page[loan_lists.NamedUser]:
    """The patrons who have borrowed from every category that has titles."""
    return loan_lists.users_borrowed_all_categories().page(context.library, query)
