"""What a wallet hands in, from its owner's page or from a kiosk."""

from typing import Annotated

from pydantic import Field

from ..chain.outbox import MAX_DRAFTS
from ..shapes import Input, Signature


class Signatures(Input):
    signatures: Annotated[list[Signature], Field(max_length=MAX_DRAFTS)]

    def decoded(self) -> list[bytes]:
        return [bytes.fromhex(signature[2:]) for signature in self.signatures]
