import itertools
import math

import numpy as np
import pytest

from rootward.methods.sac_dtw import hmm_states, threshold_states
from rootward.methods.sac_dtw.residuals import TRANSITIONS

NAN, INF = math.nan, math.inf


def likelihood(path, scores):
    product = math.prod(TRANSITIONS[a][b] for a, b in itertools.pairwise((0, *path)))
    for state, size in zip(path, map(abs, scores), strict=True):
        if not math.isnan(size):
            miss = (size, size - 2.5, min(size - 4, 0))[state]
            product *= math.exp(-(miss**2) / 2) / (2 if state else 1)
    return product


def test_hmm_finds_the_likeliest_of_all_paths():
    rng = np.random.default_rng(0)
    scores = rng.normal(0, 3.5, (25, 5))
    scores[rng.random(scores.shape) < 0.15] = NAN
    scores[0], scores[1], scores[2] = NAN, 0, 7
    for row, found in zip(scores.tolist(), hmm_states(scores).tolist(), strict=True):
        best = max(likelihood(path, row) for path in itertools.product(range(3), repeat=5))
        assert likelihood(found, row) / best == pytest.approx(1)


@pytest.mark.parametrize(
    ("scores", "states"),
    [
        pytest.param([0, 1, 3.8, 0, 0, 0, 1, 0, 0, -3.8], "0000000000", id="mild blips"),
        pytest.param([0, 0, 0, 9, 0, 0, 0, 0, 0, 0], "0002000000", id="a spike"),
        pytest.param([0, 1, 0, -5, -6, 1, -5, -6, -5, -7], "0002222222", id="a dip"),
        pytest.param([0, 0, 0, 0, 2.5, 2.4, 2.7, 2.2, 2.6, 2.5], "0000111111", id="a mild run"),
        pytest.param([0, 0, NAN, NAN, 6, NAN, INF, 1e300, 0, 0], "0000222200", id="gaps"),
    ],
)
def test_hmm_gives_a_run_one_clean_start(scores, states):
    assert "".join(map(str, hmm_states(scores))) == states


def test_noise_stays_normal():
    assert hmm_states(np.random.default_rng(0).standard_normal((100, 200))).mean() < 0.002


def test_thresholds():
    assert threshold_states([0, 2, -2.1, 3, 3.1, -INF, NAN]).tolist() == [0, 0, 1, 1, 2, 2, 0]
    assert threshold_states([0.5, 1.5, 5], thresholds=(1, 4)).tolist() == [0, 1, 2]
    with pytest.raises(ValueError, match="warning <= anomalous"):
        threshold_states([0], thresholds=(3, 2))


@pytest.mark.parametrize("to_states", [hmm_states, threshold_states])
@pytest.mark.parametrize("shape", [(0, 5), (3, 0), (1, 1), (4,), (2, 3, 4)])
def test_the_shape_is_kept(to_states, shape):
    states = to_states(np.zeros(shape))
    assert (states.shape, states.dtype) == (shape, np.int8)
