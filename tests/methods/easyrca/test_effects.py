import networkx as nx
import numpy as np
import pytest
from scipy.signal import lfilter

from benchmarks.easyrca import blamed_on_rates, easyvista, score
from rootward.methods.easyrca import find_root_causes
from rootward.methods.easyrca.effects import (
    Table,
    bartlett_redundancy,
    regress,
    regress_carefully,
    split,
)

GRAPH = nx.DiGraph(["xy"])
ONSETS = {"x": 0, "y": 1}


def regime(samples, effect, *, swing=1.0, noise=0.1):
    rng = np.random.default_rng(samples)
    x = swing * rng.standard_normal(samples)
    return {"x": x, "y": effect * np.roll(x, 1) + noise * rng.standard_normal(samples)}


NORMAL = regime(600, 0.8)


def outcome(anomalous, normal=NORMAL):
    found = find_root_causes(GRAPH, ONSETS, normal, anomalous)
    if "y" in found.causes:
        return found.causes["y"].kind
    return "untested" if "y" in found.untested else "cleared"


def with_ones(*columns):
    return Table.of(np.column_stack([np.ones(len(columns[0])), *columns]))


def test_regression_equals_the_normal_equations():
    table = np.random.default_rng(0).standard_normal((30, 4))
    design = np.column_stack([table[:, 1:], np.ones(30)])
    slopes, (squares,), *_ = np.linalg.lstsq(design, table[:, 0])
    variances = squares / 26 * np.linalg.inv(design.T @ design).diagonal()
    [fit] = regress(with_ones(table, np.full(30, 0.1), 2 * table[:, 3]))
    np.testing.assert_allclose(fit.slopes[:2], slopes[:2])
    np.testing.assert_allclose(fit.variances, [*variances[:2], np.inf, np.inf, np.inf])


@pytest.mark.parametrize("gap", [1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 0])
@pytest.mark.filterwarnings("error")
def test_tables_fitted_together_equal_those_fitted_carefully(gap):
    x, z, noise = np.random.default_rng(0).standard_normal((3, 50))
    y = x + z + noise
    tables = [
        with_ones(y),
        with_ones(1e9 * y, 1e-9 * x, z),
        with_ones(x + gap * noise, x),
        with_ones(y, x, x + gap * z),
        with_ones(y, x, 1 + gap * z),
        with_ones(y, x, gap * z),
    ]
    for table, fit in zip(tables, regress(*tables), strict=True):
        for found, expected in zip(fit, regress_carefully(table.values[:, 1:]), strict=True):
            np.testing.assert_allclose(found, expected, rtol=1e-6)


@pytest.mark.parametrize("rows", [20, 21, 29])
def test_chunks_are_cut_as_numpy_cuts_them(rows):
    values = np.arange(2.0 * rows).reshape(rows, 2)
    for table, expected in zip(split(values, 10), np.array_split(values, 10), strict=True):
        np.testing.assert_array_equal(table.values, expected)


@pytest.mark.parametrize(
    ("anomalous", "expected"),
    [
        (regime(100, 0.8, swing=5), "cleared"),
        (regime(12, 0.8, swing=5), "cleared"),
        (regime(100, 0.8, swing=20, noise=3), "cleared"),
        (regime(5000, 0.82, swing=5), "cleared"),
        (regime(100, 0.4, swing=5), "parametric"),
        (regime(12, 2.0, swing=5), "parametric"),
        (regime(100, 0.0, swing=5), "structural"),
        (regime(100, 0.0, swing=5, noise=0), "structural"),
        (regime(100, 0.8, noise=50), "untested"),
        (regime(100, 0.8, swing=0), "untested"),
        (regime(8, 0.0), "structural"),
        (regime(6, 0.0), "untested"),
        (regime(0, 0.0), "untested"),
        ({"y": np.ones(100)}, "untested"),
        ({"x": np.full(100, np.nan), "y": np.ones(100)}, "untested"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_outcomes(anomalous, expected):
    assert outcome(anomalous) == expected


@pytest.mark.parametrize("normal", [regime(600, 0), regime(600, 0, swing=0, noise=0), regime(9, 1)])
@pytest.mark.filterwarnings("error")
def test_an_unknown_mechanism_cannot_change(normal):
    assert outcome(regime(100, 2.0), normal) == "untested"


def test_an_effect_that_always_drifts_must_leave_its_range():
    normal = regime(600, np.repeat([0.5, 1.1] * 5, 60))
    assert outcome(regime(100, 1.2), normal) in ("cleared", "untested")
    assert outcome(regime(100, 4.0), normal) == "parametric"


def remembering(samples, memory, effect, noise):
    data = regime(samples, effect, noise=noise)
    return {"x": data["x"], "y": lfilter([1], [1, -memory], data["y"])}


@pytest.mark.parametrize(
    ("anomalous", "expected"),
    [
        (remembering(100, 0.0, 0.0, noise=3), "structural"),
        (remembering(100, 0.8, 0.0, noise=3), "untested"),
        (remembering(100, 0.8, 0.2, noise=3), "untested"),
        (remembering(100, 0.0, 0.2, noise=0.1), "cleared"),
    ],
)
def test_lost_memory_counts_only_when_no_effect_remains(anomalous, expected):
    assert outcome(anomalous, remembering(600, 0.8, 0.2, noise=0.1)) == expected


def test_structural_interventions_are_found_in_100_samples():
    f1, right_kind = score("structural", 100, graphs=60, seed=1)
    assert f1 > 0.9
    assert right_kind > 0.9


@pytest.mark.parametrize("size", [5, 6, 12])
def test_few_overlapping_rates_raise_few_false_alarms(size):
    assert blamed_on_rates(4, size, pairs=300, seed=1) <= 0.02  # alpha, and the sampling error


def test_five_samples_can_show_a_clear_cut():
    anomalous = {"x": [0, 9, -7, 4, 12], "y": [0.1, -0.1, 0.0, 0.1, 0.05]}
    assert find_root_causes(GRAPH, ONSETS, NORMAL, anomalous, max_lag=1).causes["y"].parent == "x"


def test_redundancy_follows_bartletts_formula():
    noise = np.random.default_rng(0).standard_normal(20_000)
    assert bartlett_redundancy(noise, 100) == 1
    # Means of two have an autocorrelation of 1/2 at lag 1, and none beyond.
    assert bartlett_redundancy(noise[1:] + noise[:-1], 100) == pytest.approx(1.5, abs=0.03)


def test_gaps_and_units_change_nothing():
    anomalous = regime(100, 0.4, swing=5)
    anomalous["x"][[10, 40]] = np.nan, np.inf
    plain = find_root_causes(GRAPH, ONSETS, NORMAL, anomalous).causes["y"]
    assert plain.parent == "x"
    assert (plain.effect_before, plain.effect_after) == pytest.approx((0.8, 0.4), abs=0.02)
    data = ({"x": r["x"] * 1e9 + 1e10, "y": r["y"] / 1e3} for r in (NORMAL, anomalous))
    scaled = find_root_causes(GRAPH, ONSETS, *data).causes["y"]
    assert scaled.effect_after * 1e12 == pytest.approx(plain.effect_after)
    assert np.log(scaled.p_value) == pytest.approx(np.log(plain.p_value))


def test_a_high_level_changes_nothing():
    data = NORMAL, regime(9, 0.0)  # so few samples that only the joint tests run
    plain = find_root_causes(GRAPH, ONSETS, *data).causes["y"]
    data = ({vertex: values + 1e9 for vertex, values in r.items()} for r in data)
    raised = find_root_causes(GRAPH, ONSETS, *data).causes["y"]
    assert raised.p_value == pytest.approx(plain.p_value, rel=1e-3, abs=0)


def test_without_lags():
    data = ({"x": np.roll(r["x"], 1), "y": r["y"]} for r in (NORMAL, regime(100, 0.4)))
    assert find_root_causes(GRAPH, ONSETS, *data, max_lag=0).causes["y"].kind == "parametric"


def test_the_real_incident(reference_data):
    causes = find_root_causes(*easyvista(reference_data)).causes
    assert causes.keys() >= {"PMDB", "ESB"}
    assert len(causes) <= 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_lag": -1}, "max_lag"),
        ({"alpha": 0}, "alpha"),
        ({"normal": NORMAL}, "both"),
        ({"normal": NORMAL, "anomalous": {"x": [1], "y": [1, 2]}}, "one length"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        find_root_causes(GRAPH, ONSETS, **arguments)
