"""A library's health, as `shelfchain doctor` and the system page show it."""

from collections.abc import Callable
from typing import Literal

import sqlalchemy as sa

from ..catalogue.tables import copies, titles
from ..chain.failover import Failover
from ..chain.refusals import Reverted
from ..chain.rpc import NodeDown, RpcError
from ..circulation.tables import loans
from ..deployment.funding import gas_price, in_coin
from ..deployment.recognition import running_release, this_release
from ..languages.phrases import say
from ..library import Library
from ..members.tables import members
from ..notices import mailbox
from ..problems import Problem
from ..shapes import Output
from ..storage.secret import is_locked
from .readings import Readings

Status = Literal["ok", "off", "warning", "failed"]
Verdict = tuple[Status, str]

GIB = 2**30
FEW_LOANS = 200
MAX_LAG = 20
LONG_WAIT = 120
# On a chain that makes blocks all the time, an older last block means that a clock or the node is wrong.
STALE_HEAD = 600


class Finding(Output):
    name: str
    status: Status
    message: str


def node(now: Readings) -> Verdict:
    settings, rpc = now.library.settings, now.library.ledger.rpc
    if isinstance(rpc, Failover) and len(rpc.nodes) > 1:
        return _nodes(rpc)
    first = rpc.block(settings.first_block)
    if first is None or first.hash != settings.first_block_hash:
        return (
            "failed",
            say("The node's chain does not hold this library. Check its address, or restore a backup."),
        )
    client = "/".join(rpc.call("web3_clientVersion").split("/")[:2])
    return "ok", say("{node} answers, at block {block:,}.", node=client, block=now.head.number)


def _nodes(rpc: Failover) -> Verdict:
    rpc.survey()
    ready = [node.state == "ready" for node in rpc.nodes]
    return "ok" if all(ready) else "warning" if any(ready) else "failed", "\n".join(rpc.described())


def contracts(now: Readings) -> Verdict:
    release = running_release(now.library.ledger)
    if release is this_release():
        return "ok", say("They are this release's.")
    if release is None:
        return "warning", say(
            "They are not those of any release that this Shelfchain knows. Install a newer Shelfchain, "
            "or ask the administrator who changed them."
        )
    return "warning", say("They are an earlier release's. Stop the server and run “shelfchain upgrade”.")


def recording(now: Readings) -> Verdict:
    if trouble := now.library.trouble:
        return "failed", trouble.message
    if now.longest_wait > LONG_WAIT:
        return (
            "warning",
            say(
                "Actions waiting: {count:,}, the first for {minutes:,} min. See the log.",
                count=now.waiting,
                minutes=now.longest_wait // 60,
            ),
        )
    return "ok", say("Actions waiting: {count:,}.", count=now.waiting) if now.waiting else say(
        "Nothing is waiting."
    )


def acknowledged(now: Readings) -> Verdict:
    if now.upsets:
        return "failed", say(
            "Actions that did not come back as they were after the chain was rewound: {count:,}. "
            "A manager can see and clear them on the System page.",
            count=now.upsets,
        )
    return "ok", say("Nothing that was acknowledged has been lost.")


def index(now: Readings) -> Verdict:
    if now.lag > MAX_LAG:
        return "warning", say("It is {count:,} blocks behind the chain.", count=now.lag)
    counted = {"title_count": titles, "copy_count": copies, "loan_count": loans, "member_count": members}
    on_chain = {name: now.library.ledger.view(name) for name in counted}
    head = now.library.ledger.rpc.head().number
    # Counts can be compared only while the two are at one block.
    if now.indexed == head:
        for name, table in counted.items():
            if now.scalar(sa.select(sa.func.count()).select_from(table)) < on_chain[name]:
                return "failed", say(
                    "Its table “{table}” lacks some rows. Stop the server and run “shelfchain reindex”.",
                    table=table.name,
                )
    return "ok", say("It is at block {block:,}.", block=now.indexed)


def keys(now: Readings) -> Verdict:
    library = now.library
    folder = library.folder
    for path in (folder.path, folder.secret_file, folder.database_file, folder.address_file):
        if path.exists() and path.stat().st_mode & 0o077:
            return "failed", say("Other users can open {path}. Run “chmod go=” on it.", path=path)
    with library.database.read() as connection:
        library.keyring.key_of(connection, now.relayer)
        held = library.keyring.address_for(connection, "administrator")
    if not library.ledger.view("is_timekeeper", account=now.relayer):
        return (
            "failed",
            say("The relayer is not a timekeeper, so dates may slip. Run “shelfchain keys replace-relayer”."),
        )
    lock = (
        say("They are encrypted under a passphrase.")
        if is_locked(folder.secret_file)
        else say("They are encrypted under the folder's secret.")
    )
    place = (
        say("The administrator's is on this server.")
        if held
        else say("The administrator's is off this server.")
    )
    return "ok", f"{lock} {place}"


def purse(now: Readings) -> Verdict:
    if not gas_price(now.library.ledger.rpc):
        return "ok", say("Recording is free on this chain.")
    if now.loans_affordable >= 10**6:
        return "ok", say("It pays for over a million loans.")
    said = say(
        "It holds {coin} coin, which pays for about {count:,} loans.",
        coin=in_coin(now.purse),
        count=now.loans_affordable,
    )
    if now.loans_affordable >= FEW_LOANS:
        return "ok", said
    advice = say("Send coin to {address}.", address=now.relayer)
    return "warning" if now.loans_affordable > 2 else "failed", f"{said} {advice}"


def clock(now: Readings) -> Verdict:
    remote = now.library.settings.node == "rpc"
    if now.lead > (60 if remote else 3600):
        return (
            "failed",
            say(
                "The chain is {minutes:,} min ahead of this machine. Check this machine's clock.",
                minutes=now.lead // 60,
            ),
        )
    if remote and -now.lead > STALE_HEAD:
        return "warning", say(
            "The last block is {minutes:,} min old. Unless the chain rests when idle, "
            "check the node and this machine's clock.",
            minutes=-now.lead // 60,
        )
    if now.lead >= 60:
        return (
            "ok",
            say(
                "A burst has run the chain {minutes} min ahead. Dates and fines are not affected.",
                minutes=now.lead // 60,
            ),
        )
    return "ok", say("The chain is not ahead of this machine.")


def mail(now: Readings) -> Verdict:
    queue = mailbox.status(now.library)
    waiting = say("Notices waiting: {count:,}.", count=queue.waiting)
    if queue.server is None:
        return "off", say("No mail server is set. A manager can set one on the Notices page.") + f" {waiting}"
    if queue.trouble:
        return "warning", f"{queue.trouble} {waiting}"
    if queue.failed:
        return "warning", say(
            "Notices that could not be delivered: {count:,}. See the Notices page.", count=queue.failed
        )
    return "ok", say("It goes through {host}.", host=queue.server.host) + f" {waiting}"


def database(now: Readings) -> Verdict:
    folder = now.library.folder
    if not folder.address_file.exists():
        return "ok", say("SQLite holds {size:,.2f} GiB.", size=folder.database_file.stat().st_size / GIB)
    roll = now.library.peers.roll()
    if roll.leader is None:
        return "warning", say("PostgreSQL answers, but no server is recording just now.")
    return "ok", say(
        "PostgreSQL answers. Servers: {count}. The one that records is on {host}.",
        count=roll.servers,
        host=roll.leader,
    )


def disk(now: Readings) -> Verdict:
    free = say("{size:,.1f} GiB is free.", size=now.free_bytes / GIB)
    if now.free_bytes >= 5 * GIB:
        return "ok", free
    return (
        "warning" if now.free_bytes >= GIB else "failed",
        f"{free} " + say("Make room: a full disk stops all recording."),
    )


CHECKS: list[Callable[[Readings], Verdict]] = [
    node,
    recording,
    acknowledged,
    index,
    contracts,
    keys,
    purse,
    clock,
    mail,
    database,
    disk,
]


def examine(library: Library) -> list[Finding]:
    readings = Readings(library)
    findings = []
    for check in CHECKS:
        try:
            status, message = check(readings)
        except Problem as problem:
            status, message = "failed", problem.message
            if isinstance(problem, NodeDown) and check is not node:
                status, message = "warning", say("This cannot be checked while the node is down.")
        except (RpcError, Reverted):
            status, message = "failed", say("The node could not answer this.")
        findings.append(Finding(name=check.__name__, status=status, message=message))
    return findings
