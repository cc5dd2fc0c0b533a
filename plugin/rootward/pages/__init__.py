"""Private: incidents as HTML pages that need no script and no other file."""

from rootward.pages._render import (
    IncidentListItem,
    render_case,
    render_error,
    render_incident,
    render_list,
)

__all__ = ["IncidentListItem", "render_case", "render_error", "render_incident", "render_list"]
