"""The entry points. Each imports its client late, so that reading settings stays quick."""

from collections.abc import Mapping
from typing import Any

from rootward.model import Exporter
from rootward_exporters._sections import grafana_section, slack_section, webhook_section
from rootward_exporters._settings import ExporterContext


def grafana_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of annotations, or None when Grafana is not configured."""
    if not (grafana := grafana_section(settings)):
        return None

    from rootward_exporters._grafana import GrafanaExporter
    from rootward_exporters._grafana_api import GrafanaApi

    return GrafanaExporter(GrafanaApi(*grafana), context)


def slack_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of messages, or None when Slack is not configured."""
    if not (slack := slack_section(settings)):
        return None

    from rootward_exporters._slack import SlackExporter

    return SlackExporter(slack, context)


def webhook_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of JSON, or None when no URL is set for it."""
    if not (webhook := webhook_section(settings)):
        return None

    from rootward_exporters._webhook import WebhookExporter

    return WebhookExporter(*webhook, context)
