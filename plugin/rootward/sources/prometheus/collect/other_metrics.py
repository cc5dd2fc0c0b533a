"""Reads the metrics that no preset knows, for a few components, beside the rest of a diagnosis.

Each component takes three rounds: its targets and the names of their metrics, the series that may
have moved, which the server picks, and the samples of those.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rootward.credentials import without_credentials
from rootward.model import Gap, GapKind, Metric, Service, Snapshot, Values
from rootward.model.signals import TROUBLE, UNDONE_WORK, words_in
from rootward.model.wording import shortened
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import reported_on
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Labels, Row
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.drill_down import FirstPass, Origin
from rootward.sources.prometheus.collect.metric_names import (
    RUNTIME,
    as_rate_if_counter,
    family_of,
    is_measurement,
    is_of_monitoring,
    likeliest,
    limits_among,
)
from rootward.sources.prometheus.collect.neighbourhood import is_monitoring, list_names, with_gaps
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.names import first_value
from rootward.sources.prometheus.discovery.pod_index import PodRecord
from rootward.sources.prometheus.discovery.sources import TARGET_LABELS

# The budget. All but the first three are for each component.
_MOST_ALERTED, _MOST_JOBS, _MOST_STORES = 2, 8, 3
_MOST_REPLICAS, _MOST_ADDRESSES = 10, 100
_MOST_SCREENED, _MOST_OF_A_METRIC, _MOST_BY_NAME = 20_000, 1_000, 100
_MOST_READ, _MOST_PARTS, _MOST_LIMITED = 60, 6, 10
_MOST_DESCRIBED, _LONGEST_HELP = 5_000, 300
# How long a finished diagnosis waits for the rest, as a share of the optional queries' deadline.
_GRACE = 0.2
# The log ratio by which a series' spread must differ from that of the period before.
_LEAST_SHIFT = 0.3
_SCREEN_STEPS, _LEAST_STEPS = 30, 8
# What stands still for so many steps has stalled, if it changed at this share of them before.
_STALL_STEPS, _BUSY = 3, 0.6
_NAME = "rootward_metric"

Found = dict[Metric, Values]


class OtherMetrics:
    """Begins at once with the alerted services and the unknown jobs. It holds up no other query."""

    def __init__(self, first_pass: FirstPass) -> None:
        self._origin = first_pass.origin
        self._reading: dict[Service, Future[Found]] = {}
        self._threads = ThreadPoolExecutor(thread_name_prefix="other-metrics")
        if not self._origin:
            return
        catalog = self._origin.catalog
        self._grace = _GRACE * self._origin.client.spare_reader().seconds_left
        self._targets = catalog.targets
        alerted = list(dict.fromkeys(s.service for s in first_pass.snapshot.symptoms if s.service))
        near = {"", *(each.namespace for each in alerted)}
        jobs = (s for s in self._targets if s and s.namespace in near and _is_unknown(s, catalog))
        self._jobs = sorted(jobs, key=lambda each: (not each.namespace, each))
        self._measured = {kpi.service for kpi in first_pass.snapshot.series}
        signals = (first_pass.snapshot.signal(s.signal or "") for s in first_pass.snapshot.symptoms)
        self._is_work_undone = bool(self._jobs) and any(s.role in UNDONE_WORK for s in signals)
        # No metric shows what a job calls, and most stores' presets count no failures.
        stores = [s for s in catalog.stores if self._is_work_undone and s in self._measured]
        self.request([*alerted[:_MOST_ALERTED], *self._jobs[:_MOST_JOBS], *stores[:_MOST_STORES]])

    def request(self, services: Iterable[Service]) -> None:
        if not (origin := self._origin):
            return
        for service in services:
            if service not in self._reading and origin.catalog.kind(service).edge != "runs_on":
                component = _ComponentMetrics(
                    origin,
                    service,
                    has_up=service in self._measured,
                    seeks_stalls=self._is_work_undone,
                )
                records = self._targets.get(service, ())
                self._reading[service] = self._threads.submit(component.read, records)

    def add_to(self, snapshot: Snapshot) -> Snapshot:
        """Adds what has arrived, or arrives within a moment."""
        if not self._origin:
            return snapshot
        done, _ = wait(self._reading.values(), self._grace)
        self._threads.shutdown(wait=False, cancel_futures=True)
        found: Found = {}
        read = set()
        for service, reading in self._reading.items():
            with suppress(QueryError):
                if reading in done:
                    found |= reading.result()
                    read.add(service)
        # Of the other components, the presets' signals are known, and only detail is missing.
        if unread := [each.name for each in self._jobs if each not in read]:
            text = f"No preset knows {list_names(unread)}, whose own metrics were not read."
            snapshot = with_gaps(snapshot, Gap(GapKind.TRUNCATED, text))
        jobs = tuple(each for each in self._jobs if each in read)
        return replace(snapshot, other_metrics=found, unknown_jobs=jobs)


def _is_unknown(job: Service, catalog: Catalog) -> bool:
    if job in catalog.topology.serving or job in catalog.components:
        return False
    # An exporter's own process is monitoring, but what it reports on need not be.
    return not is_monitoring(Service(reported_on({"job": job.name}) or job.name), catalog)


class _ComponentMetrics:
    """The queries for one component. With `has_up`, the snapshot says whether it answers."""

    def __init__(
        self, origin: Origin, service: Service, *, has_up: bool, seeks_stalls: bool
    ) -> None:
        self._catalog, self._axis, self._service = origin.catalog, origin.axis, service
        self._reader: Reader = origin.client.spare_reader()
        self._has_up, self._seeks_stalls, self._matchers = has_up, seeks_stalls, ""
        self._target_labels = {"__name__", _NAME, promql.UNION_LABEL}
        # Twice the time since the rule's condition began, so that the onset lies well within it.
        steps = max(2 * (self._axis.end - origin.since) / self._axis.step, _LEAST_STEPS)
        self._recent = self._axis.step * min(round(steps), self._axis.points // 2 or 1)

    def read(self, records: Sequence[PodRecord]) -> Found:
        if not self._find_targets(records):
            return {}
        sizes, is_whole = self._census()
        if any(map(is_of_monitoring, sizes)):
            return {}
        wanted = {n for n, size in sizes.items() if size <= _MOST_OF_A_METRIC and self._is_new(n)}
        parts = self._screen(wanted, sizes, may_ask_for_all=is_whole) if wanted else {}
        # A leak is as steady as ever when it reaches its limit, so no screen would find it.
        limits = dict(list(limits_among(wanted, sizes).items())[:_MOST_LIMITED])
        for name in limits:
            parts.setdefault(name, [{}])
        return self._samples(parts, limits, sizes) if parts else {}

    def _find_targets(self, records: Sequence[PodRecord]) -> bool:
        name, namespace = self._service
        addresses = promql.any_of(each.address for each in records[:_MOST_ADDRESSES])
        # What pushes over OTLP has no `up`.
        selector = (
            promql.selector("up", promql.matcher("instance", addresses))
            if records
            else promql.selector(
                "target_info", promql.matcher("job", promql.any_of([name, f"{namespace}/{name}"]))
            )
        )
        if not records and "target_info" not in self._catalog.capabilities.name_index.metrics:
            return False
        answer = self._reader.labels(self._latest(selector), self._axis.end)
        # One address may be a target of several jobs, such as a probe's.
        names = {each.service for each in records}
        found = self._reader.wait(answer)
        own = [each for each in found if not names or first_value(each, TARGET_LABELS) in names]
        own = sorted(own, key=lambda each: each.get("instance", ""))[:_MOST_REPLICAS]
        self._target_labels.update(label for each in own for label in each)
        self._target_labels.update(getattr(self._reader.rewrite, "replicas", ()))
        self._matchers = _among(own, ("job", "instance"))
        return bool(own)

    def _census(self) -> tuple[dict[str, float], bool]:
        """How many series each metric has, and whether one selector may take them all."""
        try:
            query = promql.aggregate("count", ["__name__"], self._latest(self._select("")))
            counts = self._reader.wait(self._reader.instant(query, self._axis.end))
        except QueryError as error:
            if not error.rejected:
                raise
        else:
            sizes = {each.labels.get("__name__", ""): float(each.values[0]) for each in counts}
            return sizes, sum(sizes.values()) <= _MOST_SCREENED
        # Google and Azure refuse a selector that names no metric.
        known = self._catalog.capabilities.name_index.metrics
        names = likeliest(filter(self._is_new, known), self._service.name)[: 3 * _MOST_BY_NAME]
        found = self._ask([f"count({self._latest(self._select(name))})" for name in names])
        return {names[number]: value for number, _, value in found}, False

    def _screen(
        self, wanted: Collection[str], sizes: Mapping[str, float], *, may_ask_for_all: bool
    ) -> dict[str, list[Labels]]:
        """By metric, the labels of the series that moved most."""
        names = [""] if may_ask_for_all else likeliest(wanted, self._service.name)[:_MOST_BY_NAME]
        found = self._ask([self._shifts(name) for name in names])
        found.sort(key=lambda each: _telling_first(*each[1:]))
        moved = [labels for _, labels, _ in found if labels.get(_NAME) in wanted]
        ranked = [[each for each in moved if each[_NAME] == name] for name in _names_in(moved)]
        # Each metric gets its first series before any gets its second.
        picked = [own[rank] for rank in range(_MOST_PARTS) for own in ranked if rank < len(own)]
        parts = defaultdict(list)
        for labels in picked[:_MOST_READ]:
            own = {key: labels[key] for key in labels.keys() - self._target_labels}
            parts[family_of(labels[_NAME], sizes)].append(own)
        return parts

    def _shifts(self, name: str) -> str:
        """A counter's spread follows its rate, and a gauge's its moves, so one test serves both."""
        step = max(self._axis.step, self._recent // _SCREEN_STEPS)
        recent = promql.duration(self._recent)
        # Functions drop the metric's name, so it is copied to a label first.
        named = f'label_replace({self._select(name)}, "{_NAME}", "$1", "__name__", "(.+)")'
        now, before = (
            f"stddev_over_time({named}[{recent}:{promql.duration(step)}]{offset})"
            for offset in ("", f" offset {recent}")
        )
        # A series that is new has no spread before. The comparison also drops 0 / 0.
        shift = f"clamp_max(abs(ln({now} / ({before} or 0 * {now}))) > {_LEAST_SHIFT}, 10)"
        if self._seeks_stalls:  # A counter that has only just stopped keeps most of its spread.
            every = promql.duration(step)
            last = f"changes({named}[{promql.duration(_STALL_STEPS * step)}:{every}])"
            busy = f"changes({named}[{recent}:{every}] offset {recent})"
            shift = f"({last} == 0 and {busy} > {_BUSY * self._recent / step:g}) + 10 or {shift}"
        targets = ", ".join(map(promql.label, sorted(self._target_labels - {_NAME, "__name__"})))
        parts = f"topk by ({_NAME}) ({_MOST_PARTS}, max without ({targets}) ({shift}))"
        return f"topk({5 * _MOST_READ}, {parts})"

    def _samples(
        self,
        parts: Mapping[str, Sequence[Labels]],
        limits: Mapping[str, str],
        stored: Collection[str],
    ) -> Found:
        names, reader = list(parts), self._reader
        is_small = len(self._catalog.capabilities.name_index.metrics) <= _MOST_DESCRIBED
        metadata = reader.metadata() if is_small else None
        queries = {
            str(n): self._query(name, parts[name], stored, is_limited=name in limits)
            for n, name in enumerate(names)
        }
        pending = [reader.range(q, self._axis) for q in promql.unions(queries, reader.rewrite)]
        limited = [name for name in names if name in limits]
        maxima = self._ask([self._if_constant(self._select(limits[name])) for name in limited])
        rows: list[Row] = [row for each in pending for row in reader.wait(each)]
        described: Mapping[str, tuple[str, str]] = {}
        with suppress(QueryError):  # Many stores have none.
            described = reader.wait(metadata, _GRACE / 2) if metadata else {}
        found = {}
        for labels, values in rows:
            name = names[int(promql.union_key(labels))]
            own = {key: value for key, value in labels.items() if key != promql.UNION_LABEL}
            kind, text = described.get(name) or described.get(name.removesuffix("_total"), ("", ""))
            fitting = (
                value
                for number, theirs, value in maxima
                if limited[number] == name and all(theirs.get(k, v) == v for k, v in own.items())
            )
            limit = max(fitting, default=0.0)
            help_text = shortened(without_credentials(" ".join(text.split())), _LONGEST_HELP)
            metric = Metric(
                self._service, name, tuple(sorted(own.items())), limit=limit if limit > 0 else None
            )._replace(help=help_text)
            if f"{name}_sum" in stored:
                metric = metric._replace(form="mean")
            elif name.endswith("_total"):
                metric = metric._replace(form="rate")
            elif kind != "gauge" and name not in limits:
                rate = as_rate_if_counter(values, self._axis.step, is_counter=kind == "counter")
                if rate is not None:
                    metric, values = metric._replace(form="rate"), rate
            query = self._query(
                name, [own], stored, is_limited=name in limits, is_rate=metric.form == "rate"
            )
            found[metric._replace(query=reader.rewrite(query))] = np.array(values)
        return dict(sorted(found.items(), key=lambda pair: pair[0][:3]))

    def _query(
        self,
        name: str,
        parts: Sequence[Labels],
        stored: Collection[str],
        *,
        is_limited: bool,
        is_rate: bool = False,
    ) -> str:
        """The mean over the replicas, or the fullest one, of each of these parts."""
        by = sorted({label for each in parts for label in each})
        ranges = self._catalog.capabilities.interval.ranges(self._axis.step)
        distinct = list({_among([each], by): None for each in parts})

        def read(ending: str, function: str, seconds: float) -> str:
            window = promql.duration(seconds)
            series = (f"{function}({self._select(name + ending, m)}[{window}])" for m in distinct)
            return promql.aggregate("max" if is_limited else "avg", by, " or ".join(series))

        if f"{name}_sum" in stored:
            total, count = (
                read(e, ranges.rate_function, ranges.counter) for e in ("_sum", "_count")
            )
            return f"{total} / {count}"
        if is_rate or name.endswith("_total"):
            return read("", ranges.rate_function, ranges.counter)
        return read("", "last_over_time", ranges.gauge)

    def _is_new(self, name: str) -> bool:
        """Whether it measures the component, and no preset reads it."""
        is_exporter = self._service in self._catalog.exported or "exporter" in self._service.name
        if name == "up":
            return not self._has_up
        known = self._catalog.preset_metrics
        plain = re.sub(r"_(sum|count)$", "", name.replace(".", "_"))
        is_known = not known.isdisjoint({name, plain, f"{plain}_count", f"{plain}_bucket"})
        return is_measurement(name) and not is_known and not (is_exporter and RUNTIME.match(name))

    def _select(self, name: str, more: str = "") -> str:
        """Without the buckets and quantiles, which are many and add nothing to a mean."""
        return promql.selector(name, self._matchers, more or 'le="",quantile=""')

    def _latest(self, selector: str) -> str:
        return f"last_over_time({selector}[{promql.duration(2 * self._recent)}])"

    def _if_constant(self, selector: str) -> str:
        """A maximum that grew is the most that was seen, and no limit."""
        whole = f"{selector}[{promql.duration(self._axis.step * self._axis.points)}]"
        return f"max_over_time({whole}) == min_over_time({whole})"

    def _ask(self, queries: Sequence[str]) -> list[tuple[int, Labels, float]]:
        """Each series that answers one of these instant queries, with that query's number."""
        reader, numbered = self._reader, {str(n): query for n, query in enumerate(queries)}
        unions = promql.unions(numbered, reader.rewrite)
        pending = [reader.instant(each, self._axis.end) for each in unions]
        answers = (series for each in pending for series in reader.wait(each))
        return [(int(promql.union_key(s.labels)), s.labels, float(s.values[0])) for s in answers]


def _telling_first(labels: Labels, shift: float) -> tuple[bool, float, int, str]:
    """Among equal shifts, a short name is more often of the whole than of a part."""
    name = labels.get(_NAME, "")
    return TROUBLE.isdisjoint(words_in(name)), -shift, len(name), str(sorted(labels.items()))


def _among(series: Sequence[Labels], labels: Iterable[str]) -> str:
    """Matchers for the values that these series have."""
    patterns = ((name, promql.any_of(each.get(name, "") for each in series)) for name in labels)
    return ",".join(promql.matcher(name, pattern) for name, pattern in patterns)


def _names_in(series: Iterable[Labels]) -> list[str]:
    return list(dict.fromkeys(labels[_NAME] for labels in series))
