"""Runs the presets' queries, to see which of the signals that they promise have samples."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

import numpy as np

from rootward.model import Kpi, Service
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.collect.fetch import Fetch, merged
from rootward.sources.prometheus.collect.query_range import INGESTION_DELAY
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.sources import BoundSource
from rootward.sources.prometheus.presets.loading import BUILT_IN
from rootward.sources.prometheus.presets.schema import FAILURES

_POINTS = 8
_OF_REQUESTS = {"traffic", "errors", "latency"}


class SignalCoverage(NamedTuple):
    """`counted` have their own series of traffic, and in `busy` it is above zero.

    `empty` has, by preset and signal, the components that the preset matched and left without a
    sample. If some queries failed, `error` says why, and nothing is called empty.
    """

    counted: Set[Service]
    busy: Set[Service]
    consumers: Set[Service]
    empty: Mapping[tuple[str, str], Sequence[Service]]
    error: str


def read_samples(reader: Reader, catalog: Catalog, end: float, seconds: float) -> SignalCoverage:
    promised = {
        Kpi(entity.service, signal): bound.preset.name
        for bound, entities in reversed(catalog.entities.items())
        for signal in _promised(bound)
        for entity in entities
    }
    fetch = Fetch(reader, catalog, Axis(round(end, 3), seconds / _POINTS, _POINTS), INGESTION_DELAY)
    wanted = {FAILURES, *(kpi.signal for kpi in promised)}
    for group in catalog.plan:
        if own := [each for each in group if each.signal in wanted and _promised(each.bound)]:
            fetch.request(own, sorted({s for each in own for s in each.services}), may_widen=False)
    series = {kpi: row for kpi, row in merged(fetch.read()).items() if np.isfinite(row).any()}
    counted = {kpi.service for kpi in series if kpi.signal == "traffic"}
    busy = {each for each in counted if (series[Kpi(each, "traffic")] > 0).any()}
    empty = defaultdict(list)
    for kpi in () if fetch.gaps else sorted(promised.keys() - series.keys()):
        # Without requests, there is neither a latency nor a share that fails.
        if not (kpi.signal in _OF_REQUESTS and kpi.service in counted and kpi.service not in busy):
            empty[promised[kpi], kpi.signal].append(kpi.service)
    consumers = {
        entity.caller
        for bound, entities in catalog.entities.items()
        for entity in (entities if "consumed" in bound.signals else ())
        if entity.caller
    }
    return SignalCoverage(
        counted, busy, consumers, empty, next((gap.text for gap in fetch.gaps), "")
    )


def _promised(bound: BoundSource) -> set[str]:
    """All signals of the user's preset. A built-in one lists many that a server may well lack."""
    source = bound.source
    if source.caller or source.reference:
        return set()
    signals = {"errors" if name == FAILURES else name for name in source.signals}
    return signals & _OF_REQUESTS if bound.preset.name in BUILT_IN else signals
