from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import cdist

from rootward.methods import rocka
from rootward.methods.rocka import dbscan, estimate_radius, find_centroids
from tests.support import naive_rocka as naive
from tests.support.kpis import SHAPES, simulate_fleet

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def awkward():
    rows = np.random.default_rng(0).normal(size=(8, 61)).cumsum(axis=1)
    rows[0] = 0.1
    rows[1] = np.nan
    rows[2, [0, 1, 20, 21, 60]] = np.nan
    rows[3, 30] = np.inf
    rows[4, 10] += 50
    rows[5] = rows[5] * 1e3 + 1e9
    rows[6] *= 1e-30
    return rows


def groups(labels):
    return {frozenset(np.flatnonzero(labels == label)) for label in set(labels) - {rocka.OUTLIER}}


def scattered(seed):
    points = np.random.default_rng(seed).random((50, 2)) ** 2 / 4
    return cdist(points, points)


def assert_finds_the_shapes(labels, names, *, shapes):
    members = [set(names[list(rows)]) for rows in groups(labels)]
    assert Counter(map(len, members)) == {1: shapes}
    assert np.mean(labels == rocka.OUTLIER) <= 0.1


def test_preprocessing_equals_the_obvious_version(awkward):
    expected = [naive.preprocess(row) for row in awkward]
    assert_allclose(rocka.preprocess(awkward), expected, atol=1e-8)


@pytest.mark.parametrize("window", [1, 4, 61])
def test_baselines_equal_the_obvious_version(awkward, window):
    expected = [naive.baseline(row, window) for row in awkward]
    assert_allclose(rocka.extract_baselines(awkward, window), expected, atol=1e-5)


def test_a_baseline_drops_lone_spikes_and_keeps_scheduled_ones():
    lone, scheduled = np.random.default_rng(0).normal(size=(2, 600))
    lone[[70, 130, 410]] = scheduled[::100] = 50
    baselines = rocka.extract_baselines([lone, scheduled], 1)
    assert baselines[0].max() < 3
    assert baselines[1, ::100].min() > 9


def test_sbd_equals_the_obvious_version(awkward):
    expected = np.array([[naive.sbd(x, y) for y in awkward] for x in awkward])
    assert_allclose(rocka.sbd_matrix(awkward[:5], awkward), expected[:5], atol=1e-5)
    np.fill_diagonal(expected, 0)
    assert_allclose(rocka.sbd_matrix(awkward), expected, atol=1e-5)


@pytest.mark.parametrize(("per_shape", "shapes"), [(3, list(SHAPES)), (40, ["cron"])])
def test_downsampling_long_baselines_barely_changes_sbd(per_shape, shapes):
    rows = simulate_fleet(per_shape, days=7, step=60, shapes=shapes)[1]
    baselines = rocka.extract_baselines(rows, 23)
    exact = rocka.sbd_matrix(baselines)
    assert_allclose(exact, rocka.sbd_matrix(baselines, baselines), atol=1e-5)
    assert 0 < np.abs(rocka.sbd_matrix(baselines, downsample=5) - exact).max() < 0.005


@pytest.mark.parametrize("seed", range(8))
def test_radius_and_dbscan_equal_the_obvious_versions(seed):
    distances = scattered(seed)
    radius = estimate_radius(distances)
    assert radius == naive.radius(distances) < 0.05
    assert groups(dbscan(distances, radius)) == naive.dbscan(distances, radius, 4)


def test_without_a_flat_part_the_radius_is_the_largest_allowed():
    assert estimate_radius(1 - np.eye(20)) == 0.05
    assert estimate_radius(np.zeros((3, 3)), max_radius=0.1) == 0.1


def test_a_centroid_has_the_least_squared_distance():
    points = np.array([[0], [1], [2], [3], [20], [50], [99]])
    assert_array_equal(find_centroids(cdist(points, points), [1, 1, 1, 1, 1, -1, 0]), [6, 3])


def test_assignment_takes_the_nearest_centroid_if_it_is_alike():
    x = np.linspace(0, 40, 400)
    rows = [np.sin(3 * x + 1), 5 * np.sin(x - 1), x, np.ones(400)]
    assert_array_equal(rocka.assign(rows, [np.sin(x), np.sin(3 * x)]), [1, 0, -1, -1])


@pytest.mark.parametrize(("per_shape", "sample_size"), [(5, 1000), (20, 1000), (40, 80)])
def test_the_shapes_are_found_in_small_and_in_sampled_fleets(per_shape, sample_size):
    _, rows, names = simulate_fleet(per_shape)
    found = rocka.cluster(rows, 5, sample_size=sample_size)
    assert_finds_the_shapes(found.labels, names, shapes=len(SHAPES))
    assert_array_equal(found.labels[found.centroid_rows], range(len(SHAPES)))
    assert_array_equal(found.centroids, rocka.extract_baselines(rows[found.centroid_rows], 5))


def test_a_shape_too_rare_for_the_sample_is_found():
    _, common, common_names = simulate_fleet(200, shapes=["wave"])
    _, rare, rare_names = simulate_fleet(6, shapes=["sawtooth"])
    labels = rocka.cluster([*common, *rare], 5, sample_size=30).labels
    assert_finds_the_shapes(labels, np.concatenate((common_names, rare_names)), shapes=2)


@pytest.mark.parametrize(
    "rows",
    [[], np.ones((9, 60)), np.full((9, 60), np.nan), np.random.default_rng(0).random((30, 60))],
    ids=["nothing", "constant", "missing", "noise"],
)
def test_series_without_a_shape_are_outliers(rows):
    found = rocka.cluster(rows, 3)
    assert_array_equal(found.labels, [rocka.OUTLIER] * len(rows))
    assert len(found.centroids) == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rocka.preprocess(np.ones(5)), "one row of samples for each series"),
        (lambda: rocka.preprocess([[1, 2], [1]]), "one length"),
        (lambda: rocka.cluster(np.ones((2, 5)), 6), "window is 6"),
        (lambda: rocka.sbd_matrix(np.ones((2, 5)), downsample=0), "downsample is 0"),
        (lambda: rocka.sbd_matrix(np.ones((2, 5)), np.ones((2, 6))), "5 and 6 samples"),
        (lambda: rocka.cluster(np.ones((2, 5)), 1, max_radius=0), "max_radius above 0"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
