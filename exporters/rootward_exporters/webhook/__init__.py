"""Private: sends each state of an incident to a URL, as JSON."""

from rootward_exporters.webhook._check import check_webhook
from rootward_exporters.webhook._exporter import WebhookExporter, json_schema

__all__ = ["WebhookExporter", "check_webhook", "json_schema"]
