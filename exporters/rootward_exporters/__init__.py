"""Sends a report to Grafana as an annotation, to Slack as a message, or to a webhook."""

from rootward.model import ExporterContext

__all__ = ["ExporterContext"]
