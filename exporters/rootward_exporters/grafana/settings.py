"""Grafana is a source too, and has one section of the settings for both."""

from rootward.sources.grafana.settings import GrafanaSettings

SECTION = GrafanaSettings
