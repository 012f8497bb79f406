from ...actors import MANAGERS, STAFF
from ...members.rekeying import Rekeyed
from ...shapes import Page
from ...sip2 import machines
from ...stations import alarms, conflicts, pairing, roster
from ...stations.floor import StationRow
from ...submissions import Ticket
from ..context import Context, current_floor
from ..routing import Routes

routes = Routes("station")


@routes.get("/api/station/list", allow=STAFF)
def list_stations(context: Context) -> list[StationRow]:
    """Every station, and whether it is online."""
    return current_floor().list_stations()


@routes.post("/api/station/create", allow=MANAGERS)
def create(context: Context, body: roster.NewStation) -> Ticket[roster.StationCreated]:
    """Add a station. A kiosk, book drop, gate or SIP2 machine is enrolled, with a key of its own."""
    ticket = roster.create_station(context.library, context.actor, body)
    current_floor().roster_changed()
    return ticket


@routes.put("/api/station/update/<int:station_id>", allow=MANAGERS)
def change(context: Context, station_id: int, body: roster.StationChanges) -> None:
    """Rename a station, or move it to another branch."""
    roster.change_station(context.library, station_id, body)
    current_floor().roster_changed()


@routes.post("/api/station/<int:station_id>/code", allow=MANAGERS)
def issue_code(context: Context, station_id: int) -> pairing.PairingCode:
    """A code with which one machine can be paired, once, within 15 minutes."""
    return pairing.issue_code(context.library, station_id)


@routes.put("/api/station/<int:station_id>/sip2", allow=MANAGERS)
def set_up_machine(context: Context, station_id: int, body: machines.MachineSettings) -> None:
    """Set a SIP2 machine's login and settings. A new password ends its connections."""
    machines.set_up(context.library, station_id, body)
    current_floor().roster_changed()


@routes.post("/api/station/<int:station_id>/key", allow=MANAGERS)
def replace_key(context: Context, station_id: int) -> Ticket[Rekeyed]:
    """Move a station to a new key. Its machine stays paired."""
    return roster.replace_key(context.library, context.actor, station_id)


@routes.delete("/api/station/delete/<int:station_id>", allow=MANAGERS)
def revoke(context: Context, station_id: int) -> Ticket[None]:
    """End a station's tokens and its role on the ledger, for good."""
    ticket = roster.revoke(context.library, context.actor, station_id)
    current_floor().roster_changed()
    return ticket


@routes.get("/api/station/alarms", allow=MANAGERS)
def list_alarms(context: Context, query: alarms.AlarmFilter) -> Page[alarms.AlarmRow]:
    """The gates' alarms, the newest first, one row for each copy."""
    return alarms.list_alarms(context.library, query)


@routes.get("/api/station/conflicts", allow=STAFF)
def list_conflicts(context: Context, query: conflicts.ConflictFilter) -> Page[conflicts.Conflict]:
    """What a station did and the ledger refused."""
    return conflicts.list_conflicts(context.library, query)


@routes.post("/api/station/conflicts/<int:conflict_id>/resolve", allow=STAFF)
def resolve(context: Context, conflict_id: int, body: conflicts.Resolution) -> None:
    """Mark a conflict as dealt with. It changes no loan."""
    conflicts.resolve(context.library, context.actor, conflict_id, body)
    current_floor().roster_changed()
