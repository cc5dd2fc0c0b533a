"""The entry points. Each imports its client lazily, so that reading settings stays fast."""

from collections.abc import Mapping
from typing import Any

from rootward.model import Exporter, ExporterContext
from rootward_exporters.settings import grafana_section, slack_section, webhook_section


def grafana_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of annotations, or None when Grafana is not configured."""
    if not (grafana := grafana_section(settings)):
        return None

    from rootward_exporters.grafana.api import GrafanaApi
    from rootward_exporters.grafana.exporter import GrafanaExporter

    return GrafanaExporter(GrafanaApi(*grafana), context)


def slack_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of messages, or None when Slack is not configured."""
    if not (slack := slack_section(settings)):
        return None

    from rootward_exporters.slack.exporter import SlackExporter

    return SlackExporter(slack, context)


def webhook_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of JSON, or None when no URL is set for it."""
    if not (webhook := webhook_section(settings)):
        return None

    from rootward_exporters.webhook.exporter import WebhookExporter

    return WebhookExporter(*webhook, context)
