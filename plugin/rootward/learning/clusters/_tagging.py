"""Gives each cluster a tag that stays the same from one run to the next."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from rootward.learning.clusters._clustering import ShapeCluster, cluster_by_shape
from rootward.learning.clusters._model import KpiClusters
from rootward.learning.clusters._shape import Shape
from rootward.learning.seasonality import learn_seasonalities
from rootward.model import Kpi, Snapshot, Values

_SAME_SHAPE = 0.8
# The weight of shared members, for when several old shapes are about equally similar.
_MEMBER_WEIGHT = 0.1
_MOST_RETIRED = 50


def learn_clusters(history: Snapshot, previous: KpiClusters | None = None) -> KpiClusters:
    """Cluster days of history, and learn the seasonality of each KPI that has one."""
    clusters = cluster_kpis(history.series, history.times, previous)
    if not history.series:
        return clusters
    seasonalities = learn_seasonalities(history.series, history.times, clusters.members().values())
    return replace(clusters, seasonalities=seasonalities, learned_at=float(history.times[-1]))


def cluster_kpis(
    series: Mapping[Kpi, Values],
    times: Values,
    previous: KpiClusters | None = None,
    *,
    progress: Callable[[float], None] | None = None,
) -> KpiClusters:
    """Group KPIs by shape, keeping the tags of the shapes that `previous` knows.

    `times` are evenly spaced. A KPI that is constant, mostly missing or unlike all others gets
    no tag. `progress` is told the share of the work that is done.
    """
    previous = previous or KpiClusters()
    groups = cluster_by_shape(series, times, progress)
    known = {**previous.centroids, **previous.retired}
    inherited = _inherit(groups, known, previous.tags)
    issued = Counter(previous.issued)
    tags: dict[Kpi, str] = {}
    centroids = {}
    for label, group in enumerate(groups):
        if (tag := inherited.get(label)) is None:
            issued[group.kind] += 1
            tag = f"{group.kind}-{issued[group.kind]}"
        centroids[tag] = group.shape
        tags |= dict.fromkeys(group.members, tag)
    unused = ((tag, shape) for tag, shape in known.items() if tag not in centroids)
    return KpiClusters(tags, centroids, dict(islice(unused, _MOST_RETIRED)), dict(issued))


def _inherit(
    groups: Sequence[ShapeCluster], known: Mapping[str, Shape], old_tags: Mapping[Kpi, str]
) -> dict[int, str]:
    """Pair new clusters with known tags, the best matches first."""
    matches = []
    for label, group in enumerate(groups):
        votes = Counter(old_tags.get(kpi) for kpi in group.members)
        for tag, old in known.items():
            if (similarity := group.shape.similarity(old)) >= _SAME_SHAPE:
                shared = votes[tag] / len(group.members)
                matches.append((-similarity - _MEMBER_WEIGHT * shared, label, tag))
    inherited: dict[int, str] = {}
    for _, label, tag in sorted(matches):
        if label not in inherited and tag not in inherited.values():
            inherited[label] = tag
    return inherited
