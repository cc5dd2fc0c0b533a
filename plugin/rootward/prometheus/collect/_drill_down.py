"""The queries after the first pass: more services, and the suspects' slices and nodes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rootward.model import GapKind, Service, Snapshot
from rootward.prometheus.client import Axis, Client
from rootward.prometheus.collect._changes import after_the_start
from rootward.prometheus.collect._fetch import Fetch
from rootward.prometheus.collect._gaps import warning_gaps
from rootward.prometheus.collect._hosts import nodes_of, request_nodes, with_hosts
from rootward.prometheus.collect._layout import Layout
from rootward.prometheus.collect._series import along_edges, request_services, with_series
from rootward.prometheus.collect._slices import SlicePlanner, slices_in
from rootward.prometheus.discovery import Catalog

# The deadline of each round that reads more services, as a share of the configured timeout.
_TIMEOUT_FACTOR = 1 / 3


@dataclass(frozen=True)
class Origin:
    """What the first pass found out, and later queries reuse."""

    client: Client
    catalog: Catalog
    axis: Axis
    layout: Layout
    since: float  # When the alert's condition may have begun.


@dataclass(frozen=True)
class FirstPass:
    """A snapshot before the drill-down. `origin` is None if it has no series."""

    snapshot: Snapshot
    origin: Origin | None = None

    def extended(self, services: Sequence[Service]) -> "FirstPass":
        """The same pass, with these screened services read in full."""
        if not self.origin:
            return self
        catalog, reader = self.origin.catalog, self.origin.client.reader(_TIMEOUT_FACTOR)
        fetch, read = Fetch(reader, catalog, self.origin.axis), set(services)
        request_services(fetch, catalog, services)
        screened = {s: names for s, names in self.snapshot.screened.items() if s not in read}
        snapshot = self.origin.layout.add_to(replace(self.snapshot, screened=screened))
        snapshot = with_series(snapshot, fetch, along_edges(fetch.read(), snapshot))
        # An optional query's warning must not stand in for the same one of a necessary query.
        doubts = [each for each in reader.warnings if each.kind is GapKind.PARTIAL]
        earlier = (gap for gap in snapshot.gaps if gap not in doubts)
        gaps = tuple(dict.fromkeys([*earlier, *warning_gaps(reader.warnings)]))
        changes = after_the_start(snapshot.changes, snapshot.times)
        return replace(self, snapshot=replace(snapshot, changes=changes, gaps=gaps))

    def drill_down(self, snapshot: Snapshot, suspects: Sequence[Service]) -> Snapshot:
        """Adds the suspects' slices and node signals to this snapshot, or one fitted from it."""
        if not self.origin or not suspects:
            return snapshot
        catalog, reader = self.origin.catalog, self.origin.client.reader().optional()
        fetch = Fetch(reader, catalog, self.origin.axis)
        known = {kpi.service.name for kpi in snapshot.series if not kpi.service.namespace}
        nodes = [node for node in nodes_of(suspects, catalog) if node not in known]
        request_nodes(fetch, catalog, nodes)
        planner = SlicePlanner(reader, catalog, self.origin.axis, self.origin.since)
        if planned := planner.plan(suspects):
            fetch.request(planned, sorted(suspects), may_widen=False)
        fetched = fetch.read()
        slices = slices_in(fetched, snapshot.series)
        snapshot = with_series(snapshot, fetch, [e for e in fetched if e.planned.kind == "node"])
        gaps = (*snapshot.gaps, *planner.gaps, *warning_gaps(reader.warnings))
        snapshot = replace(snapshot, slices=slices, gaps=tuple(dict.fromkeys(gaps)))
        return with_hosts(snapshot, catalog, {kpi.service for kpi in snapshot.series}, nodes)
