"""What the page on a kiosk or a book drop calls. None of it names a card, or a copy that is not there."""

from ...actors import StationRole
from ...languages.reader import reader_language
from ...shapes import Input
from ...stations.drop import DropState
from ...stations.kiosk import Job, Kiosk, KioskConfirmation, KioskState
from ..context import Context, current_floor
from ..routing import Routes
from ..signatures import Signatures

routes = Routes("screen")

KIOSK_SCREENS, DROP_SCREENS = frozenset({StationRole.KIOSK_SCREEN}), frozenset({StationRole.DROP_SCREEN})


class KioskStart(Input):
    job: Job


def _kiosk(context: Context) -> Kiosk:
    kiosk = current_floor().kiosk(context.station.id)
    kiosk.language = reader_language()
    return kiosk


@routes.get("/api/kiosk", allow=KIOSK_SCREENS)
def kiosk_state(context: Context) -> KioskState:
    """The session as it stands."""
    return _kiosk(context).state()


@routes.post("/api/kiosk/start", allow=KIOSK_SCREENS)
def start(context: Context, body: KioskStart) -> KioskState:
    """Begin borrowing or returning."""
    _kiosk(context).start(body.job)
    return kiosk_state(context)


@routes.post("/api/kiosk/confirm", allow=KIOSK_SCREENS)
def confirm(context: Context, body: KioskConfirmation) -> KioskState:
    """Borrow or return what is on the pad. The receipt follows as a live event."""
    _kiosk(context).confirm(body)
    return kiosk_state(context)


@routes.post("/api/kiosk/sign", allow=KIOSK_SCREENS)
def sign(context: Context, body: Signatures) -> KioskState:
    """Hand in the signatures of the patron's wallet."""
    _kiosk(context).sign(body.decoded())
    return kiosk_state(context)


@routes.post("/api/kiosk/extend", allow=KIOSK_SCREENS)
def extend(context: Context) -> KioskState:
    """Start the countdown again."""
    _kiosk(context).extend()
    return kiosk_state(context)


@routes.post("/api/kiosk/finish", allow=KIOSK_SCREENS)
def finish(context: Context) -> KioskState:
    """Cancel the session, or put the receipt away."""
    _kiosk(context).finish()
    return kiosk_state(context)


@routes.get("/api/drop", allow=DROP_SCREENS)
def drop_state(context: Context) -> DropState:
    """What the book drop is doing."""
    current_floor().drop_languages[context.station.id] = reader_language()
    return current_floor().drop_state(context.station)


@routes.post("/api/drop/start", allow=DROP_SCREENS)
def start_drop(context: Context) -> None:
    """Open the front door."""
    current_floor().drop_languages[context.station.id] = reader_language()
    current_floor().start_drop(context.station)
