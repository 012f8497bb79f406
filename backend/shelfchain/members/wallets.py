"""Signing in with a wallet (EIP-4361), and moving an account to one."""

import hmac
import secrets
import time
from collections.abc import Collection
from typing import Annotated

import sqlalchemy as sa
from eth_keys.exceptions import BadSignature
from pydantic import Field

from ..actors import LEDGER_ROLES, Actor
from ..chain.refusals import refusal
from ..chain.seals import Call
from ..library import Library
from ..problems import BadInput, NotSignedIn
from ..shapes import Input, Output, Signature
from ..submissions import Ticket, submit_alone
from .accounts import add_account, find_person, person
from .passwords import Password
from .sessions import SignedIn, start_session
from .tables import accounts, members, spent_challenges

CHALLENGE_LIFETIME = 600


class Challenge(Output):
    nonce: str
    chain_id: int


class WalletProof(Input):
    message: Annotated[
        str, Field(max_length=2000, description="An EIP-4361 message with a challenge's nonce")
    ]
    signature: Signature


class WalletLink(WalletProof):
    password: Password | None = Field(None, description="Needed unless you signed in just now")


def _vouch(library: Library, start: str) -> str:
    return start + library.vault.fingerprint(b"challenge " + start.encode())[:24]


def challenge(library: Library) -> Challenge:
    """The nonce carries its expiry and a check, so handing one out stores nothing."""
    start = f"{int(time.time()) + CHALLENGE_LIFETIME:010x}{secrets.token_hex(11)}"
    return Challenge(nonce=_vouch(library, start), chain_id=library.settings.chain_id)


def proven_address(library: Library, proof: WalletProof, domains: Collection[str]) -> str:
    # It takes a second to import, and many libraries never see a wallet.
    import siwe

    try:
        message = siwe.SiweMessage.from_message(proof.message)
    except ValueError as error:
        raise BadInput("bad_sign_in_message", "This is not an EIP-4361 sign-in message.") from error
    if message.domain not in domains:
        raise NotSignedIn(
            "wrong_domain",
            "The message is for {domain}, which is not this library's address. If it is, the administrator "
            "must serve the library with --public-url.",
            domain=message.domain,
        )
    if message.chain_id != library.settings.chain_id:
        raise NotSignedIn("wrong_chain", "The message is for another chain than this library's.")
    try:
        message.verify(proof.signature)
    except (siwe.VerificationError, BadSignature, ValueError) as error:
        raise NotSignedIn(
            "bad_signature", "The signature does not match the message, or it has expired."
        ) from error
    _spend(library, message.nonce)
    return str(message.address)


def _spend(library: Library, nonce: str) -> None:
    stale = NotSignedIn("stale_challenge", "This sign-in was used before or took too long. Try again.")
    now = time.time()
    if not hmac.compare_digest(nonce, _vouch(library, nonce[:32])) or int(nonce[:10], 16) < now:
        raise stale
    try:
        with library.database.write() as connection:
            connection.execute(spent_challenges.delete().where(spent_challenges.c.expires_at < now - 60))
            connection.execute(spent_challenges.insert(), {"nonce": nonce, "expires_at": int(nonce[:10], 16)})
    except sa.exc.IntegrityError:
        raise stale from None


def sign_in_with_wallet(library: Library, proof: WalletProof, domains: Collection[str]) -> SignedIn:
    """`domains` are those for which the message may have been signed."""
    address = proven_address(library, proof, domains)
    with library.database.write() as connection:
        member = connection.execute(
            members.select().where(members.c.address == address, members.c.role.in_(LEDGER_ROLES.values()))
        ).first()
        if member is None:
            raise NotSignedIn(
                "unknown_wallet",
                "This wallet is not enrolled. Sign in with your password and link it, or ask at the desk.",
            )
        account = find_person(connection, accounts.c.first_address == member.first_address)
        if account is None:
            # Enrolled by a direct call to the contracts, so the server has not met them yet.
            username = f"member-{member.number}-{address[2:8].lower()}"
            account = person(
                connection, add_account(library, connection, member.first_address, username=username).id
            )
        return start_session(connection, account, wallet=address)


def link_wallet(library: Library, actor: Actor, proof: WalletProof, domains: Collection[str]) -> Ticket[None]:
    """Moves the member to the wallet's address. From then on the wallet signs their actions."""
    address = proven_address(library, proof, domains)
    if actor.number is None:
        raise refusal("not_enrolled")
    call = Call(
        "move",
        {"member": actor.number, "new_account": address},
        f"Move membership {actor.number} to the wallet {address}",
    )
    return submit_alone(library, actor, call)
