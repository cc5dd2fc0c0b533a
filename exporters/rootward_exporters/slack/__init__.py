"""Private: posts an incident's message to Slack, and keeps it up to date."""

from rootward_exporters.slack._check import check_slack
from rootward_exporters.slack._exporter import SlackExporter

__all__ = ["SlackExporter", "check_slack"]
