"""Private: the exporters' settings, and their validation. Imports no client library."""

from rootward_exporters.settings._matchers import parse_matchers
from rootward_exporters.settings._models import (
    GrafanaSettings,
    SlackRoute,
    SlackSettings,
    WebhookSettings,
)
from rootward_exporters.settings._sections import grafana_section, slack_section, webhook_section

__all__ = [
    "GrafanaSettings",
    "SlackRoute",
    "SlackSettings",
    "WebhookSettings",
    "grafana_section",
    "parse_matchers",
    "slack_section",
    "webhook_section",
]
