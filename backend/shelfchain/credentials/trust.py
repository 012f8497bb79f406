"""The libraries that a manager trusts, and asking their ledgers. No other address is ever contacted."""

from typing import Annotated

import sqlalchemy as sa
from eth_abi.exceptions import DecodingError
from pydantic import Field, HttpUrl, UrlConstraints

from ..chain import abi
from ..chain.addresses import Address
from ..chain.ledger import Ledger
from ..chain.refusals import Reverted
from ..chain.rpc import HttpTransport, NodeDown, Rpc, RpcError
from ..chain.seals import Domain
from ..library import Library
from ..policies.choices import patron_type_id
from ..policies.tables import patron_types
from ..problems import BadInput, NotFound, Problem, Unavailable
from ..shapes import Id, Input, Name, Output
from .tables import IS_FROM, guests, trusted_issuers

TIMEOUT = 5
# Whatever a node that is down, or something that is no node, makes of a call.
NO_ANSWER = (NodeDown, RpcError, Reverted, DecodingError, ValueError, TypeError, KeyError)


class IssuerForm(Input):
    name: Name
    chain_id: Annotated[int, Field(ge=1, lt=2**53)]
    address: Address = Field(description="The other library's contract")
    rpc_url: Annotated[HttpUrl, UrlConstraints(max_length=500)] = Field(
        description="Its server's /rpc, or a node of its chain"
    )
    patron_type: Id | Name = Field(description="What its patrons are enrolled as here")


class Issuer(Output):
    issuer_id: int
    name: str
    chain_id: int
    address: str
    rpc_url: str
    # Null if the type has since been deleted.
    patron_type: str | None
    guests: int


class HomeLedger:
    def __init__(self, name: str, rpc_url: str, domain: Domain) -> None:
        self._name = name
        self._ledger = Ledger(Rpc(HttpTransport(rpc_url, TIMEOUT)), domain)
        self._is_known = False

    def vouches_for(self, signer: str, holder: str, credential: str, at: int) -> bool:
        asked = {"issuer": signer, "holder": holder, "credential": bytes.fromhex(credential[2:]), "at": at}
        try:
            self._check_chain()
            return bool(self._ledger.view("credential_stands", **asked))
        except NO_ANSWER:
            raise Unavailable(
                "issuer_unreachable",
                "The ledger of {library} is not answering as a library's would. Try again later, or have a "
                "manager check its details.",
                library=self._name,
            ) from None

    def _check_chain(self) -> None:
        if not self._is_known and self._ledger.rpc.number("eth_chainId") != self._ledger.domain.chain_id:
            raise Problem(
                "issuer_on_other_chain", "The node of {library} is on another chain.", library=self._name
            )
        self._is_known = True


def trust(library: Library, form: IssuerForm) -> None:
    """Adds a library once its ledger has answered, or changes the one with this chain and address."""
    domain, url = Domain(form.chain_id, form.address), str(form.rpc_url)
    if domain == library.ledger.domain:
        raise BadInput("own_library", "These are this library's own details. Give the other library's.")
    with library.database.read() as connection:
        patron_type = patron_type_id(connection, form.patron_type)
    nobody = abi.ZERO_ADDRESS
    try:
        HomeLedger(form.name, url, domain).vouches_for(nobody, nobody, "0x" + abi.ZERO_HASH.hex(), 0)
    except Unavailable:
        raise BadInput(
            "issuer_not_found", "No library answers at this RPC address and contract address. Check them."
        ) from None
    named = {"chain_id": form.chain_id, "address": form.address}
    values = {"name": form.name, "rpc_url": url, "patron_type": patron_type}
    with library.database.write() as connection:
        if not connection.execute(trusted_issuers.update().filter_by(**named), values).rowcount:
            connection.execute(trusted_issuers.insert(), named | values)


def distrust(library: Library, issuer_id: int) -> None:
    with library.database.write() as connection:
        if not connection.execute(trusted_issuers.delete().filter_by(id=issuer_id)).rowcount:
            raise NotFound("unknown_issuer", "No trusted library has this number.")


def list_issuers(library: Library) -> list[Issuer]:
    query = sa.select(
        trusted_issuers.c.id.label("issuer_id"),
        *trusted_issuers.c["name", "chain_id", "address", "rpc_url"],
        patron_types.c.name.label("patron_type"),
        sa.select(sa.func.count()).select_from(guests).where(IS_FROM).label("guests"),
    ).outerjoin_from(trusted_issuers, patron_types, patron_types.c.id == trusted_issuers.c.patron_type)
    with library.database.read() as connection:
        rows = connection.execute(query.order_by(trusted_issuers.c.name, trusted_issuers.c.id))
        return [Issuer(**row._asdict()) for row in rows]


def trusted_names(library: Library) -> list[str]:
    return [issuer.name for issuer in list_issuers(library)]
