"""Sends a report to Grafana as an annotation, to Slack as a message, or to a webhook.

Only `ExporterContext` is public. The other names are for Rootward's own commands and service.
"""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.model import ExporterContext
from rootward_exporters._factories import grafana_exporter, slack_exporter, webhook_exporter
from rootward_exporters._setup_check import SetupCheck
from rootward_exporters.settings import GrafanaSettings, SlackSettings, WebhookSettings

if TYPE_CHECKING:
    from rootward_exporters._checks import check_exporters
    from rootward_exporters._preview import preview_chart, preview_texts
    from rootward_exporters.grafana import push_dashboards
else:
    # Every command reads the settings; few need the clients, which are slow to import.
    __getattr__ = late_names(
        __name__,
        check_exporters="_checks",
        preview_chart="_preview",
        preview_texts="_preview",
        push_dashboards="grafana",
    )

Finding = SetupCheck  # Its name in earlier releases.

__all__ = [
    "ExporterContext",
    "Finding",
    "GrafanaSettings",
    "SetupCheck",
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
