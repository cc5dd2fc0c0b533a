"""Private: a report in; a Grafana annotation, a Slack message and a webhook out."""

from rootward_exporters._factories import grafana_exporter, slack_exporter, webhook_exporter
from rootward_exporters._finding import Finding
from rootward_exporters._settings import (
    ExporterContext,
    GrafanaSettings,
    SlackSettings,
    WebhookSettings,
)
from rootward_exporters._tools import check_exporters, preview_chart, preview_texts, push_dashboards

__all__ = [
    "ExporterContext",
    "Finding",
    "GrafanaSettings",
    "SlackSettings",
    "WebhookSettings",
    "check_exporters",
    "grafana_exporter",
    "preview_chart",
    "preview_texts",
    "push_dashboards",
    "slack_exporter",
    "webhook_exporter",
]
