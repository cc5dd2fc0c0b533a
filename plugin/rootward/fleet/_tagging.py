"""Cluster the fleet's KPIs, and give each cluster a tag that lasts."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice

import numpy as np

from rootward.fleet._clusters import KpiClusters
from rootward.fleet._shape import Shape
from rootward.methods import rocka
from rootward.model import Kpi, Values

FEWEST_SAMPLES = 20
# Long enough to calm noise. No usual schedule divides it, which would average a job away.
_SMOOTHING_SECONDS = 23 * 60
_SAME_SHAPE = 0.8
# How far shared members count when several old shapes are about equally like a new one.
_MEMBER_WEIGHT = 0.1
_MOST_RETIRED = 50


def cluster_kpis(
    series: Mapping[Kpi, Values], times: Values, previous: KpiClusters | None = None
) -> KpiClusters:
    """Group KPIs by shape, keeping the tags of the shapes that `previous` knows.

    `times` are evenly spaced. A KPI that is constant, mostly missing or unlike all others gets
    no tag.
    """
    previous = previous or KpiClusters()
    kpis = _usable(series)
    if not kpis:
        return _tag([], [], [], previous)

    rows = _trimmed([series[kpi] for kpi in kpis])
    step = float(times[1] - times[0])
    window = max(3, min(round(_SMOOTHING_SECONDS / step), len(rows[0]) // 20))
    downsample = max(1, window // 4)
    found = rocka.cluster(rows, window, downsample=downsample)

    shapes = [Shape(row.astype(np.float64).round(4), step * downsample) for row in found.centroids]
    kinds = [shape.kind(rows[row]) for shape, row in zip(shapes, found.centroid_rows, strict=True)]
    members = [
        [kpis[row] for row in np.flatnonzero(found.labels == label)] for label in range(len(shapes))
    ]
    return _tag(shapes, kinds, members, previous)


def _usable(series: Mapping[Kpi, Values]) -> list[Kpi]:
    """KPIs that are not mostly interpolation, in an order that makes the result repeatable."""
    counts = {kpi: np.count_nonzero(np.isfinite(values)) for kpi, values in series.items()}
    # Measured against the fullest KPI, since a young Prometheus has only part of the window.
    enough = max(FEWEST_SAMPLES, max(counts.values(), default=0) / 2)
    return sorted((kpi for kpi, count in counts.items() if count >= enough), key=repr)


def _trimmed(rows: Sequence[Values]) -> list[Values]:
    """The rows without the times, at either end, for which none has a sample."""
    seen = np.zeros(len(rows[0]), dtype=bool)
    for row in rows:
        seen |= np.isfinite(row)
    first, last = np.flatnonzero(seen)[[0, -1]]
    return [row[first : last + 1] for row in rows]


def _tag(
    shapes: Sequence[Shape],
    kinds: Sequence[str],
    members: Sequence[Sequence[Kpi]],
    previous: KpiClusters,
) -> KpiClusters:
    known = {**previous.centroids, **previous.retired}
    inherited = _inherit(shapes, members, known, previous.tags)
    issued = Counter(previous.issued)
    tags: dict[Kpi, str] = {}
    centroids = {}
    for label, (shape, kind) in enumerate(zip(shapes, kinds, strict=True)):
        if (tag := inherited.get(label)) is None:
            issued[kind] += 1
            tag = f"{kind}-{issued[kind]}"
        centroids[tag] = shape
        tags |= dict.fromkeys(members[label], tag)
    unused = ((tag, shape) for tag, shape in known.items() if tag not in centroids)
    return KpiClusters(tags, centroids, dict(islice(unused, _MOST_RETIRED)), dict(issued))


def _inherit(
    shapes: Sequence[Shape],
    members: Sequence[Sequence[Kpi]],
    known: Mapping[str, Shape],
    old_tags: Mapping[Kpi, str],
) -> dict[int, str]:
    """Pair new clusters with known tags, the best matches first."""
    matches = []
    for label, shape in enumerate(shapes):
        votes = Counter(old_tags.get(kpi) for kpi in members[label])
        for tag, old in known.items():
            if (likeness := shape.likeness(old)) >= _SAME_SHAPE:
                shared = votes[tag] / len(members[label])
                matches.append((-likeness - _MEMBER_WEIGHT * shared, label, tag))
    inherited: dict[int, str] = {}
    for _, label, tag in sorted(matches):
        if label not in inherited and tag not in inherited.values():
            inherited[label] = tag
    return inherited
