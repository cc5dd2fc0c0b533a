import itertools

import numpy as np
import pytest

from rootward.methods.sac_dtw import Alignment, align, cluster
from rootward.methods.sac_dtw.alignment import mean_silhouette


def on_a_line(points):
    distance = np.abs(np.subtract.outer(points, points)).astype(float)
    return Alignment(distance, np.zeros(distance.shape, int), np.ones(distance.shape))


def test_groups_and_their_causality():
    states = np.zeros((5, 30), dtype=np.int8)
    for row, start in enumerate([20, 3, 20, 5, 20]):
        states[row, start : start + 3] = 2
    alignment = align(states, max_shift=3, band=2)
    clusters = cluster(alignment, max_clusters=4)
    assert clusters.labels.tolist() == [0, 1, 0, 1, 0]
    assert clusters.labels[clusters.medoids].tolist() == [0, 1]
    assert clusters.dci == pytest.approx([1, 1 / 3])
    assert not cluster(alignment, max_clusters=1).labels.any()


@pytest.mark.parametrize("seed", range(5))
def test_medoids_are_as_good_as_exhaustive_search_finds(seed):
    rng = np.random.default_rng(seed)
    alignment = on_a_line(rng.permutation(np.repeat([0, 20, 40], 4) + rng.standard_normal(12)))

    def cost(medoids):
        return alignment.distance[list(medoids)].min(axis=0).sum()

    best = min(map(cost, itertools.combinations(range(12), 3)))
    assert cost(cluster(alignment, max_clusters=6).medoids) == pytest.approx(best)


def test_silhouette_equals_its_definition():
    distance = on_a_line(np.random.default_rng(0).random(8)).distance
    labels = np.array([0, 0, 0, 1, 1, 1, 1, 2])
    total = 0  # the last series is alone, which scores 0
    for i in range(7):
        inside = np.mean([distance[i, j] for j in range(8) if j != i and labels[j] == labels[i]])
        outside = min(distance[i, labels == other].mean() for other in {0, 1, 2} - {labels[i]})
        total += (outside - inside) / max(inside, outside)
    assert mean_silhouette(distance, labels) == pytest.approx(total / 8)


@pytest.mark.parametrize("points", [[], [1], [1, 1], [1, 9], [4] * 6])
def test_too_few_or_identical_series_stay_together(points):
    clusters = cluster(on_a_line(points), max_clusters=5)
    assert clusters.labels.tolist() == [0] * len(points)
    assert clusters.dci.tolist() == ([1] if points else [])


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="max_clusters"):
        cluster(on_a_line([1, 2]), max_clusters=0)
    with pytest.raises(ValueError, match="all pairs"):
        cluster(align([[0, 2]], [[0, 0], [2, 2]], max_shift=0, band=0), max_clusters=2)
