from flask import Response

from ...actors import SIGNED_IN, STAFF_AND_PATRONS
from ...members import accounts, sessions, wallets
from ...submissions import Ticket
from .. import guessing, rates
from ..context import Context, cookie_name, session_token
from ..replies import success
from ..routing import ANYONE, Routes
from ..signing_in import own_domains, with_cookie

routes = Routes("user")


@routes.post("/api/user/register", allow=ANYONE)
def register(context: Context, body: accounts.Registration) -> None:
    """Make an account that can browse, and that staff can enrol."""
    rates.count_registration()
    accounts.register(context.library, body)


@routes.post("/api/user/login", allow=ANYONE, gives=sessions.SignedIn)
def login(context: Context, body: sessions.Credentials) -> Response:
    """Sign in with a password."""
    with guessing.signing_in(context.library, body.username):
        response = with_cookie(context.library, sessions.sign_in(context.library, body))
    guessing.remember_browser(context.library, response, body.username)
    return response


@routes.post("/api/user/logout", allow=SIGNED_IN, gives=type(None))
def logout(context: Context) -> Response:
    """End this session."""
    sessions.sign_out(context.library, session_token(context.library) or "")
    response = success(None)
    response.delete_cookie(cookie_name(context.library))
    return response


@routes.post("/api/user/password", allow=SIGNED_IN)
def change_password(context: Context, body: sessions.PasswordChange) -> None:
    """Change your password, and end your other sessions."""
    with guessing.confirming(context.actor.account_id):
        sessions.change_password(context.library, context.actor, session_token(context.library) or "", body)


@routes.get("/api/user/me", allow=ANYONE)
def me(context: Context) -> sessions.Me | None:
    """Who is signed in, or null."""
    return sessions.describe(context.library, context.viewer) if context.viewer else None


@routes.get("/api/user/wallet/challenge", allow=ANYONE)
def wallet_challenge(context: Context) -> wallets.Challenge:
    """Get the nonce for an EIP-4361 message."""
    return wallets.challenge(context.library)


@routes.post("/api/user/wallet/login", allow=ANYONE, gives=sessions.SignedIn)
def wallet_login(context: Context, body: wallets.WalletProof) -> Response:
    """Sign in with a wallet."""
    library = context.library
    return with_cookie(library, wallets.sign_in_with_wallet(library, body, own_domains(library)))


@routes.post("/api/user/wallet/link", allow=STAFF_AND_PATRONS)
def wallet_link(context: Context, body: wallets.WalletLink) -> Ticket[None]:
    """Move your membership to a wallet, which then signs your actions."""
    library = context.library
    with guessing.confirming(context.actor.account_id):
        sessions.confirm_identity(library, session_token(library) or "", body.password, recent_will_do=True)
    rates.count_wallet_link(context.actor)
    return wallets.link_wallet(library, context.actor, body, own_domains(library))
