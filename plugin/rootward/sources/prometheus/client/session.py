"""Fits prometheus-api-client to one store: its route, its deadline and its warnings."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode, urlsplit

import requests

from rootward.http import MALFORMED, Endpoint, HttpError, TimedOutError
from rootward.model import Gap, GapKind
from rootward.sources.grafana.client import DataSource, DataSourceLookup
from rootward.sources.prometheus.client.responses import as_list, parse
from rootward.sources.prometheus.settings import PrometheusSettings

# Proxies refuse long addresses, and some refuse POST, so only long queries are posted.
_LONGEST_GET = 4000
_LARGEST_ANSWER_MB = 64
_CREDENTIALS = "Check prometheus.token, or username and password, and headers."
_ADVICE = {
    401: _CREDENTIALS,
    403: _CREDENTIALS,
    404: "Check the path in prometheus.url.",
}
_GRAFANA_ADVICE = {
    401: "Check grafana.token.",
    403: "Check that grafana.token may query the data source.",
    404: "The data source does not serve this path.",
}
_GRAFANA_TYPES = (
    "prometheus",
    "grafana-amazonprometheus-datasource",
    "grafana-azureprometheus-datasource",
    "victoriametrics-metrics-datasource",
    "victoriametrics-datasource",
)
_VICTORIA_METRICS_HEADER = "X-Server-Hostname"


class QueryError(Exception):
    """A query failed. The message is for the user, and holds no secret.

    `rejected` means that the server is healthy, and refused this particular query.
    """

    def __init__(self, message: str, *, rejected: bool = False) -> None:
        super().__init__(message)
        self.rejected = rejected


class Deadline:
    """The time by which all of a reader's queries must finish."""

    def __init__(self, server_name: str, seconds: float) -> None:
        self._at = time.monotonic() + seconds
        self._message = f"{server_name} did not answer within {seconds:g} s."

    @property
    def left(self) -> float:
        return max(0.0, self._at - time.monotonic())

    def postpone(self, seconds: float) -> None:
        self._at += seconds

    def timeout_error(self) -> QueryError:
        return QueryError(self._message)


class MetricStore:
    """The server that a client reads, directly or through Grafana. Thread-safe."""

    def __init__(self, settings: PrometheusSettings) -> None:
        # Whether it has moved the times of a range query to multiples of the step.
        self.aligns_steps = False
        self.is_victoria_metrics = False
        place = "behind Grafana at" if settings.is_through_grafana else "at"
        cert, key = settings.cert_file, settings.key_file
        self.server = Endpoint(
            f"Prometheus {place} {urlsplit(settings.url).netloc}",
            settings.url,
            settings,
            _GRAFANA_ADVICE if settings.is_through_grafana else _ADVICE,
            megabytes=_LARGEST_ANSWER_MB,
            client_certificate=(str(cert), str(key or cert)) if cert else None,
        )
        self._lookup = None
        if settings.is_through_grafana:
            self._lookup = DataSourceLookup(
                self.server,
                types=_GRAFANA_TYPES,
                name=settings.datasource,
                # Some stores refuse a query that names no metric.
                probe="/api/v1/query?query=rootward_no_such_metric",
                product="Prometheus",
                setting="prometheus.datasource",
            )

    @property
    def query_options(self) -> dict[str, str]:
        """Parameters beyond Prometheus's own, for which other stores refuse a query."""
        # This keeps VictoriaMetrics from aligning the steps.
        return {"nocache": "1"} if self.is_victoria_metrics else {}

    def data_source(self, deadline: Deadline) -> DataSource | None:
        try:
            return self._lookup.find(deadline.left) if self._lookup else None
        except HttpError as error:
            raise QueryError(str(error)) from None


class Session(requests.Session):
    """Takes prometheus-api-client's requests to the store, whose API is below `url`."""

    def __init__(self, store: MetricStore, deadline: Deadline) -> None:
        super().__init__()
        self.warnings: list[Gap] = []
        self._store, self._deadline = store, deadline
        source = store.data_source(deadline)
        self.url = source.url if source else store.server.url
        self._may_post = source.takes_post if source else True

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        server, params = replace(self._store.server, url=url), options.get("params") or {}
        is_posted = self._may_post and len(urlencode(params, doseq=True)) > _LONGEST_GET
        headers, content = server.request(
            "POST" if is_posted else "GET",
            seconds=self._deadline.left,
            read=parse,
            # Plain HTTP implies a nearby server, for which compressing is slower than sending.
            headers={"Accept-Encoding": "identity"} if url.startswith("http:") else {},
            params=None if is_posted else params,
            data=params if is_posted else None,
        )
        self._store.is_victoria_metrics |= _VICTORIA_METRICS_HEADER in headers
        warnings = as_list(content.get("warnings") or [])
        # Prometheus's remarks on a query, such as on a counter's name, say nothing of its storage.
        warnings = [w for w in warnings if not str(w).startswith(("PromQL info", "PromQL warning"))]
        if content.get("isPartial"):
            warnings.append("some of the storage did not answer")
        self.warnings += [
            Gap(GapKind.PARTIAL, f"Prometheus's answer may be partial: {server.quote(w)}")
            for w in warnings
        ]
        return _ParsedResponse(content)

    @contextmanager
    def translating_errors(self) -> Iterator[None]:
        """Turns network and parsing errors into a QueryError."""
        try:
            yield
        except TimedOutError:
            raise self._deadline.timeout_error() from None
        except HttpError as error:
            raise QueryError(str(error), rejected=error.status in (400, 422, 501)) from None
        except MALFORMED:
            raise QueryError(
                f"{self._store.server.name} gave an answer that is not Prometheus's."
                " Check prometheus.url."
            ) from None


class _ParsedResponse(requests.Response):
    """A successful response, already parsed, so that prometheus-api-client need not parse it."""

    def __init__(self, content: Any) -> None:
        super().__init__()
        self.status_code, self._parsed = 200, content

    def json(self, **_: Any) -> Any:
        return self._parsed
