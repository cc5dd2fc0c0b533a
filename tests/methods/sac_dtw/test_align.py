import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from rootward.methods.kernels import kernel
from rootward.methods.sac_dtw import align


def naive_dtw(a, b, band):
    step = 1 / max(band, 1)
    table = {(-1, -1): 0}
    for i, j in itertools.product(range(len(a)), range(len(b))):
        if abs(i - j) <= band:
            table[i, j] = abs(a[i] - b[j]) + min(
                table.get((i - 1, j - 1), math.inf),
                table.get((i - 1, j), math.inf) + step,
                table.get((i, j - 1), math.inf) + step,
            )
    return round(table[len(a) - 1, len(b) - 1], 9)


def naive_align(a, b, max_shift, band):
    def cost(leader, follower, shift):
        return naive_dtw([0] * (1 + shift) + leader, [0, *follower] + follower[-1:] * shift, band)

    costs = {shift: cost(a, b, shift) for shift in range(max_shift + 1)}
    costs |= {-shift: cost(b, a, shift) for shift in range(max_shift + 1)}
    least = min(costs.values())
    lag = min((shift for shift in costs if costs[shift] == least), key=abs)
    return least, 0 if costs[-lag] == least else lag, (least + 1) / (costs[0] + 1)


def assert_equals_naive(states, others, **settings):
    result = align(states, others, **settings)
    columns = states if others is None else others
    expected = [[naive_align(a, b, **settings) for b in columns.tolist()] for a in states.tolist()]
    found = np.stack([result.distance, result.lag, result.dci], axis=-1)
    np.testing.assert_allclose(found, expected, atol=1e-8)


def series(*rows):
    return np.array([[int(state) for state in row] for row in rows])


@given(
    arrays(np.int8, st.tuples(st.integers(2, 5), st.integers(1, 12)), elements=st.integers(0, 2)),
    st.integers(0, 5),
    st.integers(0, 5),
)
def test_equals_the_textbook_recursion(states, max_shift, band):
    assert_equals_naive(states, None, max_shift=max_shift, band=band)
    assert_equals_naive(states[:1], states, max_shift=max_shift, band=band)
    assert_equals_naive(states, states[:1], max_shift=max_shift, band=band)


def test_more_series_than_lanes():
    states = np.random.default_rng(0).integers(0, 3, (300, 9))
    assert_equals_naive(states[:2], states, max_shift=2, band=2)
    half, whole = align(states, max_shift=2, band=2), align(states, states, max_shift=2, band=2)
    for name in ("distance", "lag", "dci"):
        np.testing.assert_array_equal(getattr(half, name), getattr(whole, name))


@pytest.mark.parametrize(
    "rows",
    [("0022200000", "0000022200"), ("0000222222", "0000000222")],
    ids=["over", "still going on"],
)
def test_the_leader_has_a_positive_lag(rows):
    result = align(series(*rows), max_shift=5, band=2)
    assert result.lag.tolist() == [[0, 3], [-3, 0]]
    assert result.distance[0, 1] == 0
    assert result.dci[0, 1] < 0.5


@pytest.mark.parametrize("anomaly", ["2200000000", "0000220000", "0000000022"])
def test_no_shift_hides_an_anomaly(anomaly):
    result = align(series(anomaly), series("0000000000"), max_shift=5, band=2)
    assert (result.distance.item(), result.lag.item(), result.dci.item()) == (4, 0, 1)


@pytest.mark.parametrize("samples", [1_600, 1_640, 20_000])
def test_costs_beyond_sixteen_bits_do_not_overflow(samples):
    states = np.repeat([[0], [2]], samples, axis=1)
    assert align(states, max_shift=1, band=10).distance[0, 1] == 2 * samples


def test_no_series():
    assert align(np.empty((0, 5)), max_shift=1, band=1).lag.shape == (0, 0)
    assert align(series("012"), np.empty((0, 3)), max_shift=1, band=1).lag.shape == (1, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"states": [0, 1]}, "one series a row"),
        ({"states": [[]]}, "one series a row"),
        ({"states": [[0, np.nan]]}, "whole numbers"),
        ({"states": [[0, 0.5]]}, "whole numbers"),
        ({"states": [[0, -1]]}, "whole numbers"),
        ({"others": [[0, 300]]}, "others must be whole numbers"),
        ({"others": [[0, 1, 2]]}, "same window"),
        ({"band": -1}, "0 or more"),
        ({"max_shift": -1}, "0 or more"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        align(**{"states": [[0, 1]], "max_shift": 1, "band": 1, **arguments})


def test_a_kernel_compiles_where_nothing_can_be_written(monkeypatch):
    refused = []

    def refuse(locator):
        refused.append(locator)
        raise PermissionError

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    assert kernel(lambda number: number + 1)(1) == 2
    assert refused
