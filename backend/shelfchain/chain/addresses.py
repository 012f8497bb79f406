"""An address as a person gives it."""

import re
from typing import Annotated

from eth_utils.address import is_checksum_address, is_checksum_formatted_address
from pydantic import AfterValidator, StringConstraints, WithJsonSchema

from ..languages.phrases import Phrase
from . import abi

PATTERN = "^0x[0-9a-fA-F]{40}$"


def _checked(text: str) -> str:
    mistyped = is_checksum_formatted_address(text) and not is_checksum_address(text)
    if mistyped or not re.fullmatch(PATTERN, text):
        raise ValueError(
            Phrase("must be an address: 0x and 40 hexadecimal digits. Check it for a mistyped one")
        )
    return abi.checksummed(text)


Address = Annotated[
    str,
    StringConstraints(strip_whitespace=True),
    AfterValidator(_checked),
    WithJsonSchema({"type": "string", "pattern": PATTERN}),
]
