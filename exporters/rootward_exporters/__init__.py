"""Private: a report in, a Grafana annotation and a Slack message out."""

from rootward_exporters._factories import grafana_exporter, slack_exporter
from rootward_exporters._settings import ExporterContext, GrafanaSettings, SlackSettings

__all__ = [
    "ExporterContext",
    "GrafanaSettings",
    "SlackSettings",
    "grafana_exporter",
    "slack_exporter",
]
