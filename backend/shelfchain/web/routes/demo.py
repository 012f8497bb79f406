from datetime import datetime

from pydantic import AwareDatetime

from ...actors import PATRONS
from ...clock import instant
from ...demo import faucet, people, time_travel
from ...notices import mailbox
from ...shapes import Input, Output, Page
from ..context import Context
from ..routing import ANYONE, Routes

routes = Routes("demo")


class ClockMove(Input):
    to: AwareDatetime


class SandboxTime(Output):
    now: datetime


@routes.post("/api/demo/clock", allow=ANYONE)
def move_clock(context: Context, body: ClockMove) -> SandboxTime:
    """Move the sandbox's clock forward."""
    time_travel.move_clock(context.library, body.to.timestamp())
    return SandboxTime(now=instant(context.library.clock.now()))


@routes.get("/api/demo/accounts", allow=ANYONE)
def accounts(context: Context) -> list[people.DemoAccount]:
    """The sandbox's accounts, with their passwords and cards."""
    return people.existing_accounts(context.library)


@routes.post("/api/demo/faucet", allow=PATRONS)
def give_coin(context: Context) -> None:
    """Fill the caller's wallet with the sandbox's coin."""
    faucet.fill(context.library, context.actor.address)


@routes.get("/api/demo/notices", allow=ANYONE)
def notices(context: Context, query: mailbox.NoticeFilter) -> Page[mailbox.Notice]:
    """The sandbox's mailbox."""
    return mailbox.list_notices(context.library, context.viewer, query)


@routes.post("/api/demo/notices/<int:notice_id>/link", allow=ANYONE)
def notice_link(context: Context, notice_id: int) -> mailbox.PasswordLink:
    """An unsent notice's link to set a password, in the sandbox."""
    return mailbox.password_link(context.library, context.viewer, notice_id)
