"""Reads which metrics one job has, from a few of the job's targets."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from rootward.prometheus import promql
from rootward.prometheus._jobs import TARGET_METRICS, ScrapeJob
from rootward.prometheus.client import Labels, QueryError, Reader
from rootward.prometheus.discovery import NameIndex, words_of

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


class JobMetric(NamedTuple):
    """One metric of a job, named as a preset would name it.

    `labels` has the values of each label. `falls` says that its value fell more than once, so
    that it is no counter. `has_buckets` is true of the count of a histogram.
    """

    name: str
    labels: Mapping[str, Collection[str]] = {}
    falls: bool = False
    has_buckets: bool = False


def read_job_metrics(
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
