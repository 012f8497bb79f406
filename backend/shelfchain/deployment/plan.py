"""Deploying a new library: its code, its proxy and its first policies."""

import secrets
import time
from dataclasses import dataclass, field
from zoneinfo import available_timezones

from babel.numbers import is_currency

from ..chain import abi
from ..chain.seals import Call
from ..chain.transactions import Errand, Sender
from ..clock import YEAR
from ..problems import BadInput
from .presets import PRESETS
from .release import deploy_contract, deploy_release
from .zones import time_zone_call

MAX_NAME_BYTES = 200


@dataclass
class Plan:
    name: str
    timezone: str = "UTC"
    currency: str = "USD"
    preset: str = "campus"
    # Random, so that copies which move between libraries seldom share a barcode.
    library_code: int = field(default_factory=lambda: 1000 + secrets.randbelow(9000))
    zone_table_years: int = 25

    def __post_init__(self) -> None:
        self.name = self.name.strip()
        if not 0 < len(self.name.encode()) <= MAX_NAME_BYTES:
            raise BadInput("bad_name", "A library's name takes 1 to {most} bytes.", most=MAX_NAME_BYTES)
        if self.timezone not in available_timezones():
            raise BadInput(
                "unknown_timezone",
                "“{zone}” is not a time zone. Give its IANA name, such as Europe/Istanbul.",
                zone=self.timezone,
            )
        if self.preset not in PRESETS:
            raise BadInput(
                "unknown_preset",
                "There is no preset “{preset}”. Choose one of: {known}.",
                preset=self.preset,
                known=", ".join(PRESETS),
            )
        fixed = PRESETS[self.preset].currency
        self.currency = fixed or self.currency.upper()
        if not fixed and not is_currency(self.currency):
            raise BadInput(
                "unknown_currency",
                "“{currency}” is not a currency. Give its ISO 4217 code, such as EUR.",
                currency=self.currency,
            )


@dataclass(frozen=True)
class Deployed:
    address: str
    block_number: int
    block_hash: str


def deploy_library(sender: Sender, plan: Plan, relayer: str, implementation: str | None = None) -> Deployed:
    """Deploys a library with `sender` as its administrator and `relayer` as its timekeeper.

    Libraries on one chain can share an `implementation` that is already there.
    """
    founding = {"name": plan.name, "currency": plan.currency, "library_code": plan.library_code}
    address, mined = deploy_contract(
        sender,
        abi.PROXY,
        implementation=implementation or deploy_release(sender),
        setup=abi.encode_call("found", founding),
    )
    now = int(time.time())
    calls = [
        # The table reaches back for loans that are brought in from another system.
        time_zone_call(plan.timezone, now - 3 * YEAR, now + plan.zone_table_years * YEAR),
        Call("set_timekeeper", {"account": relayer, "trusted": True}),
        *PRESETS[plan.preset].calls(),
    ]
    sender.send_all([Errand(address, abi.encode_call(call.function, call.args)) for call in calls])
    return Deployed(address, mined.block_number, mined.block_hash)
