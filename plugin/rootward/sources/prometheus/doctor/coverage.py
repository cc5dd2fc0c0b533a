"""Reads what the presets cover on a server, and what they leave out. No diagnosis uses this."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import ComponentKind, Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import without_exporter
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Labels, Series
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.neighbourhood import is_monitoring
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.discovery.capabilities import probe_capabilities, read_names
from rootward.sources.prometheus.discovery.catalog import Catalog, build_catalog
from rootward.sources.prometheus.discovery.intervals import HOUR
from rootward.sources.prometheus.discovery.matching import words_of
from rootward.sources.prometheus.discovery.names import NameIndex, in_namespace
from rootward.sources.prometheus.discovery.sources import TARGET_LABELS
from rootward.sources.prometheus.doctor.samples import SignalCoverage, read_samples

_RECENT_SECONDS = 900.0
# What pushes over OTLP has no `up`.
TARGET_METRICS = ("up", "target_info")
_BY_JOB = f"by ({', '.join(TARGET_LABELS)})"
_TARGETS_READ = 3
# The most metrics that are asked for by name. A query holds about a hundred.
_MOST_NAMES = 3000
# Presets write dots as underscores, and can write no other sign. A colon marks a recorded series.
_WRITABLE = re.compile(r"[a-zA-Z_][a-zA-Z0-9_.]*")
# What client libraries and Prometheus add, which says nothing of a program's own work.
_BOILERPLATE = re.compile(
    r"(go|process|python|jvm|nodejs|dotnet|promhttp|scrape)[_.].*"
    r"|.*_(created|bucket|info)|up|ALERTS.*|alerts(_for_state)?"
)


class ScrapeJob(NamedTuple):
    """The targets whose `label` holds `name`. It is the first of `service`, `app` and `job`.

    A job `is_understood` if a preset reads more of it than of any process, or if other metrics,
    such as a mesh's, give its requests. `seconds` is how far back its samples were sought.
    """

    name: str
    label: str
    live_targets: int
    is_understood: bool
    is_monitoring: bool
    seconds: float

    @property
    def matcher(self) -> str:
        return f"{self.label}={promql.string(self.name)}"

    @property
    def subject(self) -> str:
        """The name of what it reports on, such as `postgres` for `postgres-exporter`."""
        return _subject(self.name)


class JobMetric(NamedTuple):
    """One metric of a job, named as a preset would name it.

    `labels` has the values of each label. `falls` says that its value fell more than once, so
    that it is no counter. `has_buckets` is true of the count of a histogram.
    """

    name: str
    labels: Mapping[str, Collection[str]] = {}
    falls: bool = False
    has_buckets: bool = False


class Coverage(NamedTuple):
    """The components, edges and jobs of a server.

    `graph` has what each component calls or uses, and `calls` counts the edges of the call graph
    among those. `uncalled` have traffic and no known caller, and `unplaced` are the probed targets
    that match no component. `unread` are the databases of which only a name or `up` is known, or
    what clients see. If the jobs could not be listed, `jobs_error` says why.
    """

    components: Mapping[ComponentKind, Sequence[Service]]
    samples: SignalCoverage
    graph: Mapping[Service, Sequence[Service]]
    calls: int
    uncalled: Sequence[Service]
    unplaced: Sequence[Service]
    unread: Sequence[Service]
    jobs: Sequence[ScrapeJob] = ()
    jobs_error: str = ""

    @property
    def edges(self) -> int:
        return sum(map(len, self.graph.values()))

    @property
    def with_requests(self) -> list[Service]:
        services = self.components.get(ComponentKind.SERVICE, ())
        return [each for each in services if each in self.samples.counted]

    @property
    def unknown_jobs(self) -> list[ScrapeJob]:
        """The jobs that answer, and whose metrics no preset understands."""
        return [job for job in self._uncovered_jobs if job.live_targets]

    @property
    def down_jobs(self) -> list[ScrapeJob]:
        """The jobs of which nothing is known, since none of their targets answers."""
        return [job for job in self._uncovered_jobs if not job.live_targets]

    @property
    def _uncovered_jobs(self) -> list[ScrapeJob]:
        return [job for job in self.jobs if not (job.is_understood or job.is_monitoring)]


class CoverageCollector(Collector):
    """A collector that also reads coverage. At one `now`, its methods share their catalog."""

    def coverage(self, now: float) -> Coverage:
        reader = self._client.reader()
        capabilities = probe_capabilities(reader, self._presets, now)
        seconds = max(2 * HOUR, capabilities.probed_seconds)
        catalog = build_catalog(reader, capabilities, seconds)
        components, topology = _by_kind(catalog), catalog.topology
        samples = read_samples(self._client.reader(), catalog, now, seconds)
        graph: dict[Service, list[Service]] = defaultdict(list)
        links = ((source, each) for source, targets in topology.links.items() for each in targets)
        for source, target in sorted({*topology.calls, *links}):
            graph[source].append(target)
        # A queue is what calls its consumers.
        called = {each for targets in graph.values() for each in targets} | samples.consumers
        services = components.get(ComponentKind.SERVICE, ())
        probed = (name for name, each in catalog.components.items() if "target" in each.place)
        found = Coverage(
            components,
            samples,
            dict(graph),
            calls=len(topology.calls),
            uncalled=[each for each in services if each in samples.busy and each not in called],
            unplaced=sorted(set(probed) - called),
            unread=sorted(
                set(components.get(ComponentKind.DATABASE, ())) - _self_reporting(catalog)
            ),
        )
        try:
            return found._replace(jobs=_read_jobs(self._client.reader(), catalog, now, seconds))
        except QueryError as error:
            return found._replace(jobs_error=str(error))

    def job_metrics(self, job: ScrapeJob, now: float) -> list[JobMetric]:
        """The job's metrics, except those that every process has."""
        reader = self._client.reader()
        name_index = read_names(reader, self._presets, now)
        return _read_job_metrics(reader, job, name_index, now)


def _read_jobs(reader: Reader, catalog: Catalog, end: float, longest: float) -> list[ScrapeJob]:
    """The jobs of the last minutes, or else of the `longest` seconds. Largest first."""
    seconds = _RECENT_SECONDS
    if not (targets := _targets(reader, end, seconds)):
        seconds = longest
        targets = _targets(reader, end, seconds)
    live: Counter[tuple[str, str]] = Counter()
    for series in targets:
        if label := next((each for each in TARGET_LABELS if series.labels.get(each)), None):
            live[label, series.labels[label]] += int(np.nansum(series.values))
    read = _read_by_presets(reader, catalog, end, seconds) if live else set()
    serving = {service.name for service in _with_requests(catalog)}
    jobs = [
        ScrapeJob(
            name,
            label,
            count,
            is_understood=(label, name) in read or in_namespace(name).name in serving,
            is_monitoring=_is_monitoring(name, catalog),
            seconds=seconds,
        )
        for (label, name), count in live.items()
    ]
    return sorted(jobs, key=lambda job: (-job.live_targets, job.name, job.label))


def _with_requests(catalog: Catalog) -> set[Service]:
    """The services whose own traffic is read, or that of the calls to them."""
    return {
        entity.service
        for bound, entities in catalog.entities.items()
        if bound.source.is_about_services and "traffic" in bound.signals
        for entity in entities
    }


def _targets(reader: Reader, end: float, seconds: float) -> list[Series]:
    window = promql.duration(seconds)
    query = " or ".join(
        f"sum {_BY_JOB} (max_over_time({metric}[{window}]))" for metric in TARGET_METRICS
    )
    return reader.wait(reader.instant(query, end))


def _read_by_presets(
    reader: Reader, catalog: Catalog, end: float, seconds: float
) -> set[tuple[str, str]]:
    """The target labels, with their values, of the series in which presets find something."""
    selectors = {
        promql.selector(each.metric, each.matchers)
        for bound in catalog.entities
        if not bound.preset.scrape_target
        for each in bound.presence_selectors
    }
    window = promql.duration(seconds)
    queries = {
        str(key): f"count {_BY_JOB} (count_over_time({each}[{window}]))"
        for key, each in enumerate(sorted(selectors))
    }
    pending = [reader.labels(query, end) for query in promql.unions(queries)]
    return {pair for each in pending for labels in reader.wait(each) for pair in labels.items()}


def _is_monitoring(job: str, catalog: Catalog) -> bool:
    # An exporter's own process is monitoring, but what it reports on need not be.
    return is_monitoring(Service(_subject(job) if job.endswith("exporter") else job), catalog)


def _subject(job: str) -> str:
    return without_exporter(job) or job


def _read_job_metrics(
    reader: Reader, job: ScrapeJob, name_index: NameIndex, end: float
) -> list[JobMetric]:
    window, matchers = promql.duration(job.seconds), _some_targets(reader, job, end)
    try:
        found = _all_series(reader, matchers, window, end)
    except QueryError as error:
        # Google and Azure refuse a query that names no metric.
        if not error.rejected:
            raise
        names = _likeliest(filter(_is_own, name_index.metrics), job)
        found = _by_name(reader, "last_over_time({})", names, matchers, window, end)
    names = sorted(filter(_is_own, found))
    unmarked = [name for name in names if not name.endswith(("_total", "_count", "_sum"))]
    # A counter falls once when its process restarts.
    falling = _by_name(
        reader, "count(resets({}) > 1)", unmarked[:_MOST_NAMES], matchers, window, end
    )
    return [
        JobMetric(
            _plain(name),
            _values_by_label(found[name]),
            falls=name in falling,
            has_buckets=f"{name.removesuffix('_count')}_bucket" in name_index.metrics,
        )
        for name in names
    ]


def _is_own(name: str) -> bool:
    return bool(_WRITABLE.fullmatch(name)) and not _BOILERPLATE.fullmatch(name)


def _some_targets(reader: Reader, job: ScrapeJob, end: float) -> str:
    """Matchers for a few of the job's live targets, so that its size does not matter."""
    window = promql.duration(job.seconds)
    live = " or ".join(
        f"max_over_time({promql.selector(metric, job.matcher)}[{window}])"
        for metric in TARGET_METRICS
    )
    targets = reader.wait(reader.labels(f"topk({_TARGETS_READ}, {live})", end))
    instances = promql.any_of(labels.get("instance", "") for labels in targets)
    return f"{job.matcher},instance=~{promql.string(instances)}"


def _all_series(reader: Reader, matchers: str, window: str, end: float) -> dict[str, list[Labels]]:
    """By metric, the labels of the targets' series, except a histogram's many buckets."""
    found = defaultdict(list)
    query = f'last_over_time({{{matchers},le=""}}[{window}])'
    for labels in reader.wait(reader.labels(query, end)):
        found[labels.get("__name__", "")].append(labels)
    return found


def _likeliest(names: Iterable[str], job: ScrapeJob) -> list[str]:
    """As many names as can be asked for, first those that share a word with the job."""
    own = set(words_of(job.subject))
    return sorted(names, key=lambda name: (own.isdisjoint(words_of(name)), name))[:_MOST_NAMES]


def _by_name(
    reader: Reader, template: str, names: Sequence[str], matchers: str, window: str, end: float
) -> dict[str, list[Labels]]:
    """By metric, the labels in the result of `template` for its range of samples."""
    queries = {
        str(key): template.format(f"{promql.selector(name, matchers)}[{window}]")
        for key, name in enumerate(names)
    }
    found = defaultdict(list)
    for pending in [reader.labels(query, end) for query in promql.unions(queries)]:
        for labels in reader.wait(pending):
            found[names[int(promql.union_key(labels))]].append(labels)
    return found


def _values_by_label(series: Iterable[Labels]) -> dict[str, set[str]]:
    values = defaultdict(set)
    for labels in series:
        for name in labels.keys() - {"__name__", promql.UNION_LABEL}:
            values[_plain(name)].add(labels[name])
    return dict(values)


def _plain(name: str) -> str:
    return name.replace(".", "_")


def _by_kind(catalog: Catalog) -> dict[ComponentKind, list[Service]]:
    found = defaultdict(list)
    for service in sorted(catalog.topology.services):
        if service in catalog.topology.serving or not is_monitoring(service, catalog):
            found[catalog.kind(service)].append(service)
    found[ComponentKind.NODE] = sorted(map(Service, catalog.services_by_node))
    found[ComponentKind.DISK] = sorted(disk for disks in catalog.disks.values() for disk in disks)
    return {kind: found[kind] for kind in ComponentKind if found[kind]}


def _self_reporting(catalog: Catalog) -> set[Service]:
    """The components whose own metrics say more than whether they are up."""
    return {
        entity.service
        for bound, entities in catalog.entities.items()
        if not (bound.source.caller or bound.source.change or bound.source.is_about_services)
        and not bound.source.reference
        and bound.signals.keys() - {"up"}
        for entity in entities
    }
