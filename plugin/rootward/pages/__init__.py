"""Private: incidents as HTML pages that need no other file, and can be read without a script."""

from rootward.pages._live import SCRIPT_POLICY as SCRIPT_POLICY
from rootward.pages._render import (
    IncidentListItem,
    render_case,
    render_error,
    render_incident,
    render_list,
)

__all__ = ["IncidentListItem", "render_case", "render_error", "render_incident", "render_list"]
