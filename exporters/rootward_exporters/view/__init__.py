"""Private: an incident and its report as template variables: short texts, lists and links."""

from rootward_exporters.view._panels import INCIDENTS_DASHBOARD, milliseconds, named_panels
from rootward_exporters.view._text import one_line
from rootward_exporters.view._variables import IncidentView, build_view, page_url, sort_alerts

__all__ = [
    "INCIDENTS_DASHBOARD",
    "IncidentView",
    "build_view",
    "milliseconds",
    "named_panels",
    "one_line",
    "page_url",
    "sort_alerts",
]
