"""What a station's own program calls."""

from ...actors import DEVICES, LIST_KEEPERS, StationRole
from ...circulation.baskets import ItemResult
from ...circulation.previews import Verdict
from ...members.cards import Card
from ...shapes import Input, Output
from ...stations import drop, pairing, reports, tag_lists
from ...stations.floor import DeviceHealth
from ...stations.roster import StationKind
from ...submissions import Ticket
from .. import guessing
from ..context import Context, current_floor
from ..routing import ANYONE, Routes

routes = Routes("device")

KIOSKS, DROPS = frozenset({StationRole.KIOSK}), frozenset({StationRole.BOOK_DROP})


class DeviceGreeting(Output):
    name: str
    kind: StationKind
    # The library's clock, in Unix seconds.
    now: int


class CardTap(Input):
    card: Card


class TagField(Input):
    tags: reports.Tags


class DeviceSignal(Output):
    signal: bool


@routes.post("/api/device/pair", allow=ANYONE)
def pair(context: Context, body: pairing.Pairing) -> pairing.Paired:
    """Exchange a pairing code for the station's tokens. Any earlier ones end."""
    with guessing.pairing():
        paired = pairing.pair(context.library, body)
    current_floor().roster_changed()
    return paired


@routes.post("/api/device/health", allow=DEVICES)
def health(context: Context, body: DeviceHealth) -> DeviceGreeting:
    """Say what is wrong with the hardware, and learn the library's time."""
    station = context.station
    current_floor().health_told(station, body)
    return DeviceGreeting(name=station.name, kind=station.kind, now=context.library.clock.now())


@routes.post("/api/device/card", allow=KIOSKS)
def card(context: Context, body: CardTap) -> None:
    """A card was tapped just now."""
    current_floor().kiosk(context.station.id).card_tapped(body.card)


@routes.post("/api/device/field", allow=DEVICES - LIST_KEEPERS)
def field(context: Context, body: TagField) -> DeviceSignal:
    """Every tag in range now."""
    return DeviceSignal(signal=current_floor().field_changed(context.station, body.tags))


@routes.get("/api/device/tags", allow=LIST_KEEPERS)
def tags(context: Context, query: tag_lists.TagsSince) -> tag_lists.TagList:
    """What has changed in the list of tags since the cursor."""
    return current_floor().tag_lists.since(context.station, query)


@routes.post("/api/device/report", allow=LIST_KEEPERS)
def report(context: Context, body: reports.StationReport) -> Ticket[Verdict]:
    """Hand in a return or an alarm. After 200 or 202 it is the server's to keep."""
    return current_floor().receive(context.station, body)


@routes.post("/api/device/drop/judge", allow=DROPS)
def judge(context: Context, body: drop.DropItem) -> ItemResult:
    """Whether the drop may take this copy."""
    return drop.judge(context.library, context.station, body.item)


@routes.post("/api/device/drop/step", allow=DROPS)
def step(context: Context, body: drop.DropStep) -> None:
    """What the drop is doing, for its screen."""
    current_floor().drop_moved(context.station, body)
