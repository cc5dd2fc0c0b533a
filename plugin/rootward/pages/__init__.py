"""Private: incidents as HTML pages that need no script and no other file."""

from rootward.pages._render import Listed, render_case, render_error, render_incident, render_list

__all__ = ["Listed", "render_case", "render_error", "render_incident", "render_list"]
