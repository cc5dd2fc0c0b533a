"""Asks Prometheus: a few queries at a time, within a deadline, and failing in plain words."""

import json
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import UTC, datetime
from threading import Semaphore
from typing import Any, NamedTuple, Self, TypeVar
from urllib.parse import urlencode, urlsplit

import numpy as np
import requests
from prometheus_api_client import PrometheusConnect
from urllib3.util import Retry

from rootward.model import Values
from rootward.prometheus._promql import duration
from rootward.prometheus._settings import PrometheusSettings

CONCURRENT_QUERIES = 4
# Proxies refuse long addresses, and some refuse POST, so only long queries are posted.
_LONGEST_GET = 4000
_CREDENTIALS = "Check prometheus.token, or username and password, and headers."
_ADVICE = {401: _CREDENTIALS, 403: _CREDENTIALS, 404: "Check the path in prometheus.url."}
# What reading JSON of an unexpected shape can raise.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)

_T = TypeVar("_T")


class QueryError(Exception):
    """Prometheus gave no answer. The message is for the user, and holds no secret."""


class Series(NamedTuple):
    labels: dict[str, str]
    times: Values
    values: Values


class Rule(NamedTuple):
    """An alerting rule. `pending` is its `for`, in seconds."""

    name: str
    expression: str
    pending: float
    labels: dict[str, str]


class Reader:
    """One sitting with Prometheus. Its methods start a query, and `wait` gives the answer.

    `slots` is shared by all readers, so that a storm of alerts does not become one of queries.
    """

    def __init__(self, settings: PrometheusSettings, slots: Semaphore, seconds: float) -> None:
        self.warnings: list[str] = []
        self._settings = settings
        self._slots = slots
        self._seconds = seconds
        self._deadline = time.monotonic() + seconds
        self._pool = ThreadPoolExecutor(CONCURRENT_QUERIES, thread_name_prefix="prometheus")
        self._server = f"Prometheus at {urlsplit(settings.url).netloc}"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)

    def metric_names(self, start: float, end: float) -> Future[set[str]]:
        span = {"start": f"{start:.3f}", "end": f"{end:.3f}"}
        return self._start(lambda api, _: set(_list(api.get_label_values("__name__", span))))

    def instant(self, query: str, at: float) -> Future[list[Series]]:
        params = {"time": f"{at:.3f}"}
        return self._start(lambda api, _: _series(api.custom_query(query, params)))

    def range(self, query: str, start: float, end: float, step: float) -> Future[list[Series]]:
        first, last = (datetime.fromtimestamp(moment, UTC) for moment in (start, end))
        # The client would round the bounds to whole seconds.
        exact = {"start": f"{start:.3f}", "end": f"{end:.3f}"}
        return self._start(
            lambda api, _: _series(
                api.custom_query_range(query, first, last, duration(step), exact)
            )
        )

    def rules(self, names: Iterable[str]) -> Future[list[Rule]]:
        url = f"{self._settings.url}/api/v1/rules"
        params = {"type": "alert", "exclude_alerts": "true", "rule_name[]": sorted(set(names))[:20]}
        return self._start(lambda _, session: _rules(session.get(url, params=params).json()))

    def wait(self, answer: Future[_T], at_most: float = float("inf")) -> _T:
        try:
            return answer.result(max(0.0, min(at_most, self._time_left())))
        except TimeoutError:
            raise self._too_slow() from None

    def _time_left(self) -> float:
        return self._deadline - time.monotonic()

    def _start(self, ask: Callable[[PrometheusConnect, requests.Session], _T]) -> Future[_T]:
        return self._pool.submit(self._run, ask)

    def _run(self, ask: Callable[[PrometheusConnect, requests.Session], _T]) -> _T:
        if self._time_left() <= 0 or not self._slots.acquire(timeout=max(0, self._time_left())):
            raise self._too_slow()
        try:
            with _Session(self._settings, max(0.01, self._time_left())) as session:
                session.hooks["response"].append(self._check)
                # One more try gets past a dropped connection; a busy server is left in peace.
                retry = Retry(total=1, read=False, respect_retry_after_header=False)
                return ask(
                    PrometheusConnect(self._settings.url, session=session, retry=retry), session
                )
        except requests.Timeout:
            raise self._too_slow() from None
        except requests.exceptions.SSLError:
            raise QueryError(
                f"The TLS handshake with {self._server} failed."
                " Check prometheus.url, ca_file and cert_file."
            ) from None
        except _MALFORMED:
            raise QueryError(
                f"{self._server} gave an answer that is not Prometheus's. Check prometheus.url."
            ) from None
        except OSError:
            raise QueryError(f"{self._server} cannot be reached.") from None
        finally:
            self._slots.release()

    def _too_slow(self) -> QueryError:
        return QueryError(f"{self._server} did not answer within {self._seconds:g} s.")

    def _check(self, response: requests.Response, **_: object) -> None:
        status = response.status_code
        if status != 200:
            advice = "Set prometheus.url to where it redirects." if response.is_redirect else ""
            detail = _ADVICE.get(status) or advice or self._quoted(_error_in(response))
            raise QueryError(f"{self._server} answered with status {status}. {detail}".strip())
        # The client drops warnings. Looking first spares parsing every answer twice.
        if b'"warnings"' in response.content:
            for warning in _list(response.json().get("warnings") or []):
                self.warnings.append(f"Prometheus's answer may be partial: {self._quoted(warning)}")

    def _quoted(self, words: object) -> str:
        """The server's own words, short, and without a secret that it may have echoed."""
        text = str(words)
        settings = self._settings
        for secret in filter(None, (settings.token, settings.password, *settings.headers.values())):
            text = text.replace(secret.get_secret_value(), "***")
        return " ".join(text.split())[:200]


class _Session(requests.Session):
    """Adds what the client lacks: a timeout, a form body for long queries, and no redirects."""

    def __init__(self, settings: PrometheusSettings, timeout: float) -> None:
        super().__init__()
        self._timeout = timeout
        self.headers["User-Agent"] = "rootward"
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
        if len(urlencode(options.get("params") or {}, doseq=True)) > _LONGEST_GET:
            method, options["data"] = "POST", options.pop("params")
        options.update(timeout=self._timeout, allow_redirects=False, verify=self.verify)
        return super().request(method, url, *args, **options)


def _error_in(response: requests.Response) -> object:
    try:
        return json.loads(response.content)["error"]
    except _MALFORMED:
        return ""


def _list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError("not a list")
    return value


def _series(result: object) -> list[Series]:
    found = []
    for entry in _list(result):
        samples = [entry["value"]] if "value" in entry else entry.get("values", [])
        times = np.array([sample[0] for sample in samples], dtype=np.float64)
        values = np.array([float(sample[1]) for sample in samples], dtype=np.float64)
        if times.ndim != 1 or not np.isfinite(times).all():
            raise ValueError("not timestamps")
        values[np.isinf(values)] = np.nan
        found.append(Series(_labels(entry["metric"]), times, values))
    return found


def _labels(labels: Any) -> dict[str, str]:
    return {name: str(value) for name, value in labels.items()}


def _rules(body: Any) -> list[Rule]:
    return [
        Rule(
            str(rule["name"]),
            str(rule["query"]),
            float(rule.get("duration", 0)),
            _labels(rule.get("labels") or {}),
        )
        for group in body["data"]["groups"]
        for rule in group["rules"]
        if rule.get("type") == "alerting"
    ]
