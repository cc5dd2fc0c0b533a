"""Alerts in, snapshot out."""

from collections.abc import Sequence

from rootward.model import Alert, Snapshot
from rootward.prometheus._settings import PrometheusSettings


class Collector:
    def __init__(self, settings: PrometheusSettings) -> None:
        self._settings = settings

    def collect(self, alerts: Sequence[Alert], now: float) -> Snapshot:
        return Snapshot(gaps=("Reading Prometheus is not built yet.",))

    def fleet_history(self, now: float) -> Snapshot:
        return Snapshot(gaps=("Reading Prometheus is not built yet.",))
