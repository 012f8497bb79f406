from ...actors import MANAGERS
from ...notices import mailbox, passwords, settings
from ...shapes import Page
from ..context import Context
from ..routing import Routes

routes = Routes("mail")


@routes.get("/api/mail", allow=MANAGERS)
def status(context: Context) -> mailbox.MailStatus:
    """The mail server, without its password, and how the queue stands."""
    return mailbox.status(context.library)


@routes.put("/api/mail/server", allow=MANAGERS)
def set_server(context: Context, body: settings.NewMailServer) -> None:
    """Set the mail server. What is waiting is then sent."""
    settings.set_server(context.library, context.actor, body)


@routes.delete("/api/mail/server", allow=MANAGERS)
def remove_server(context: Context) -> None:
    """Stop sending. Notices wait in the mailbox."""
    settings.remove_server(context.library)


@routes.post("/api/mail/test", allow=MANAGERS)
def send_test(context: Context, body: mailbox.TestMail) -> mailbox.Notice:
    """Queue a test message. Read the notice until it is sent or has failed."""
    return mailbox.send_test(context.library, context.actor, body)


@routes.post("/api/mail/invite", allow=MANAGERS)
def invite(context: Context) -> passwords.Invited:
    """Send a link to set a password to every patron who has none, as after an import."""
    return passwords.invite(context.library)


@routes.post("/api/mail/retry", allow=MANAGERS)
def retry(context: Context) -> None:
    """Try the failed notices again."""
    mailbox.retry_failed(context.library)


@routes.post("/api/mail/discard", allow=MANAGERS)
def discard(context: Context, body: mailbox.Unwanted) -> None:
    """Give up all the notices that are waiting, or all that have failed."""
    mailbox.discard(context.library, body)


@routes.get("/api/mail/notices", allow=MANAGERS)
def notices(context: Context, query: mailbox.NoticeFilter) -> Page[mailbox.Notice]:
    """The mailbox, the latest first."""
    return mailbox.list_notices(context.library, context.actor, query)


@routes.get("/api/mail/notices/<int:notice_id>", allow=MANAGERS)
def notice(context: Context, notice_id: int) -> mailbox.Notice:
    """One notice."""
    return mailbox.get_notice(context.library, context.actor, notice_id)


@routes.post("/api/mail/notices/<int:notice_id>/link", allow=MANAGERS)
def link(context: Context, notice_id: int) -> mailbox.PasswordLink:
    """An unsent notice's link to set a password, for an account that ranks below yours."""
    return mailbox.password_link(context.library, context.actor, notice_id)
