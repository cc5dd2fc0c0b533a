"""What runs on a node that is down or short of a resource, in whatever namespace."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from rootward.model import Kpi, Service, Slice, Snapshot, Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.collect.fetch import Fetch, FetchedSeries
from rootward.sources.prometheus.collect.neighbourhood import is_monitoring
from rootward.sources.prometheus.discovery.catalog import Catalog

_RESOURCES = ("cpu", "memory")
_BUSY = 0.8  # Share of a node's CPU or memory.
_MOST_NODES = 3


class TenantFetch:
    """Starts the queries for the use of each pod on the fullest nodes."""

    def __init__(self, fetch: Fetch, catalog: Catalog, snapshot: Snapshot, since: float) -> None:
        self.fetch, self._catalog = fetch, catalog
        recent = snapshot.times >= min(since, snapshot.times[-1])
        own = {
            kpi: values[recent]
            for kpi, values in snapshot.series.items()
            if kpi.service in catalog.placements_by_node
        }
        self._dead = [k.service for k in own if k.signal == "up" and (own[k] == 0).any()]
        use = {
            kpi: np.fmax.reduce(values, initial=0) / limit
            for kpi, values in own.items()
            if kpi.signal in _RESOURCES and (limit := snapshot.limit(kpi))
        }
        self._full = sorted((k for k in use if use[k] >= _BUSY), key=lambda k: -use[k])
        del self._full[_MOST_NODES:]
        for kpi in self._full:
            self._request(kpi)

    def add_to(self, snapshot: Snapshot) -> Snapshot:
        """Adds slices of the full resources by `pod` and `workload` or `job`, and the tenants."""
        fetched, placed = self.fetch.read(), self._catalog.placements_by_node
        slices = {part: row for k in self._full for part, row in self._slices(k, fetched).items()}
        lost = (edge for node in self._dead for edge in placed[node])
        tenants = (edge for edge in lost if not is_monitoring(edge.source, self._catalog))
        edges = tuple(dict.fromkeys([*snapshot.edges, *tenants]))
        return replace(snapshot, slices={**snapshot.slices, **slices}, edges=edges)

    def _request(self, kpi: Kpi) -> None:
        placed = self._catalog.placements_by_node[kpi.service]
        pods = promql.any_of(each.pod for each in placed)
        for group in self._catalog.plan:
            planned = [
                replace(each, slice_key="pod", by=("pod",), only=promql.matcher("pod", pods))
                for each in group
                if (each.signal, each.bound.name_label.label) == (kpi.signal, "pod")
            ]
            if planned:
                self.fetch.request(planned, {each.source for each in placed}, may_widen=False)

    def _slices(self, kpi: Kpi, fetched: Iterable[FetchedSeries]) -> Mapping[Slice, Values]:
        here = {(each.source, each.pod) for each in self._catalog.placements_by_node[kpi.service]}
        slices: dict[Slice, Values] = defaultdict(lambda: np.zeros(1))
        for each in fetched:
            if each.kpi.signal == kpi.signal and (each.kpi.service, each.split) in here:
                # A pod uses nothing before it starts.
                for part in (Slice(kpi, "pod", each.split), self._owner(kpi, each.kpi.service)):
                    slices[part] = slices[part] + np.nan_to_num(each.values)
        return slices

    def _owner(self, kpi: Kpi, workload: Service) -> Slice:
        key = "job" if workload in self._catalog.pod_index.jobs else "workload"
        return Slice(kpi, key, f"{workload.namespace}/{workload.name}".lstrip("/"))
