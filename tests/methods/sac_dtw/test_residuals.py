import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.methods.sac_dtw import kalman_residuals
from rootward.methods.sac_dtw.residuals import PROCESS_NOISES, filter_series


def textbook_filter(values, level, noise, model, learn_until):
    """The local linear trend model in matrices, skipping updates beyond three spreads."""
    move, observe = np.array([[1, 1], [0, 1]]), np.array([1, 0])
    state, covariance = np.array([level, 0]), np.diag([0.2, 10 * model[1]]) * noise**2
    for time, value in enumerate(values):
        state = move @ state
        covariance = move @ covariance @ move.T + np.diag(model) * noise**2
        variance = observe @ covariance @ observe + noise**2
        yield state[0], np.sqrt(variance)
        if time < learn_until and abs(value - state[0]) <= 3 * np.sqrt(variance):
            gain = covariance @ observe / variance
            state = state + gain * (value - state[0])
            covariance = covariance - np.outer(gain, observe @ covariance)


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


@given(st.integers(0, 999), st.sampled_from(list(PROCESS_NOISES)), st.integers(0, 80))
def test_the_kernel_equals_the_textbook_filter(seed, model, learn_until):
    values = noise(80, seed=seed).cumsum() / 4 + noise(80, seed=seed + 1)
    values[seed % 80 :: 13], values[40:45] = np.nan, 30
    outputs = np.empty((2, 80))
    filter_series(values, 0.5, 1.2, model, learn_until, 81, *outputs)
    expected = list(textbook_filter(values, 0.5, 1.2, model, learn_until))
    np.testing.assert_allclose(outputs.T, expected, atol=1e-9)


def test_noise_scores_as_standard_normal_whatever_its_level_scale_and_trend():
    scores = kalman_residuals(1e6 + 50 * noise(20, 400) + 5 * np.arange(400)).scores
    assert abs(scores[:, 50:].mean()) < 0.5
    assert 0.85 < scores[:, 50:].std() < 1.2


def test_an_anomaly_neither_leaks_backwards_nor_becomes_normal():
    scores = kalman_residuals(noise(200) + 12 * (np.arange(200) >= 150)).scores
    assert np.abs(scores[140:150]).max() < 3
    assert scores[150:].min() > 3


def test_patience_accepts_a_new_level():
    scores = kalman_residuals(noise(200) + 12 * (np.arange(200) >= 100), patience=20).scores
    assert scores[100:119].min() > 3
    assert np.abs(scores[130:]).mean() < 1.5


def test_a_slow_drift_stands_out_only_against_a_forecast():
    values = noise(300) + 0.1 * np.maximum(np.arange(300) - 200, 0)
    assert kalman_residuals(values).scores[-10:].mean() < 2
    assert kalman_residuals(values, forecast_from=200).scores[-10:].mean() > 5


def test_a_season_is_expected():
    values = noise(240) + 20 * (np.arange(240) % 24 == 9)
    assert kalman_residuals(values).scores[9::24].min() > 5
    assert np.abs(kalman_residuals(values, period=24).scores).max() < 4


def test_the_floor_keeps_a_flat_series_from_scoring_high():
    values = np.append(np.full(50, 100.0), 101)
    assert kalman_residuals(values).scores[-1] > 100
    assert kalman_residuals(values, floor=5).scores[-1] == pytest.approx(0.2, abs=0.02)


def test_missing_samples_and_rows_too_short_to_learn_from_score_nan():
    rows = [[1, 2, np.inf, 1, 2, np.nan, 1], [1, 2, 1, *[np.nan] * 4]]
    missing = np.isnan(kalman_residuals(rows).scores)
    assert missing.tolist() == [[False, False, True, False, False, True, False], [True] * 7]


@pytest.mark.parametrize("keywords", [{"period": 1}, {"patience": 0}])
def test_bad_arguments_are_named(keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        kalman_residuals(noise(10), **keywords)
