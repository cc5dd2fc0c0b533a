"""Reads what the presets cover on a server, and what they leave out. No diagnosis uses this."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rootward.model import ComponentKind, Service
from rootward.prometheus._collector import Collector
from rootward.prometheus._job_metrics import JobMetric, read_job_metrics
from rootward.prometheus._jobs import ScrapeJob, read_jobs, with_requests
from rootward.prometheus.client import QueryError
from rootward.prometheus.collect._neighbourhood import is_monitoring
from rootward.prometheus.discovery import (
    HOUR,
    Catalog,
    build_catalog,
    probe_capabilities,
    read_names,
)


class Coverage(NamedTuple):
    """The components, edges and jobs of a server.

    `calls` counts the edges of the call graph, and `links` those that proxies, data stores and
    their clients show. `unread` are the databases of which only a name or `up` is known, or what
    clients see. If the jobs could not be listed, `jobs_error` says why.
    """

    components: Mapping[ComponentKind, Sequence[Service]]
    with_requests: Sequence[Service]
    unread: Sequence[Service]
    calls: int
    links: int
    jobs: Sequence[ScrapeJob] = ()
    jobs_error: str = ""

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
        links = {(source, each) for source, targets in topology.links.items() for each in targets}
        found = Coverage(
            components,
            sorted(with_requests(catalog).intersection(components.get(ComponentKind.SERVICE, ()))),
            sorted(set(components.get(ComponentKind.DATABASE, ())) - _self_reporting(catalog)),
            calls=len(topology.calls),
            links=len(links - topology.calls.keys()),
        )
        try:
            return found._replace(jobs=read_jobs(self._client.reader(), catalog, now, seconds))
        except QueryError as error:
            return found._replace(jobs_error=str(error))

    def job_metrics(self, job: ScrapeJob, now: float) -> list[JobMetric]:
        """The job's metrics, except those that every process has."""
        reader = self._client.reader()
        name_index = read_names(reader, self._presets, now)
        return read_job_metrics(reader, job, name_index, now)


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
