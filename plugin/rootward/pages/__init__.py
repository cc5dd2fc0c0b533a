"""Private: incidents as HTML pages that need no script and no other file."""

from rootward.pages._known_names import KnownNames
from rootward.pages._list_item import IncidentListItem
from rootward.pages._render import (
    render_case,
    render_error,
    render_incident,
    render_list,
)

__all__ = [
    "IncidentListItem",
    "KnownNames",
    "render_case",
    "render_error",
    "render_incident",
    "render_list",
]
