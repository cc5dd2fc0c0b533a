import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from rootward.methods import spot


def naive_tail(normal, level=0.98):
    values = sorted((value for value in normal if math.isfinite(value)), reverse=True)
    if not values:
        return math.nan, [], 0
    anchor = values[max(int((1 - level) * len(values)), min(10, len(values) // 2))]
    return anchor, [value - anchor for value in values if value > anchor], len(values)


def naive_threshold(anchor, excesses, count, risk):
    peaks = len(excesses)
    if not peaks or risk * count >= peaks:
        return anchor
    mean, shape = sum(excesses) / peaks, 0
    if peaks > 1:
        half_gap = sum(abs(a - b) for a in excesses for b in excesses) / (2 * peaks * (peaks - 1))
        shape = min(max(2 - mean / half_gap, -0.5), 0.9) if half_gap else -0.5
        shape *= peaks / (peaks + 10)
    return stats.genpareto.isf(risk * count / peaks, shape, anchor, mean * (1 - shape))


def naive_stream(normal, values, risk):
    anchor, excesses, count = naive_tail(normal)
    current = naive_threshold(anchor, excesses, count, risk)
    for value in values:
        yield current
        if math.isfinite(value) and not value > current:
            count += 1
            if value > anchor:
                excesses.append(value - anchor)
                current = naive_threshold(anchor, excesses, count, risk)


samples = st.integers(-40, 40).map(lambda n: n / 4) | st.sampled_from([np.nan, np.inf, -np.inf])


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.lists(samples, max_size=60), st.sampled_from([1e-4, 0.01, 0.6]))
@pytest.mark.filterwarnings("error")
def test_equals_the_obvious_version_on_short_tied_and_missing_values(normal, risk):
    expected = naive_threshold(*naive_tail(normal), risk)
    np.testing.assert_allclose(spot.threshold(normal, risk=risk), expected, atol=1e-9)


def test_each_row_gets_the_threshold_that_it_would_get_alone():
    rows = np.random.default_rng(0).lognormal(size=(5, 2000))
    rows[1, 30:], rows[2], rows[3] = np.nan, 7, np.nan
    expected = [naive_threshold(*naive_tail(row), 1e-4) for row in rows]
    np.testing.assert_allclose(spot.threshold(rows), expected)
    assert expected[2] == 7
    assert np.isnan(expected[3])
    assert spot.threshold(np.empty((0, 9))).shape == (0,)


@pytest.mark.parametrize("law", [stats.norm(), stats.expon(), stats.t(4), stats.lognorm(1)])
def test_normal_values_pass_about_as_often_as_asked(law):
    rows = law.rvs((20, 20_000), random_state=1)
    assert 0.5e-4 < np.median(law.sf(spot.threshold(rows, risk=1e-4))) < 2e-4


def test_a_stream_equals_the_obvious_version_and_does_not_learn_from_anomalies():
    rng = np.random.default_rng(2)
    normal, values = rng.normal(size=1000), rng.normal(size=1500)
    values[::97], values[700:720] = np.nan, 9
    thresholds = spot.stream(normal, values)
    np.testing.assert_allclose(thresholds, list(naive_stream(normal, values, 1e-4)))
    assert len(set(thresholds)) > 10
    assert thresholds[700] == thresholds[720] < 9


@pytest.mark.parametrize("bad", [{"risk": 0}, {"risk": np.nan}, {"level": 1}])
def test_refuses_what_is_no_probability(bad):
    with pytest.raises(ValueError, match="probabilities"):
        spot.threshold([1, 2, 3], **bad)
