"""Lists the scrape jobs, and tells which of them have metrics that a preset reads."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from rootward.model import Service
from rootward.prometheus import promql
from rootward.prometheus.alerts import without_exporter
from rootward.prometheus.client import Reader, Series
from rootward.prometheus.collect._neighbourhood import is_monitoring
from rootward.prometheus.discovery import Catalog, in_namespace
from rootward.prometheus.discovery._bound_sources import TARGET_LABELS

_RECENT_SECONDS = 900.0
# What pushes over OTLP has no `up`.
TARGET_METRICS = ("up", "target_info")
_BY_JOB = f"by ({', '.join(TARGET_LABELS)})"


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


def read_jobs(reader: Reader, catalog: Catalog, end: float, longest: float) -> list[ScrapeJob]:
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
    serving = {service.name for service in with_requests(catalog)}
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


def with_requests(catalog: Catalog) -> set[Service]:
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
