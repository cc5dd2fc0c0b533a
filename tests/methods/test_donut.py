import sys
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

from rootward.methods import donut, rocka
from rootward.methods.donut import layer_sizes, modified_elbo

SMALL = donut.Training(window=24, hidden=32, latent=3, steps=400, batch=64)


def wave(seed, *, samples=2000, period=48, scale=1.0):
    random = np.random.default_rng(seed)
    phases = 2 * np.pi * (np.arange(samples) + 5 * seed) / period
    return scale * (10 + np.sin(phases) + random.normal(0, 0.05, samples))


def untrained(window=6):
    random = np.random.default_rng(0)
    return donut.Model(
        {
            name: random.normal(0, 0.3, (inputs + 1, outputs)).astype(np.float32)
            for name, (inputs, outputs) in layer_sizes(window, 8, 2).items()
        }
    )


def naive_normal(model, network, values):
    def layer(name, inputs):
        return np.append(inputs, 1) @ model.weights[f"{network}.{name}"]

    hidden = layer("second", layer("first", values).clip(0)).clip(0)
    return norm(layer("mean", hidden), np.log1p(np.exp(layer("deviation", hidden))) + 1e-4)


@pytest.fixture(scope="module")
def torch():
    return pytest.importorskip("torch")


@pytest.fixture(scope="module")
def model(torch):
    return donut.train(wave(0), SMALL)


def test_the_score_is_minus_the_reconstruction_probability():
    model, window = untrained(), np.random.default_rng(1).normal(size=6)
    codes = naive_normal(model, "encoder", window).rvs((600, 2), random_state=0)
    expected = -np.mean([naive_normal(model, "decoder", z).logpdf(window)[-1] for z in codes])
    assert model.surprise(window, draws=2000)[-1] == pytest.approx(expected, rel=0.03)


def test_scores_repeat_and_look_only_back():
    model, values = untrained(), np.random.default_rng(1).normal(size=1500)
    values[[40, 41]] = np.nan, np.inf
    scores = model.surprise(values)
    assert_array_equal(scores, model.surprise(values))
    assert np.flatnonzero(np.isnan(scores)).tolist() == [40, 41]
    assert_allclose(model.surprise(values[1000:1200])[5:], scores[1005:1200], rtol=1e-4)


def test_weights_are_plain_arrays(tmp_path):
    np.savez(tmp_path / "donut.npz", **untrained().weights)
    with np.load(tmp_path / "donut.npz", allow_pickle=False) as stored:
        again = donut.Model(dict(stored))
    assert_array_equal(again.surprise(np.arange(9)), untrained().surprise(np.arange(9)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("level", [0, 0.1, 5e9])
def test_a_constant_is_normal_until_it_moves(level):
    detector = donut.calibrate(untrained(), np.full(200, level))
    assert detector.anomalies([level] * 20 + [1e30])[6:].tolist() == [False] * 14 + [True]
    assert len(detector.scores([])) == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: donut.train(np.ones(100)), "has 100 samples"),
        (lambda: donut.train(np.ones((2, 500))), "one series"),
        (lambda: donut.Training(steps=0), "at least 1"),
        (lambda: donut.Training(injected=1), "injected is 1"),
        (lambda: donut.Model({}), "not the weights"),
        (
            lambda: donut.Model({**untrained().weights, "decoder.mean": np.ones(3)}),
            "not the weights",
        ),
        (lambda: donut.calibrate(untrained(), [np.nan] * 50), "no samples"),
        (lambda: donut.calibrate(untrained(), [1, 2]), "longer than"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_without_torch_training_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(ImportError, match=r"pip install .*\[learn\]"):
        donut.train(wave(0))


@pytest.mark.learn
def test_the_modified_elbo_equals_its_definition(torch):
    model, seen = untrained(), np.array([1, 0, 1, 1, 0, 1])
    window, noise = np.arange(6) / 5 * seen, np.array([0.3, -1.0])
    posterior = naive_normal(model, "encoder", window)
    code = posterior.mean() + posterior.std() * noise
    expected = (
        seen @ naive_normal(model, "decoder", code).logpdf(window)
        + seen.mean() * norm.logpdf(code).sum()
        - posterior.logpdf(code).sum()
    )
    weights = {name: torch.tensor(matrix) for name, matrix in model.weights.items()}
    inputs = (torch.tensor(row[None], dtype=torch.float32) for row in (window, seen, noise))
    assert modified_elbo(weights, *inputs).item() == pytest.approx(expected, rel=1e-4)


@pytest.mark.learn
def test_a_peers_model_finds_a_value_that_is_normal_at_another_time(model):
    detector = donut.calibrate(model, wave(1, scale=1e6))
    values = wave(2, samples=600, scale=1e6)
    peak = 300 + values[300:348].argmax()
    values[peak] = 1e7
    found = detector.anomalies(values)
    assert found[peak]
    assert found[24:peak].mean() < 0.02


@pytest.mark.learn
def test_imputation_keeps_a_gap_from_looking_anomalous(model):
    detector, values = donut.calibrate(model, wave(0)), wave(3, samples=960)
    gaps = np.isin(np.arange(960) % 48, range(40, 47))
    after = np.roll(gaps, 7)[48:] & ~gaps[48:]
    imputed, zeroed = (
        detector.scores(np.where(gaps, filler, values))[48:][after].mean()
        for filler in (np.nan, detector.mean)
    )
    assert imputed < detector.threshold
    assert imputed < zeroed - 1


@pytest.mark.learn
def test_members_share_their_centroids_model_and_training_repeats(torch):
    rows = [wave(0), wave(1, scale=50), wave(2), wave(3, period=17)]
    rows[2][100:110] = np.nan
    brief = replace(SMALL, steps=5)
    clustering = rocka.cluster(rows, window=3)
    first, second, third, loner = donut.train_per_cluster(rows, clustering, brief)
    assert first.model is second.model is third.model is not loner.model
    assert len({first.threshold, second.threshold, third.threshold}) == 3
    again = donut.train(rows[clustering.centroid_rows[0]], brief)
    for name, matrix in again.weights.items():
        assert_array_equal(matrix, first.model.weights[name])
