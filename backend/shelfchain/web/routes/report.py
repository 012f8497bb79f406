from flask import Response

from ...actors import STAFF, STAFF_AND_PATRONS
from ...reports import reading, sheets
from ...reports.dashboard import Dashboard, dashboard
from ...reports.scope import ScopeFilter
from ..context import Context
from ..replies import csv_attachment
from ..routing import Routes

routes = Routes("report")


def _download(sheet: sheets.Sheet) -> Response:
    return csv_attachment(sheet.text, sheet.name)


@routes.get("/api/report/dashboard", allow=STAFF)
def staff_dashboard(context: Context, query: ScopeFilter) -> Dashboard:
    """Stock, lending, money and alarms by day and by branch, and what was borrowed most."""
    return dashboard(context.library, query)


@routes.get("/api/report/dashboard/export", allow=STAFF)
def export_dashboard(context: Context, query: sheets.DashboardExport) -> Response:
    """One part of the dashboard as a CSV file."""
    return _download(sheets.dashboard_sheet(context.library, query))


@routes.get("/api/report/export", allow=STAFF)
def export_list(context: Context, query: sheets.ListExport) -> Response:
    """All rows of a report under /api/query, as a CSV file."""
    return _download(sheets.list_sheet(context.library, query))


@routes.get("/api/report/patron/<int:user_id>", allow=STAFF_AND_PATRONS)
def patron_dashboard(context: Context, user_id: int) -> reading.ReadingSummary:
    """A patron's standing and reading in figures. A patron sees only their own."""
    return reading.reading_of(context.library, context.actor, user_id)
