"""Where a store's API is, and what its answers have shown of how it differs from Prometheus."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlencode, urlsplit

import requests
import urllib3

from rootward.model import Gap, GapKind
from rootward.sources.grafana.datasources import DataSource, DataSourceError, DataSourceLookup
from rootward.sources.prometheus.client.responses import MALFORMED, as_list, parse
from rootward.sources.prometheus.settings import PrometheusSettings

# Proxies refuse long addresses, and some refuse POST, so only long queries are posted.
_LONGEST_GET = 4000
_LARGEST_ANSWER_MB = 64
_CREDENTIALS = "Check prometheus.token, or username and password, and headers."
_ADVICE = {
    401: _CREDENTIALS,
    403: _CREDENTIALS,
    404: "Check the path in prometheus.url.",
    429: "It is limiting the rate of queries.",
}
_GRAFANA_ADVICE = _ADVICE | {
    401: "Check grafana.token.",
    403: "Check that grafana.token may query the data source.",
    404: "The data source does not serve this path.",
}


class QueryError(Exception):
    """A query failed. The message is for the user, and holds no secret.

    `rejected` means that the server is healthy, and refused this particular query.
    """

    def __init__(self, message: str, *, rejected: bool = False) -> None:
        super().__init__(message)
        self.rejected = rejected


class Deadline:
    """The time by which all of a reader's queries must finish."""

    def __init__(self, settings: PrometheusSettings, seconds: float) -> None:
        self._at = time.monotonic() + seconds
        self._message = f"{_server(settings)} did not answer within {seconds:g} s."

    @property
    def left(self) -> float:
        return max(0.0, self._at - time.monotonic())

    def postpone(self, seconds: float) -> None:
        self._at += seconds

    def timeout_error(self) -> QueryError:
        return QueryError(self._message)


class _ParsedResponse(requests.Response):
    """A successful response, already parsed, so that prometheus-api-client need not parse it."""

    def __init__(self, content: Any) -> None:
        super().__init__()
        self.status_code, self._parsed = 200, content

    def json(self, **_: Any) -> Any:
        return self._parsed


class Session(requests.Session):
    """Adds what prometheus-api-client lacks: a deadline, a size limit, warnings and POST."""

    def __init__(self, settings: PrometheusSettings, deadline: Deadline) -> None:
        super().__init__()
        self.warnings: list[Gap] = []
        self.may_post = True
        self._settings, self._deadline = settings, deadline
        self.headers["User-Agent"] = "rootward"
        if settings.url.startswith("http:"):
            # Plain HTTP implies a nearby server, for which compressing is slower than sending.
            self.headers["Accept-Encoding"] = "identity"
        self.headers.update({name: v.get_secret_value() for name, v in settings.headers.items()})
        if settings.token:
            self.headers["Authorization"] = f"Bearer {settings.token.get_secret_value()}"
        if settings.username:
            password = settings.password.get_secret_value() if settings.password else ""
            self.auth = requests.auth.HTTPBasicAuth(settings.username.encode(), password.encode())
        elif "Authorization" in self.headers:
            self.auth = lambda request: request  # Or a .netrc file would replace the header.
        if settings.ca_file:
            self.verify = str(settings.ca_file)
        if settings.cert_file:
            self.cert = (str(settings.cert_file), str(settings.key_file or settings.cert_file))

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        if not (left := self._deadline.left):
            raise self._deadline.timeout_error()
        if self.may_post and len(urlencode(options.get("params") or {}, doseq=True)) > _LONGEST_GET:
            method, options["data"] = "POST", options.pop("params")
        options.update(timeout=left, allow_redirects=False, verify=self.verify, stream=True)
        with super().request(method, url, *args, **options) as response:
            if response.status_code != 200:
                raise self._status_error(response)
            content = parse(self._read(response))
        warnings = as_list(content.get("warnings") or [])
        # Prometheus's remarks on a query, such as on a counter's name, say nothing of its storage.
        warnings = [w for w in warnings if not str(w).startswith(("PromQL info", "PromQL warning"))]
        if content.get("isPartial"):
            warnings.append("some of the storage did not answer")
        self.warnings += [
            Gap(GapKind.PARTIAL, f"Prometheus's answer may be partial: {self._redacted(w)}")
            for w in warnings
        ]
        return _ParsedResponse(content)

    def get_redirect_target(self, resp: requests.Response) -> None:
        """Follows no redirect, which leaves its body for `_read`."""

    @contextmanager
    def translating_errors(self) -> Iterator[None]:
        """Turns network and parsing errors into a QueryError."""
        server = _server(self._settings)
        try:
            yield
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise self._deadline.timeout_error() from None
        except requests.exceptions.SSLError:
            raise QueryError(
                f"The TLS handshake with {server} failed."
                " Check prometheus.url, ca_file and cert_file."
            ) from None
        except urllib3.exceptions.HTTPError:
            raise QueryError(f"{server} broke off its answer.") from None
        except MALFORMED:
            raise QueryError(
                f"{server} gave an answer that is not Prometheus's. Check prometheus.url."
            ) from None
        except OSError:
            raise QueryError(f"{server} cannot be reached.") from None

    def _read(self, response: requests.Response) -> Iterator[bytes]:
        size = 0
        # `read1` returns what has arrived, so a slow response cannot outlast the deadline.
        while chunk := response.raw.read1(1 << 20, decode_content=True):
            if (size := size + len(chunk)) > _LARGEST_ANSWER_MB << 20:
                raise QueryError(f"The answer is larger than {_LARGEST_ANSWER_MB} MB.")
            if not self._deadline.left:
                raise self._deadline.timeout_error()
            yield chunk

    def _status_error(self, response: requests.Response) -> QueryError:
        status = response.status_code
        try:
            message_text = self._redacted(_reason_in(parse(self._read(response))))
        except MALFORMED:
            message_text = ""
        advice = "Set prometheus.url to where it redirects." if response.is_redirect else ""
        by_status = _GRAFANA_ADVICE if self._settings.is_through_grafana else _ADVICE
        detail = by_status.get(status) or advice or message_text
        message = f"{_server(self._settings)} answered with status {status}. {detail}"
        return QueryError(message.strip(), rejected=status in (400, 422, 501))

    def _redacted(self, message_text: object) -> str:
        """The server's message, shortened, with any secret that it echoes masked."""
        text, settings = str(message_text), self._settings
        given = filter(None, (settings.token, settings.password, *settings.headers.values()))
        secrets = [secret.get_secret_value() for secret in given]
        if isinstance(self.auth, requests.auth.HTTPBasicAuth):
            sent = self.auth(requests.Request("GET", settings.url).prepare())
            secrets.append(str(sent.headers["Authorization"]))
        # A header may be echoed without its scheme.
        secrets += [secret.split()[-1] for secret in secrets if secret.strip()]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            text = text.replace(secret, "***")
        return " ".join(text.split())[:200]


def _reason_in(body: Any) -> object:
    """The text of an error, in Prometheus's form, Google's and Azure's, or Grafana's."""
    error = body.get("error") or body
    return error["message"] if isinstance(error, dict) else error


def _server(settings: PrometheusSettings) -> str:
    place = "behind Grafana at" if settings.is_through_grafana else "at"
    return f"Prometheus {place} {urlsplit(settings.url).netloc}"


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
