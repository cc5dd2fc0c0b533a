"""Private: incidents as HTML pages that need no other file, and can be read without a script."""

from rootward.pages._known_names import KnownNames
from rootward.pages._list_item import IncidentListItem
from rootward.pages._live import SCRIPT_POLICY
from rootward.pages._render import render_case, render_error, render_incident, render_list

__all__ = [
    "SCRIPT_POLICY",
    "IncidentListItem",
    "KnownNames",
    "render_case",
    "render_error",
    "render_incident",
    "render_list",
]
