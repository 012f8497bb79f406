"""How a library stands, by its events alone. It grows with the stock and the members, not with loans past."""

from collections import defaultdict
from dataclasses import dataclass, field


@dataclass(slots=True)
class Loan:
    number: int
    patron: int
    lent_at: int
    due_day: int
    fee_version: int
    renewals: int = 0
    claimed_at: int = 0
    reported_lost: bool = False


@dataclass(slots=True)
class Copy:
    title: int
    copy_type: int
    branch: int
    price: int
    status: str
    barcode: bytes
    tag: bytes = b""


@dataclass(slots=True)
class Title:
    status: str
    record_hash: int
    on_loan: int = 0


@dataclass(slots=True)
class Patron:
    patron_type: int = 0
    active: bool = False
    expiry_day: int = 0
    loans: int = 0
    debt: int = 0
    holds: int = 0
    points: int = 0


@dataclass(slots=True)
class Member:
    """What one address is. A member who has moved leaves one with no role."""

    number: int
    role: int
    top_nonce: int = 0


@dataclass(slots=True)
class Hold:
    title: int
    patron: int
    branch: int
    state: str = "waiting"
    copy: int = 0
    last_day: int = 0


@dataclass
class Books:
    name: str = ""
    currency: str = ""
    admin: str = ""
    # Each router that the library has had, with the block and transaction that chose it.
    upgrades: list[tuple[str, int, str]] = field(default_factory=list)
    # Paid in, less withdrawn.
    coin: int = 0

    addresses: dict[int, str] = field(default_factory=dict)
    members: dict[str, Member] = field(default_factory=dict)
    timekeepers: dict[str, bool] = field(default_factory=dict)
    patrons: dict[int, Patron] = field(default_factory=dict)
    credits: dict[int, int] = field(default_factory=lambda: defaultdict(int))

    titles: dict[int, Title] = field(default_factory=dict)
    copies: dict[int, Copy] = field(default_factory=dict)
    tags: dict[bytes, int] = field(default_factory=dict)

    # The open ones, by copy.
    loans: dict[int, Loan] = field(default_factory=dict)
    # The last that a return ended, by copy. A machine may cancel that return.
    returned: dict[int, Loan] = field(default_factory=dict)
    loan_count: int = 0
    holds: dict[int, Hold] = field(default_factory=dict)
    # The holds that have not ended, by title and in order.
    queues: dict[int, list[int]] = field(default_factory=dict)

    # A patron type's limit on loans.
    patron_types: dict[int, int] = field(default_factory=dict)
    copy_types: set[int] = field(default_factory=set)
    rules: dict[tuple[int, int], dict[str, int]] = field(default_factory=dict)
    fee_policies: dict[int, dict[str, int]] = field(default_factory=dict)
    rewards: dict[str, int] = field(default_factory=lambda: {"points_per_return": 0, "point_value": 0})
    settings: int = 0

    # The time of the latest action.
    latest: int = 0
    # Each is the first day in force, and the closed weekdays with Monday as bit 0. The last one rules.
    weeks: list[tuple[int, int]] = field(default_factory=list)
    # Whether a date is closed, for each that has ever been.
    dates: dict[int, bool] = field(default_factory=dict)
    # The time zone's latest table: each is an instant, and the seconds east of UTC from then on.
    offsets: list[tuple[int, int]] = field(default_factory=list)

    # The copies on each row, and the row of each such copy.
    shelves: dict[int, set[int]] = field(default_factory=dict)
    places: dict[int, int] = field(default_factory=dict)

    issuer: int = 0
    # By its id: its patron, and whether it still stands.
    credentials: dict[int, tuple[int, bool]] = field(default_factory=dict)
