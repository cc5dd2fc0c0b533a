"""Builds the collector that diagnoses alerts, alike for the service and for replays."""

from typing import TYPE_CHECKING

from rootward.config._settings import Settings

if TYPE_CHECKING:
    from rootward.prometheus import Collector


def alert_collector(settings: Settings) -> "Collector":
    """Given Grafana's address and token, it also reads the rules of Grafana's own alerts."""
    # Imported late: every command reads the settings, and the client is slow to import.
    from rootward.prometheus import Collector
    from rootward.prometheus.alerts import GrafanaRules

    url, token = settings.grafana.url, settings.grafana.token
    rules = GrafanaRules(url, token) if url and token else None
    return Collector(settings.prometheus, grafana_rules=rules)
