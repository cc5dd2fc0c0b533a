import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.learning.clusters.clustering import cluster_kpis
from rootward.learning.clusters.model import KpiClusters
from rootward.model import InputError, Kpi, Service
from tests.support.kpis import HOUR, simulate_fleet

pytestmark = pytest.mark.filterwarnings("error")


def run(previous=None, **options):
    times, rows, names = simulate_fleet(5, **options)
    kpis = [Kpi(Service(f"s{i % 5}", "shop"), str(name)) for i, name in enumerate(names)]
    return cluster_kpis(dict(zip(kpis, rows, strict=True)), times, previous)


def tags_by_shape(clusters):
    pairs = {(kpi.signal, tag) for kpi, tag in clusters.tags.items()}
    assert len(pairs) == len(dict(pairs))
    return dict(pairs)


def test_tags_describe_their_shapes():
    tags = tags_by_shape(run())
    assert {tags.pop(name) for name in ("wave", "two_peaks", "batch")} == {
        f"daily-{number}" for number in (1, 2, 3)
    }
    assert tags == {"cron": "spiky-1", "growth": "rising-1", "sawtooth": "periodic-1"}


@pytest.mark.parametrize(("hours", "days", "step"), [(24, 2, 300), (37, 2, 60), (300, 7, 300)])
def test_tags_outlast_a_restart_and_another_window(hours, days, step):
    first = run(days=2)
    stored = KpiClusters.from_bytes(first.to_bytes())
    second = run(stored, start=hours * HOUR, days=days, step=step, seed=hours)
    # Two days of five KPIs may not show every shape. Those that they show must keep their tags.
    assert len(second.centroids) >= 5
    assert tags_by_shape(second).items() <= tags_by_shape(first).items()


def test_a_tag_is_never_reused_and_returns_with_its_shape():
    first = run(shapes=["wave"])
    second = run(first, shapes=["two_peaks"])
    outage = cluster_kpis({}, np.empty(0), second)
    third = run(KpiClusters.from_bytes(outage.to_bytes()), shapes=["two_peaks", "wave"], seed=1)
    assert list(second.centroids) == ["daily-2"]
    assert tags_by_shape(third) == {"wave": "daily-1", "two_peaks": "daily-2"}


@pytest.mark.parametrize("missing", [0, 1000], ids=["full", "young server"])
def test_a_minute_of_samples_is_enough(missing):
    random = np.random.default_rng(0)
    load = np.sin(np.arange(60) / 3)
    rows = {f"traffic{i}": (i + 1) * load + random.normal(0, 0.2, 60) for i in range(4)}
    rows |= {"noise": random.random(60), "flat": np.zeros(60)}
    rows |= {"sparse": np.where(np.arange(60) % 3, np.nan, load)}
    series = {
        Kpi(Service("web"), name): np.concatenate((np.full(missing, np.nan), row))
        for name, row in rows.items()
    }
    tags = cluster_kpis(series, np.arange(60.0 + missing), None).tags
    assert {kpi.signal: tag for kpi, tag in tags.items()} == {
        f"traffic{i}": "periodic-1" for i in range(4)
    }


@pytest.mark.parametrize("step", [60, 300])
def test_new_kpis_join_the_centroids_even_after_a_long_outage(step):
    times, rows, names = simulate_fleet(6, days=7, step=step, shapes=["wave", "two_peaks"])
    rows[::6, times < 4.3 * 24 * HOUR] = np.nan
    rows[1, times < 6.5 * 24 * HOUR] = np.nan
    series = {Kpi(Service(str(i)), str(name)): rows[i] for i, name in enumerate(names)}
    clusters = cluster_kpis(series, times)
    assert len(tags_by_shape(clusters)) == 2
    assert [kpi.service.name for kpi in series if kpi not in clusters.tags] == ["1"]

    rows[:, (times > 5 * HOUR) & (times < 4.2 * 24 * HOUR)] = np.nan
    assert len(cluster_kpis(series, times).tags) >= 6


def test_the_order_of_the_kpis_does_not_matter():
    times, rows, _ = simulate_fleet(5)
    series = {Kpi(Service(str(i)), "cpu"): row for i, row in enumerate(rows)}
    backwards = dict(reversed(series.items()))
    assert cluster_kpis(series, times).tags == cluster_kpis(backwards, times).tags


def test_the_first_stored_format_opens():
    stored = zlib.compress(
        b'{"version":1,"tags":[[[["cart","shop"],"latency",["web",""]],"daily-3"]],'
        b'"centroids":{"daily-3":{"values":[-1,1],"step":60}},"retired":{},"issued":{"daily":3},'
        b'"rhythms":[[[["web",""],"cpu",null],172800,8]],"learned_at":0}'
    )
    stored += zlib.compress(288 * b"\x00\x38" + 288 * b"\x00\x3c")  # 0.5, and then 1
    clusters = KpiClusters.from_bytes(KpiClusters.from_bytes(stored).to_bytes())
    [(kpi, tag)] = clusters.tags.items()
    assert (kpi.service.namespace, kpi.caller.name, tag) == ("shop", "web", "daily-3")
    assert clusters.centroids[tag].values.tolist() == [-1, 1]
    friday_and_saturday = HOUR * np.array([36.0, 60.0])
    assert clusters.seasonalities[Kpi(Service("web"), "cpu")].at(friday_and_saturday).tolist() == [
        8,
        4,
    ]


def test_a_newer_format_is_refused():
    with pytest.raises(InputError, match="newer Rootward"):
        KpiClusters.from_bytes(zlib.compress(b'{"version":2}'))


@given(st.binary(max_size=30), st.integers(0, 30))
def test_damaged_bytes_are_an_input_error(junk, cut):
    for data in (junk, zlib.compress(junk), KpiClusters().to_bytes()[: -1 - cut]):
        with pytest.raises(InputError, match="damaged"):
            KpiClusters.from_bytes(data)
