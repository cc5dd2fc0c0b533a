"""Runs queries on a bounded thread pool, through the cache."""

import copy
import time
from collections.abc import Callable, Hashable, Sized
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Generic, NamedTuple, TypeVar, cast

from prometheus_api_client import PrometheusConnect

from rootward.model import Gap, GapKind
from rootward.sources.prometheus.client.cache import Cache, CachedResult
from rootward.sources.prometheus.client.responses import (
    Axis,
    Labels,
    Row,
    Series,
    as_list,
    is_step_aligned,
    labels_in,
    rows_in,
    series_in,
    with_newest,
)
from rootward.sources.prometheus.client.session import Deadline, MetricStore, QueryError, Session
from rootward.sources.prometheus.promql import duration
from rootward.sources.prometheus.settings import PrometheusSettings

_T = TypeVar("_T")
_S = TypeVar("_S", bound=Sized)
# Approximate memory for a series without its samples, and for a name.
_SERIES_BYTES, _NAME_BYTES = 500, 100
_RESPONSES_KEPT_BYTES, _COMPUTED_KEPT_BYTES = 80 << 20, 32 << 20
# The deadline of optional queries, as a share of the configured timeout.
_OPTIONAL_TIMEOUT = 1 / 3


@dataclass(frozen=True)
class Pending(Generic[_T]):
    """A query that has been started. `Reader.wait` returns its result."""

    answer: Future[CachedResult]


class _Caches(NamedTuple):
    """Kept apart, so that large responses cannot evict the catalog, which every reader needs."""

    responses: Cache | None = None
    computed: Cache | None = None


class Client:
    """The thread pools and caches that readers share. Each pool runs `concurrency` queries."""

    def __init__(self, settings: PrometheusSettings, concurrency: int, *, caches: bool) -> None:
        self._settings, self._store = settings, MetricStore(settings)
        self._pool = ThreadPoolExecutor(concurrency, thread_name_prefix="prometheus")
        self._optional_pool = ThreadPoolExecutor(concurrency, thread_name_prefix="optional")
        self._spare_pool = ThreadPoolExecutor(concurrency, thread_name_prefix="spare")
        self._rewrite: Callable[[str], str] = str
        self._caches = _Caches()
        if caches:
            self._caches = _Caches(Cache(_RESPONSES_KEPT_BYTES), Cache(_COMPUTED_KEPT_BYTES))

    def reader(self, timeout_factor: float = 1) -> "Reader":
        """A new reader, whose deadline is `timeout_factor` times the configured timeout."""
        seconds = timeout_factor * self._settings.timeout.total_seconds()
        deadline = Deadline(self._store.server.name, seconds)
        pools = self._pool, self._optional_pool
        reader = Reader(self._settings, pools, self._caches, deadline, self._store)
        return reader.rewriting(self._rewrite)

    def spare_reader(self) -> "Reader":
        """An optional reader whose queries hold up no others, optional or not."""
        client = copy.copy(self)
        client._optional_pool = self._spare_pool
        return client.reader().optional()

    def rewriting(self, rewrite: Callable[[str], str]) -> "Client":
        """A client with the same pools and caches, whose readers rewrite every query."""
        client = copy.copy(self)
        client._rewrite = rewrite
        return client


class Reader:
    """The queries of one diagnosis, which share a deadline.

    Each query method returns at once. `wait` returns the result or raises QueryError.
    """

    def __init__(
        self,
        settings: PrometheusSettings,
        pools: tuple[ThreadPoolExecutor, ThreadPoolExecutor],
        caches: _Caches,
        deadline: Deadline,
        store: MetricStore,
    ) -> None:
        self.warnings: list[Gap] = []
        self._settings, self._deadline, self._main_deadline = settings, deadline, deadline
        self._pool, self._optional_pool = pools
        self._responses, self._computed = caches
        self._store = store
        self.rewrite: Callable[[str], str] = str

    def rewriting(self, rewrite: Callable[[str], str]) -> "Reader":
        """A reader with the same deadline that rewrites every query. `rewrite` is a cache key."""
        reader = copy.copy(self)
        reader.rewrite = rewrite
        return reader

    def hurried(self, share: float) -> "Reader":
        """A reader that has only this share of the time that is left."""
        reader = copy.copy(self)
        reader._deadline = Deadline(self._store.server.name, round(share * self._deadline.left, 1))
        return reader

    def optional(self) -> "Reader":
        """A reader for the queries that only add detail to a diagnosis.

        They have threads and a deadline of their own, and the main deadline stands still while
        they are waited for. Their failures and warnings are gaps that put no verdict in doubt.
        """
        reader = copy.copy(self)
        seconds = _OPTIONAL_TIMEOUT * self._settings.timeout.total_seconds()
        reader._pool, reader._deadline = (
            self._optional_pool,
            Deadline(self._store.server.name, seconds),
        )
        return reader

    @property
    def seconds_left(self) -> float:
        return self._deadline.left

    @property
    def failure_kind(self) -> GapKind:
        """The kind of gap that a failed query of this reader leaves."""
        return GapKind.FAILED if self._is_optional else GapKind.UNANSWERED

    @property
    def _is_optional(self) -> bool:
        return self._pool is self._optional_pool

    def data_source(self) -> str | None:
        """The name of the data source, if the queries go through Grafana. It waits for that."""
        source = self._store.data_source(self._deadline)
        return source.name if source else None

    def metric_names(self, start: float, end: float) -> Pending[frozenset[str]]:
        span = _span(start, end)
        return self._start(
            ("metrics", start, end),
            lambda api, _: _names(api.get_label_values("__name__", span)),
            _NAME_BYTES,
        )

    def label_names(self, start: float, end: float) -> Pending[frozenset[str]]:
        span = _span(start, end)
        return self._start(
            ("labels", start, end), lambda api, _: _names(api.get_label_names(span)), _NAME_BYTES
        )

    def rule_groups(self) -> Pending[list[dict[str, Any]]]:
        def send(api: PrometheusConnect, session: Session) -> list[dict[str, Any]]:
            answer = session.get(f"{api.url}/api/v1/rules", params={"exclude_alerts": "true"})
            return [dict(group) for group in as_list(answer.json()["data"]["groups"] or [])]

        return self._start("rules", send, 20 * _SERIES_BYTES)

    def metadata(self) -> Pending[dict[str, tuple[str, str]]]:
        """The type and the help text of each metric."""

        def send(api: PrometheusConnect, session: Session) -> dict[str, tuple[str, str]]:
            answer = session.get(f"{api.url}/api/v1/metadata").json()["data"]
            firsts = ((name, own[0]) for name, own in dict(answer).items() if own)
            return {name: (str(each["type"]), str(each["help"])) for name, each in firsts}

        return self._start("metadata", send, _SERIES_BYTES)

    def instant(self, query: str, at: float) -> Pending[list[Series]]:
        return self._instant(query, at, series_in)

    def labels(self, query: str, at: float) -> Pending[list[Labels]]:
        """An instant query that keeps only the label sets, to save memory."""
        return self._instant(query, at, labels_in)

    def range(
        self, query: str, axis: Axis, wider: str | None = None, share: float = 1
    ) -> Pending[list[Row]]:
        """A range query. In an alert storm its superset `wider` runs instead, only once.

        `share` is what this query costs, as a part of the wider one.
        """
        query, wider = self.rewrite(query), wider and self.rewrite(wider)
        if wider and self._responses and self._responses.prefers_wider((wider, axis), query, share):
            query = wider

        def send(api: PrometheusConnect, session: Session) -> list[Row]:
            first, last = (datetime.fromtimestamp(at, UTC) for at in (axis.start, axis.end))
            # prometheus-api-client would round the bounds to whole seconds.
            exact = _span(axis.start, axis.end) | self._options()
            step = duration(axis.step)
            result = api.custom_query_range(query, first, last, step, exact)
            rows = rows_in(result, axis)
            is_aligned = is_step_aligned(result, axis) if result else self._store.aligns_steps
            if is_aligned:
                # Thanos's query frontend rounds the end down, which loses the newest samples.
                self._store.aligns_steps = True
                with suppress(QueryError), session.translating_errors():
                    return with_newest(rows, series_in(self._ask(api, query, axis.end)), axis)
            return rows

        return self._start((query, axis), send, _SERIES_BYTES + 8 * axis.points)

    def wait(self, pending: Pending[_T], share: float = 1) -> _T:
        """Waits for no more than `share` of the time that is left."""
        began = time.monotonic()
        try:
            answer = pending.answer.result(share * self._deadline.left)
        except TimeoutError:
            raise self._deadline.timeout_error() from None
        finally:
            if self._is_optional:
                self._main_deadline.postpone(time.monotonic() - began)
        self.warnings += [
            Gap(GapKind.FAILED, each.text) if self._is_optional else each
            for each in answer.warnings
        ]
        return cast(_T, answer.value)

    def cached(self, key: Hashable, compute: Callable[[], _T], size: Callable[[_T], int]) -> _T:
        """The cached result of `compute`. Concurrent readers wait for the first to finish."""
        answer, is_owner = _claim(self._computed, (key, self.rewrite))

        def run() -> CachedResult:
            known = len(self.warnings)
            value = compute()
            return CachedResult(value, tuple(self.warnings[known:]), size(value))

        if is_owner:
            _fulfil(answer, run)
        return self.wait(Pending[_T](answer))

    def _instant(self, query: str, at: float, read: Callable[[object], _S]) -> Pending[_S]:
        query = self.rewrite(query)

        def send(api: PrometheusConnect, _: Session) -> _S:
            return read(self._ask(api, query, at))

        return self._start((read, query, at), send, _SERIES_BYTES)

    def _ask(self, api: PrometheusConnect, query: str, at: float) -> object:
        return api.custom_query(query, {"time": f"{at:.3f}", **self._options()})

    def _options(self) -> dict[str, str]:
        # The server stops at our deadline.
        return {"timeout": f"{self._deadline.left + 1:.0f}", **self._store.query_options}

    def _start(
        self, key: Hashable, send: Callable[[PrometheusConnect, Session], _S], item_bytes: int
    ) -> Pending[_S]:
        def run() -> CachedResult:
            with Session(self._store, self._deadline) as session, session.translating_errors():
                value = send(PrometheusConnect(session.url, session=session), session)
                return CachedResult(value, tuple(session.warnings), item_bytes * len(value))

        answer, is_owner = _claim(self._responses, key)
        if is_owner:
            self._pool.submit(_fulfil, answer, run)
        return Pending(answer)


def _claim(cache: Cache | None, key: Hashable) -> tuple[Future[CachedResult], bool]:
    return cache.claim(key) if cache else (Future(), True)


def _fulfil(answer: Future[CachedResult], produce: Callable[[], CachedResult]) -> None:
    try:
        answer.set_result(produce())
    except Exception as error:
        answer.set_exception(error)


def _span(start: float, end: float) -> dict[str, str]:
    return {"start": f"{start:.3f}", "end": f"{end:.3f}"}


def _names(answer: object) -> frozenset[str]:
    return frozenset(map(str, as_list(answer)))
