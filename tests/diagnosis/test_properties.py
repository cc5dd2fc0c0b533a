"""What must not change the answer, and what must not break it."""

import json
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.simulator import SCENARIOS, simulate
from rootward.diagnosis import diagnose
from rootward.diagnosis.graph import alignment as _alignment
from rootward.methods.sac_dtw import cluster
from rootward.model import Gap, GapKind, Kpi, Service, Snapshot, Symptom
from tests.support.scene import ONSET, Scene, causes, kpi

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

incidents = st.builds(
    lambda scenario, size, seed: simulate(scenario, services=size, seed=seed).snapshot,
    st.sampled_from([each for each in SCENARIOS if each not in ("none", "distraction_only")]),
    st.integers(5, 12),
    st.integers(0, 10_000),
)


def first(snapshot):
    return [(suspect.service, suspect.kind) for suspect in diagnose(snapshot).suspects[:1]]


def renamed(snapshot, rename):
    def service(old):
        return old and Service(rename(old.name))

    return replace(
        snapshot,
        series={Kpi(service(k[0]), k[1], service(k[2])): v for k, v in snapshot.series.items()},
        symptoms=tuple(replace(each, service=service(each.service)) for each in snapshot.symptoms),
    ).with_calls("file", [(service(a), service(b)) for a, b in snapshot.calls])


@given(incidents, st.randoms(use_true_random=True))
def test_names_do_not_matter(snapshot, random):
    old = sorted({key.service.name for key in snapshot.series})
    new = dict(zip(old, random.sample(old, len(old)), strict=True))
    expected = [(new[name], kind) for name, kind in first(snapshot)]
    assert first(renamed(snapshot, new.get)) == expected


@given(incidents, st.randoms(use_true_random=True))
def test_the_order_of_columns_and_calls_does_not_matter(snapshot, random):
    series = dict(random.sample(list(snapshot.series.items()), len(snapshot.series)))
    calls = tuple(random.sample(snapshot.calls, len(snapshot.calls)))
    shuffled = diagnose(replace(snapshot, series=series).with_calls("file", calls))
    assert shuffled.suspects == diagnose(snapshot).suspects


@given(incidents, st.data())
def test_units_do_not_matter(snapshot, data):
    signal = data.draw(st.sampled_from(sorted({key.signal for key in snapshot.series})))
    factor = 100 if signal == "errors" else data.draw(st.sampled_from([1e-6, 1e-3, 60, 1e3, 1e9]))
    series = {k: v * factor if k.signal == signal else v for k, v in snapshot.series.items()}
    assert first(replace(snapshot, series=series)) == first(snapshot)


@given(incidents, st.integers(-(10**9), 10**9))
def test_the_date_does_not_matter(snapshot, shift):
    symptoms = tuple(replace(each, fired_at=each.fired_at + shift) for each in snapshot.symptoms)
    shifted = replace(snapshot, times=snapshot.times + shift, symptoms=symptoms)
    assert first(shifted) == first(snapshot)


@given(incidents, st.integers(1, 20))
def test_unrelated_services_do_not_matter(snapshot, count):
    rng, signals = np.random.default_rng(count), {key.signal for key in snapshot.series}
    others = [Service(f"other-{number}") for number in range(count)]
    added = {
        Kpi(other, signal): rng.lognormal(0, 0.1, len(snapshot.times)) * (signal != "errors")
        for other in others
        for signal in sorted(signals)
    }
    calls = (*snapshot.calls, *((others[0], other) for other in others[1:]))
    grown = replace(snapshot, series={**snapshot.series, **added}).with_calls("file", calls)
    assert first(grown) == first(snapshot) or not first(snapshot)


DAMAGE = {
    "missing": lambda values: np.full_like(values, np.nan),
    "constant": lambda values: np.full_like(values, 3),
    "zero": np.zeros_like,
    "gaps": lambda values: np.where(np.arange(len(values)) % 3, values, np.nan),
    "infinities": lambda values: np.where(np.arange(len(values)) % 9, values, np.inf),
    "counter resets": lambda values: np.where(np.arange(len(values)) % 25, values, -1e6),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_bystanders_damaged_series_do_not_change_the_answer(damage):
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    for key in [key for key in scene.series if key.service.name == "cart"]:
        scene.series[key] = DAMAGE[damage](scene.series[key])
    assert causes(scene.report()) == ["payments"]


@pytest.mark.parametrize("damage", ["gaps", "infinities", "counter resets"])
def test_holes_in_every_series_do_not_change_the_answer(damage):
    scene = Scene().slow(0.5, "payments", "checkout", "web")
    scene.series = {key: DAMAGE[damage](values) for key, values in scene.series.items()}
    assert causes(scene.report()) == ["payments"]


def test_a_series_without_a_past_is_a_named_gap():
    scene = Scene()
    scene.series[kpi("cart/cpu")][:ONSET] = np.nan
    assert scene.report().gaps == (
        "Too few samples in the history to know what is normal for the CPU of cart.",
    )


@pytest.mark.parametrize(("history", "verdict"), [(1, "no_data"), (6, "cause")])
def test_a_short_history_gives_an_answer_or_says_why_not(history, verdict):
    scene, keep = Scene().slow(0.5, "payments", "checkout", "web"), slice(ONSET - history, None)
    fired = Symptom(scene.times[ONSET + 1], Service("web"), "latency")
    series = {key: values[keep] for key, values in scene.series.items()}
    report = scene.report(times=scene.times[keep], series=series, symptoms=(fired,))
    assert report.verdict == verdict
    assert ("Too few samples" in report.summary) == (verdict == "no_data")


def test_a_snapshot_without_series_passes_on_the_reason():
    report = diagnose(Snapshot(gaps=(Gap(GapKind.FAILED, "Prometheus refused the connection."),)))
    assert report.verdict == "no_data"
    assert report.summary == "No diagnosis. Prometheus refused the connection."


services = st.sampled_from([Service(name) for name in "abcd"])
signals = st.sampled_from(["latency", "latency_p99", "errors", "traffic", "cpu", "up", "depth"])
levels = st.sampled_from([0, 1e-300, 0.01, 1, 50, -3, 1e99, 1e308, np.nan, np.inf]) | st.floats()


@st.composite
def any_snapshots(draw):
    length = draw(st.integers(0, 40))
    series = {}
    for key in draw(st.lists(st.builds(Kpi, services, signals, st.none() | services), max_size=14)):
        series[key] = np.full(length, draw(levels), float)
        for _ in range(draw(st.integers(0, 2))):
            series[key][length - draw(st.integers(0, length)) :] = draw(levels)
    symptom = st.builds(
        Symptom, st.floats(-100, 3000), st.none() | services, st.none() | signals, falls=...
    )
    calls = draw(st.lists(st.tuples(services, services), max_size=6))
    return Snapshot(60.0 * np.arange(length), series, tuple(draw(st.lists(symptom)))).with_calls(
        "file", calls
    )


@given(any_snapshots())
def test_any_numbers_give_a_report_that_is_valid_json_without_nan(snapshot):
    report = diagnose(snapshot)
    json.dumps(report.model_dump(), allow_nan=False, default=str)
    assert " nan" not in report.model_dump_json()
    assert report.verdict != "no_data" or report.gaps


def test_very_many_shapes_are_clustered_by_a_sample(monkeypatch):
    samples = np.arange(96)
    brief = [(samples >= a) & (samples < a + n) for a in range(2, 12) for n in (2, 3, 4)]
    lasting = [(samples >= a) & (samples < b) for a in range(30, 40) for b in range(90, 97)]
    shapes = np.unique(2 * np.array(brief + lasting, dtype=np.int8), axis=0)
    sizes = []

    def counting(alignment, **options):
        sizes.append(len(alignment.distance))
        return cluster(alignment, **options)

    monkeypatch.setattr(_alignment, "cluster", counting)
    monkeypatch.setattr("rootward.diagnosis.thresholds.MOST_PAIRED", 10)
    labels = _alignment._clusters(shapes, alerted=1, max_shift=10)

    assert sizes == [11]
    np.testing.assert_equal(labels == labels[1], shapes.sum(axis=1) > 20)


@given(incidents, st.integers(1, 7))
def test_how_many_series_are_followed_at_a_time_does_not_matter(snapshot, rows):
    with patch("rootward.diagnosis.thresholds.ROWS_AT_A_TIME", rows):
        report = diagnose(snapshot)
    assert report == diagnose(snapshot)
