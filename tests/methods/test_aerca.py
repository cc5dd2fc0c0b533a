import numpy as np
import pytest

from benchmarks.aerca import accuracy, linear
from rootward.methods.aerca import Model, fit_aerca, fit_var
from rootward.methods.aerca.fit import PENALTIES, ridge
from tests.support.imports import modules_loaded_by


def chain(steps, effect=lambda x: 0.8 * x, seed=0):
    """Series 0 drives series 1, and series 2 is on its own."""
    rows = np.random.default_rng(seed).normal(size=(3, steps))
    rows[1, 1:] = effect(rows[0, :-1]) + 0.3 * rows[1, 1:]
    return rows


@pytest.fixture(params=["var", pytest.param("aerca", marks=pytest.mark.learn)])
def fit(request):
    if request.param == "var":
        return fit_var
    pytest.importorskip("torch").set_num_threads(1)
    return lambda *args, **kwargs: fit_aerca(*args, **kwargs, max_updates=100)


@pytest.fixture(scope="module")
def torch():
    torch = pytest.importorskip("torch")
    torch.set_num_threads(1)
    return torch


def test_finds_the_graph_and_the_cause_in_the_papers_linear_system(fit):
    rng = np.random.default_rng(7)
    system = linear(rng)
    model = fit(system.normal(rng))
    assert (model.graph() == system.graph).all()
    assert min(accuracy(model, *system.anomalous(1, rng))) >= 0.95


def test_a_shock_passes_its_threshold_and_its_echo_does_not(fit):
    model, rows = fit(chain(3000)), chain(3000, seed=1)
    assert (np.abs(model.shocks(rows)) > 1).mean() < 0.004
    rows[0, 100] += 12
    rows[1, 101] += 0.8 * 12
    shocks = model.shocks(rows)
    assert shocks[0, 100] > 2
    assert np.abs(shocks[:, 101]).max() < 1


def test_units_change_no_score(fit):
    rows, units = chain(400), np.array([[1e-6], [1], [1e9]])
    scaled = (rows + 3) * units
    np.testing.assert_allclose(fit(scaled).scores(scaled), fit(rows).scores(rows), atol=0.01)


@pytest.mark.filterwarnings("error")
def test_gaps_and_constant_or_empty_series_spoil_nothing_else(fit):
    rows = np.vstack([chain(1000), np.full(1000, 0.1), np.zeros(1000), np.full(1000, np.nan)])
    rows[:, 300:400], rows[0, ::17], rows[2, 5] = np.nan, np.nan, np.inf
    model = fit(rows)
    assert np.argwhere(model.graph()[:3]).tolist() == [[1, 0]]
    shocks = model.shocks(rows)
    exists = np.isfinite(rows)
    assert (np.isfinite(shocks[:, 1:]) == (exists[:, 1:] & exists[:, :-1])).all()
    assert np.nanmax(np.abs(shocks[3:5])) < 1
    rows[3, -1] = 0.2
    assert model.shocks(rows)[3, -1] > 1


def test_a_model_survives_as_plain_arrays(fit):
    rows = chain(300)
    model = fit(rows, lags=2)
    arrays = model.to_arrays()
    np.testing.assert_array_equal(Model.from_arrays(arrays).shocks(rows), model.shocks(rows))
    for name, array in arrays.items():
        with pytest.raises(ValueError, match="no model"):
            Model.from_arrays(arrays | {name: np.ones((7,) * array.ndim)})


def test_many_short_series_are_not_overfitted():
    train, test = np.random.default_rng(0).normal(size=(2, 40, 70))
    scores = fit_var(train, lags=2).scores(test)
    assert 0.9 < np.nanstd(scores) < 1.15


def test_the_ridge_equals_the_obvious_one_with_each_sample_left_out():
    rng = np.random.default_rng(0)
    inputs = rng.normal(size=(30, 4))
    target = inputs @ [1, 0, -1, 0] + rng.normal(size=30)
    inputs, target = inputs - inputs.mean(axis=0), target - target.mean()
    weights, errors = ridge(inputs, target[:, None])
    design = np.column_stack([inputs, np.ones(30)])

    def solve(rows, penalty):
        x = design[rows]
        return np.linalg.solve(
            x.T @ x + 30 * penalty * np.diag([1, 1, 1, 1, 0]), x.T @ target[rows]
        )

    steps = np.arange(30)
    (penalty,) = [p for p in PENALTIES if np.allclose(solve(steps, p)[:4], weights[:, 0])]
    left_out = [target[t] - design[t] @ solve(steps != t, penalty) for t in steps]
    np.testing.assert_allclose(errors[:, 0], left_out)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit_var(chain(8)), "steps"),
        (lambda: fit_var(np.full((2, 99), np.nan)), "steps"),
        (lambda: fit_var(np.zeros(99)), "rows"),
        (lambda: fit_var(chain(99), lags=0), "lags"),
        (lambda: fit_var(chain(99)).scores(np.zeros((2, 9))), "knows 3 series"),
    ],
)
def test_says_what_is_wrong_with_its_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_only_training_loads_torch():
    loaded = modules_loaded_by(
        "import numpy, rootward.learning.callgraph.fit, rootward.methods.aerca as aerca",
        "aerca.fit_var(numpy.eye(20)).shocks(numpy.eye(20))",
    )
    assert not loaded & {"torch", "scipy", "numba"}


@pytest.mark.learn
def test_aerca_finds_an_effect_that_no_line_shows_and_repeats_itself(torch):
    rows = chain(3000, effect=np.abs)
    assert not fit_var(rows).graph()[1, 0]
    first, second = (fit_aerca(rows, max_updates=200) for _ in range(2))
    assert first.graph()[1, 0]
    assert np.nanstd(first.exogenous(chain(3000, np.abs, seed=1))[1]) < 0.35
    np.testing.assert_array_equal(first.scores(rows), second.scores(rows))


@pytest.mark.learn
def test_numpy_gives_the_exogenous_variables_that_torch_does(torch):
    from rootward.methods.aerca.model import Samples
    from rootward.methods.aerca.training import Autoencoder, tensor

    rows = chain(600)
    model, generator = fit_var(rows, lags=3), torch.Generator().manual_seed(0)
    network = Autoencoder(model.encoder, generator)
    samples = Samples.of(rows, model.centre, model.scale, 3)
    with torch.no_grad():
        for parameter in network.parameters:
            parameter += 0.1 * torch.randn(parameter.shape, generator=generator)
        expected = network.encode(tensor(samples.values)[None])[0][0].numpy()
    found = samples.values - network.export().predict(samples.past)
    np.testing.assert_allclose(found[3:], expected, atol=1e-4)


@pytest.mark.learn
def test_the_decoder_can_rebuild_what_the_encoder_took_apart(torch):
    from rootward.methods.aerca.training import Autoencoder, tensor

    # Series 0 has no cause, so its exogenous variable alone accounts for series 1.
    rows = chain(2000)
    model = fit_var(rows)
    runs = tensor(((rows.T - model.centre) / model.scale)[None])
    network = Autoencoder(model.encoder, torch.Generator())
    with torch.no_grad():
        fitting = network.losses(runs, torch.ones_like(runs))[1]
        network._from_exogenous.linear.neg_()  # The same penalties, and a wrong sign.
        assert network.losses(runs, torch.ones_like(runs))[1] > 10 * fitting
