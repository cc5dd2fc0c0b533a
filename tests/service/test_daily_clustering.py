import time
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from rootward.learning.clusters.model import KpiClusters
from rootward.model import Gap, GapKind, Kpi, Service, Snapshot
from rootward.service.daily import ClusteringJob, StoredClusters, find_scopes, last_week
from rootward.service.store.records import packed_model, save_model
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled
from tests.support.imports import modules_loaded_by

pytestmark = pytest.mark.usefixtures("prompt_daily_jobs")

KPI = Kpi(Service("s0"), "traffic")
SNAPSHOT = Snapshot(np.array([7 * 86_400.0]), {KPI: np.array([5.0])})


def a_week():
    times = 600.0 * np.arange(1008)
    noise = np.random.default_rng(0)
    day = np.sin(2 * np.pi * times / 86_400)
    series = {
        Kpi(Service(f"s{n}"), "traffic"): (n + 1) * (5 + day + noise.normal(0, 0.05, len(times)))
        for n in range(10)
    }
    return Snapshot(times, series)


class PicklableHistory(dict):
    """A history that the job's process can unpickle without this module."""

    def __reduce__(self):
        return eval, ("lambda now, scope: history", dict(self))


def save(database, packed, now):
    with database.writing() as connection:
        save_model(connection, "kpi_clusters", packed, now)


def test_the_job_retries_without_data_and_keeps_its_clusters_through_failures(bench):
    starting = PicklableHistory(
        history=Snapshot(gaps=(Gap(GapKind.FAILED, "Prometheus is starting."),))
    )
    clusterer = ClusteringJob(bench.database, bench.enqueue, bench.metrics, starting)
    stored = StoredClusters(bench.database)
    save(bench.database, b"damaged", now=0)
    clusterer.run()
    assert stored.apply(SNAPSHOT) is SNAPSHOT

    bench.handlers |= replace(clusterer, history=PicklableHistory(history=a_week())).handlers()
    bench.run(until=60)
    fitted = stored.apply(SNAPSHOT)
    assert fitted.kpi_clusters == {KPI: "daily-1"}
    assert fitted.usual[KPI] == pytest.approx([5], rel=0.02)

    replace(clusterer, history=PicklableHistory()).run()  # Reading this history crashes.
    assert StoredClusters(bench.database).apply(SNAPSHOT).kpi_clusters == {KPI: "daily-1"}
    assert 'rootward_clusterings_total{outcome="failed"} 1.0' in bench.http.get("/metrics").text


@pytest.mark.parametrize("database_url", [None])
def test_a_week_in_a_real_prometheus_gives_each_scope_tags_and_usual_values(bench, tmp_path):
    def traffic(times):
        return 10 + 5 * np.sin(2 * np.pi * times / 86_400)

    now = time.time()
    history = History.ending(now, seconds=7 * 86_400, every=300)
    for size, name in enumerate(["cart", "search", "payments"], start=1):
        for env, factor in [("prod", 10), ("test", 1)]:
            call = {"client": "web", "server": name, "env": env}
            rates = factor * size * traffic(history.times)
            history.counter("traces_service_graph_request_total", call, rates)
    with bench.database.writing() as connection:
        save_model(connection, 'kpi_clusters{"env": "gone"}', b"old", now - 15 * 86_400)
    with backfilled(tmp_path / "prometheus", history) as server:
        settings = PrometheusSettings(url=server.url, timeout="5m")
        read, scopes = partial(last_week, settings), partial(find_scopes, settings)
        ClusteringJob(bench.database, bench.enqueue, bench.metrics, read, scopes=scopes).run()

    kpi, times = Kpi(Service("search"), "traffic"), now + 60.0 * np.arange(240)
    stored, snapshot = StoredClusters(bench.database), Snapshot(times, {kpi: np.full(240, np.nan)})
    for scope, size in [({"env": "prod"}, 20), ({"env": "test"}, 2), ({}, 22)]:
        fitted = stored.apply(replace(snapshot, scope=scope))
        assert fitted.kpi_clusters == {kpi: "daily-1"}
        assert fitted.usual[kpi] == pytest.approx(size * traffic(times), rel=0.05)
    assert not stored.apply(replace(snapshot, scope={"env": "new"})).usual
    with bench.database.reading() as connection:
        assert packed_model(connection, 'kpi_clusters{"env": "gone"}') is None


def test_clusters_are_decoded_once_for_each_fit(bench):
    stored = StoredClusters(bench.database)
    assert stored.apply(SNAPSHOT) is SNAPSHOT
    for tag, fitted_at, seen in [("a-1", 1, "a-1"), ("a-2", 1, "a-1"), ("a-3", 2, "a-3")]:
        save(bench.database, KpiClusters({KPI: tag}).to_bytes(), fitted_at)
        assert stored.apply(SNAPSHOT).kpi_clusters == {KPI: seen}


def test_applying_clusters_loads_none_of_what_learns_them():
    loaded = modules_loaded_by(
        "import rootward.learning.clusters.model, rootward.model",
        "rootward.learning.clusters.model.KpiClusters().apply(rootward.model.Snapshot())",
    )
    assert not loaded & {"scipy", "matplotlib"}
