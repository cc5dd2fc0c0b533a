"""The questions that can be put to Prometheus."""

from collections.abc import Callable, Hashable, Sized
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Generic, NamedTuple, TypeVar, cast

from prometheus_api_client import PrometheusConnect
from urllib3.util import Retry

from rootward.prometheus._promql import duration
from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus.api._answers import (
    Axis,
    Labels,
    Row,
    Series,
    as_list,
    labels_in,
    rows_in,
    series_in,
)
from rootward.prometheus.api._cache import Answer, Cache
from rootward.prometheus.api._session import Deadline, Session

_T = TypeVar("_T")
_S = TypeVar("_S", bound=Sized)
# About what Python needs for a series besides its samples, and for a name.
_SERIES_BYTES, _NAME_BYTES = 500, 100
_ANSWERS_KEPT_BYTES, _WORK_KEPT_BYTES = 80 << 20, 32 << 20


@dataclass(frozen=True)
class Pending(Generic[_T]):
    """A query that has been started. `Reader.wait` gives its answer."""

    answer: Future[Answer]


class _Caches(NamedTuple):
    """Two, so that large answers cannot push out the map of the fleet, which all readers need."""

    answers: Cache | None = None
    work: Cache | None = None


class Client:
    """Its readers together run at most `concurrency` queries, and share those that are alike."""

    def __init__(self, settings: PrometheusSettings, concurrency: int, *, caches: bool) -> None:
        self._settings = settings
        self._pool = ThreadPoolExecutor(concurrency, thread_name_prefix="prometheus")
        self._caches = _Caches()
        if caches:
            self._caches = _Caches(Cache(_ANSWERS_KEPT_BYTES), Cache(_WORK_KEPT_BYTES))

    def reader(self, patience: float = 1) -> "Reader":
        """One sitting, which may last `patience` times the timeout."""
        seconds = patience * self._settings.timeout.total_seconds()
        return Reader(self._settings, self._pool, self._caches, Deadline(self._settings, seconds))


class Reader:
    """Its methods start a query, and `wait` gives the answer or raises QueryError."""

    def __init__(
        self,
        settings: PrometheusSettings,
        pool: ThreadPoolExecutor,
        caches: _Caches,
        deadline: Deadline,
    ) -> None:
        self.warnings: list[str] = []
        self._settings, self._pool, self._deadline = settings, pool, deadline
        self._answers, self._work = caches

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
        def ask(api: PrometheusConnect, session: Session) -> list[dict[str, Any]]:
            answer = session.get(f"{api.url}/api/v1/rules", params={"exclude_alerts": "true"})
            return [dict(group) for group in as_list(answer.json()["data"]["groups"] or [])]

        return self._start("rules", ask, 20 * _SERIES_BYTES)

    def instant(self, query: str, at: float) -> Pending[list[Series]]:
        return self._instant(query, at, series_in)

    def labels(self, query: str, at: float) -> Pending[list[Labels]]:
        """Which series a query gives. Their samples would take more memory than their labels."""
        return self._instant(query, at, labels_in)

    def range(self, query: str, axis: Axis, wider: str | None = None) -> Pending[list[Row]]:
        """`wider` gives the same series and others. In a storm it is asked instead, and once."""
        if wider and self._answers and self._answers.prefers_whole((wider, axis), query):
            query = wider

        def ask(api: PrometheusConnect, _: Session) -> list[Row]:
            first, last = (datetime.fromtimestamp(at, UTC) for at in (axis.start, axis.end))
            # The client would round the bounds to whole seconds.
            exact = _span(axis.start, axis.end) | self._options()
            step = duration(axis.step)
            return rows_in(api.custom_query_range(query, first, last, step, exact), axis)

        return self._start((query, axis), ask, _SERIES_BYTES + 8 * axis.points)

    def wait(self, pending: Pending[_T], share: float = 1) -> _T:
        """Waits for no more than `share` of the time that is left."""
        try:
            answer = pending.answer.result(share * self._deadline.left)
        except TimeoutError:
            raise self._deadline.missed() from None
        self.warnings += answer.warnings
        return cast(_T, answer.value)

    def once(self, key: Hashable, work_out: Callable[[], _T], size: Callable[[_T], int]) -> _T:
        """What `work_out` makes of some answers; readers that want the same wait for the first."""
        answer, is_mine = _claim(self._work, key)

        def settle() -> Answer:
            known = len(self.warnings)
            value = work_out()
            return Answer(value, tuple(self.warnings[known:]), size(value))

        if is_mine:
            _fulfil(answer, settle)
        return self.wait(Pending[_T](answer))

    def _instant(self, query: str, at: float, read: Callable[[object], _S]) -> Pending[_S]:
        def ask(api: PrometheusConnect, _: Session) -> _S:
            return read(api.custom_query(query, {"time": f"{at:.3f}", **self._options()}))

        return self._start((read, query, at), ask, _SERIES_BYTES)

    def _options(self) -> dict[str, str]:
        # The server gives up when we do. `nocache` keeps VictoriaMetrics from shifting the times.
        return {"timeout": f"{self._deadline.left + 1:.0f}", "nocache": "1"}

    def _start(
        self, key: Hashable, ask: Callable[[PrometheusConnect, Session], _S], item_bytes: int
    ) -> Pending[_S]:
        def exchange() -> Answer:
            with Session(self._settings, self._deadline) as session, session.explaining():
                # One more try gets past a dropped connection; a busy server is left in peace.
                retry = Retry(total=1, read=False, respect_retry_after_header=False)
                api = PrometheusConnect(self._settings.url, session=session, retry=retry)
                value = ask(api, session)
                return Answer(value, tuple(session.warnings), item_bytes * len(value))

        answer, is_mine = _claim(self._answers, key)
        if is_mine:
            self._pool.submit(_fulfil, answer, exchange)
        return Pending(answer)


def _claim(cache: Cache | None, key: Hashable) -> tuple[Future[Answer], bool]:
    return cache.claim(key) if cache else (Future(), True)


def _fulfil(answer: Future[Answer], find: Callable[[], Answer]) -> None:
    try:
        answer.set_result(find())
    except Exception as error:
        answer.set_exception(error)


def _span(start: float, end: float) -> dict[str, str]:
    return {"start": f"{start:.3f}", "end": f"{end:.3f}"}


def _names(answer: object) -> frozenset[str]:
    return frozenset(map(str, as_list(answer)))
