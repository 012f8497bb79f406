"""Taking the administrator's key off the server, and replacing the relayer's."""

from pathlib import Path

import sqlalchemy as sa

from ..actors import Role
from ..chain import abi
from ..chain.indexer import Indexer
from ..chain.rpc import Rpc
from ..chain.transactions import KeySender
from ..deployment.funding import gas_price, in_coin, purse_float
from ..founding import SERVER_USERNAME
from ..library import Library
from ..members.accounts import PEOPLE, operator, username_key
from ..members.enrolment import NewStaff, appoint
from ..members.tables import accounts, members
from ..nodes.outside import careful_sender
from ..privacy.erasure import note_unscrubbed, scrub
from ..problems import BadInput, Problem
from ..runtime import opened
from ..storage.folder import Folder, write_private
from ..storage.keyring import destroy_key, keys
from ..storage.secret import from_keystore, to_keystore
from ..submissions import finish

# Enough for a transfer, or for one small call, however fees move meanwhile.
ERRAND_GAS = 150_000


def export_administrator(library: Library, keystore: Path, passphrase: str, remove: bool) -> None:
    with library.database.read() as connection:
        address = library.keyring.address_for(connection, "administrator")
        key = library.keyring.key_for(connection, "administrator")
    if address is None or key is None:
        raise Problem("key_not_held", "The administrator's key is not on this server.")
    if keystore.exists():
        raise BadInput("file_exists", "{path} exists already. Choose another name.", path=keystore)
    try:
        write_private(keystore, to_keystore(key, passphrase))
    except OSError as error:
        raise BadInput(
            "unwritable", "{path} cannot be written: {cause}.", path=keystore, cause=error.strerror
        ) from None
    if remove:
        # The administrator is for good, so the only other copy is read back before this one goes.
        assert from_keystore(keystore, passphrase) == key
        _appoint_server(library)
        with library.database.write() as connection:
            destroy_key(connection, address)
            note_unscrubbed(connection, {"keys"})
        scrub(library)


def _appoint_server(library: Library) -> None:
    """A manager who never leaves, so that commands always have someone to act as."""
    own = accounts.c.username_key.startswith(username_key(SERVER_USERNAME))
    with library.database.read() as connection:
        named = connection.execute(PEOPLE.where(own).order_by(members.c.number)).all()
    if not any(row.role == "manager" and row.key_is_held and not row.password_hash for row in named):
        taken = {row.username_key for row in named}
        names = (SERVER_USERNAME + str(number or "") for number in range(len(taken) + 1))
        staff = NewStaff.model_validate(
            {"username": next(name for name in names if name not in taken), "role": Role.MANAGER}
        )
        finish(library, appoint(library, operator(library), staff))


def replace_relayer(folder: Folder) -> str:
    """Returns the new address. If it is cut short, running it again finishes it. The caller holds the lock.

    It goes by direct calls: the outbox may be stuck behind the very key that is being replaced.
    """
    with opened(folder) as (_, library):
        rpc, keyring = library.ledger.rpc, library.keyring
        Indexer(library.database, rpc, library.settings).sync()
        acting = operator(library).address
        with library.database.write() as connection:
            if keyring.address_for(connection, "next_relayer") is None:
                keyring.add(connection, "next_relayer")
            found = [keyring.key_for(connection, "relayer"), keyring.key_for(connection, "next_relayer")]
            old, new, manager = (
                careful_sender(rpc, key, library.settings.confirmations)
                for key in (*found, keyring.key_of(connection, acting))
                if key
            )

        errand = ERRAND_GAS * gas_price(rpc)
        _move_purse(rpc, old, new.address, errand)
        if library.settings.node != "rpc" and rpc.balance(new.address) < purse_float(rpc):
            # On a library's own chain, nobody else has any coin to send.
            _move_purse(rpc, manager, new.address, rpc.balance(manager.address) // 2 + errand)
        if rpc.balance(new.address) < 4 * errand:
            raise Problem(
                "coin_needed",
                "The old purse is empty. Send {amount} coin to {address}, then run this again.",
                amount=in_coin(purse_float(rpc)),
                address=new.address,
            )
        if rpc.balance(manager.address) < 2 * errand:
            new.send(manager.address, value=2 * errand)
        for account, trusted in ((new.address, True), (old.address, False)):
            call = abi.encode_call("set_timekeeper", {"account": account, "trusted": trusted})
            manager.send(library.settings.address, call)
    # Only after the node has stopped, which puts those transactions on disk.
    with library.database.write() as connection:
        # The old key is kept, for coin that is still sent to it.
        purpose = sa.case((keys.c.address == new.address, "relayer"), else_="old_relayer")
        connection.execute(
            keys.update().where(keys.c.address.in_((old.address, new.address))).values(purpose=purpose)
        )
    library.database.close()
    return new.address


def _move_purse(rpc: Rpc, giver: KeySender, to: str, kept: int) -> None:
    if (amount := rpc.balance(giver.address) - kept) > 0:
        giver.send(to, value=amount)
