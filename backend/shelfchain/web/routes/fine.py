from ...actors import MANAGERS, PATRONS, STAFF, STAFF_AND_PATRONS, Role
from ...circulation import coin, payments, statements
from ...shapes import Page, Paging
from ...submissions import Ticket
from ..context import Context
from ..routing import Routes

routes = Routes("fine")
ADMINISTRATOR = frozenset({Role.ADMIN})


@routes.post("/api/fine/pay", allow=STAFF)
def pay(context: Context, body: payments.Payment) -> Ticket[payments.Debt]:
    """Record a payment taken at the desk."""
    return payments.record_payment(context.library, context.actor, body)


@routes.post("/api/fine/waive", allow=MANAGERS)
def waive(context: Context, body: payments.Waiver) -> Ticket[payments.Debt]:
    """Forgive part or all of a debt, with a reason."""
    return payments.waive(context.library, context.actor, body)


@routes.post("/api/fine/refund", allow=STAFF)
def refund(context: Context, body: payments.Payment) -> Ticket[payments.Credit]:
    """Record credit paid out at the desk."""
    return payments.refund(context.library, context.actor, body)


@routes.get("/api/fine/balance/<int:user_id>", allow=STAFF_AND_PATRONS)
def balance(context: Context, user_id: int) -> statements.Balance:
    """A patron's debt, credit and points. A patron sees only their own."""
    return statements.balance_of(context.library, context.actor, user_id)


@routes.get("/api/fine/statement/<int:user_id>", allow=STAFF_AND_PATRONS)
def statement(context: Context, user_id: int, query: Paging) -> Page[statements.Entry]:
    """A patron's charges and payments, the latest first. A patron sees only their own."""
    return statements.statement_of(context.library, context.actor, user_id, query)


@routes.get("/api/fine/coin", allow=PATRONS)
def pay_in_coin(context: Context, query: coin.CoinPayment) -> coin.CoinQuote:
    """The transaction with which the caller's wallet pays this much of their debt."""
    return coin.quote(context.library, context.actor, query)


@routes.get("/api/fine/takings", allow=ADMINISTRATOR)
def takings(context: Context) -> coin.Takings:
    """The coin that patrons have paid and that has not been withdrawn."""
    return coin.takings(context.library)


@routes.post("/api/fine/withdraw", allow=ADMINISTRATOR)
def withdraw(context: Context, body: coin.Withdrawal) -> Ticket[None]:
    """Send on coin that patrons paid."""
    return coin.withdraw(context.library, context.actor, body)
