"""Private: renders the default Jinja2 templates and the user's overrides, in a sandbox."""

from rootward_exporters.templates._markup import HTML, MRKDWN
from rootward_exporters.templates._names import (
    GRAFANA_ANNOTATION,
    GRAFANA_MERGED,
    GRAFANA_TEMPLATES,
    SLACK_MERGED,
    SLACK_PARTS,
    SLACK_TEMPLATES,
    SLACK_THREAD,
)
from rootward_exporters.templates._renderer import TemplateRenderer, Warn

__all__ = [
    "GRAFANA_ANNOTATION",
    "GRAFANA_MERGED",
    "GRAFANA_TEMPLATES",
    "HTML",
    "MRKDWN",
    "SLACK_MERGED",
    "SLACK_PARTS",
    "SLACK_TEMPLATES",
    "SLACK_THREAD",
    "TemplateRenderer",
    "Warn",
]
