"""Where a store's API is, and what its answers have shown of how it differs from Prometheus."""

from typing import Any

import requests

from rootward.datasources import DataSource, DataSourceError, DataSourceLookup
from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus.client._session import Deadline, QueryError, Session

_GRAFANA_TYPES = (
    "prometheus",
    "grafana-amazonprometheus-datasource",
    "grafana-azureprometheus-datasource",
    "victoriametrics-metrics-datasource",
    "victoriametrics-datasource",
)
_VICTORIA_METRICS_HEADER = "X-Server-Hostname"


class MetricStore:
    """The server that a client reads, directly or through Grafana. Thread-safe."""

    def __init__(self, settings: PrometheusSettings) -> None:
        # Whether it has moved the times of a range query to multiples of the step.
        self.aligns_steps = False
        self._is_victoria_metrics = False
        self._url = settings.url
        self._lookup = _lookup(settings) if settings.is_through_grafana else None

    @property
    def query_options(self) -> dict[str, str]:
        """Parameters beyond Prometheus's own, for which other stores refuse a query."""
        # This keeps VictoriaMetrics from aligning the steps.
        return {"nocache": "1"} if self._is_victoria_metrics else {}

    def data_source(self, session: Session, deadline: Deadline) -> DataSource | None:
        try:
            return self._lookup.find(session, deadline.left) if self._lookup else None
        except DataSourceError as error:
            raise QueryError(str(error)) from None

    def prepare(self, session: Session, deadline: Deadline) -> str:
        """Fits a new session to this store, and returns the URL below which its API is."""
        session.hooks["response"].append(self._recognise)
        if not (source := self.data_source(session, deadline)):
            return self._url
        session.may_post = source.takes_post
        return source.url

    def _recognise(self, response: requests.Response, **_: Any) -> None:
        if _VICTORIA_METRICS_HEADER in response.headers:
            self._is_victoria_metrics = True


def _lookup(settings: PrometheusSettings) -> DataSourceLookup:
    return DataSourceLookup(
        settings.url,
        types=_GRAFANA_TYPES,
        name=settings.datasource,
        # Some stores refuse a query that names no metric.
        probe="/api/v1/query?query=rootward_no_such_metric",
        product="Prometheus",
        setting="prometheus.datasource",
    )
