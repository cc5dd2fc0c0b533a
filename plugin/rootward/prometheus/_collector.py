"""All that Rootward reads from Prometheus goes through here."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.model import Alert, Service, Snapshot
from rootward.prometheus import _history as history
from rootward.prometheus._gaps import partial_answers
from rootward.prometheus._settings import PrometheusSettings
from rootward.prometheus.api import Axis, Client, Series
from rootward.prometheus.incident import Examination, Examiner
from rootward.prometheus.presets import load_presets
from rootward.prometheus.survey import DAY, HOUR, chart, survey

_CONCURRENT_QUERIES = 4


class Overview(NamedTuple):
    """What a server holds. `presets` are those that match, and `interval` is between samples."""

    presets: tuple[str, ...]
    services: tuple[Service, ...]
    calls: tuple[tuple[Service, Service], ...]
    nodes: tuple[str, ...]
    interval: float | None
    metrics: frozenset[str]
    labels: frozenset[str]
    gaps: tuple[str, ...]


class Collector:
    """Reads from one Prometheus. Threads can share it.

    Where the answer is a snapshot, a failure is not raised: the snapshot's `gaps` tell of it.
    The other methods raise QueryError.
    """

    def __init__(self, settings: PrometheusSettings) -> None:
        self._presets = load_presets(settings.presets)
        self._client = Client(settings, _CONCURRENT_QUERIES, caches=True)
        # Its own, so that an incident never queues behind days of history.
        self._background = Client(settings, 1, caches=False)
        self._examiner = Examiner(self._client, self._presets, settings)

    def examine(self, alerts: Sequence[Alert], now: float) -> Examination:
        """The signals of the alerted services and of all that they depend on, up to `now`."""
        return self._examiner.examine(alerts, now)

    def collect(self, alerts: Sequence[Alert], now: float) -> Snapshot:
        """The same, for a caller that will not drill down."""
        return self.examine(alerts, now).snapshot

    def fleet_history(
        self, now: float, *, span: float = 3 * DAY, step: float | None = 300.0
    ) -> Snapshot:
        """Every service's signals but percentiles, as float32, from their first sample in `span`.

        The step is a whole number of scrape intervals; None asks for the step of an incident.
        """
        return history.fleet_history(self._background, self._presets, now, span, step)

    def query_history(
        self, query: str, start: float, end: float, step: float, dtype: npt.DTypeLike = np.float32
    ) -> history.Table:
        """Any query, at steps that are counted back from `end`."""
        axis = Axis(round(end, 3), step, int(max(end - start, 0) // step) + 1)
        return history.query_history(self._background, query, axis, dtype)

    def instant(self, query: str, at: float) -> list[Series]:
        reader = self._client.reader()
        return reader.wait(reader.instant(query, at))

    def rule_groups(self) -> list[dict[str, Any]]:
        """The alerting and recording rules, as the rules API gives them."""
        reader = self._client.reader()
        return reader.wait(reader.rule_groups())

    def overview(self, now: float) -> Overview:
        reader = self._client.reader()
        surveyed = survey(reader, self._presets, now)
        atlas = chart(reader, surveyed, max(2 * HOUR, surveyed.probed))
        topology = atlas.topology
        matched = {feed.preset.name for feed in atlas.members} | set(topology.calls.values())
        return Overview(
            presets=tuple(preset.name for preset in self._presets if preset.name in matched),
            services=tuple(sorted(topology.serving or topology.services)),
            calls=tuple(sorted(topology.calls)),
            nodes=tuple(sorted(atlas.tenants)),
            interval=surveyed.pace.period if surveyed.cadences else None,
            metrics=surveyed.spelling.metrics,
            labels=surveyed.spelling.labels,
            gaps=(*atlas.gaps, *partial_answers(reader.warnings)),
        )
