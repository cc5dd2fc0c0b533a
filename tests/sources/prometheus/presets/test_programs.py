"""Presets against the real programs, from their own metrics to the diagnosis.

A program is scraped three times. What it counted between two scrapes is taken for one second's
work, and repeated through the healthy history or through the fault.
"""

from contextlib import closing
from datetime import UTC, datetime

import numpy as np
import pytest
from prometheus_client.parser import text_string_to_metric_families

from lab.errors import UnavailableError
from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.sources.prometheus.presets.test_built_in import by_owner, edges, latest
from tests.support import programs
from tests.support.history import History, backfilled
from tests.support.scrapes import scrape

END = 1_700_000_040
FAULT = END - 300


def samples(url):
    return {
        (each.name, tuple(each.labels.items()), family.type == "gauge"): each.value
        for family in text_string_to_metric_families(programs.get(url))
        for each in family.samples
        if not each.name.endswith(("_bucket", "_created")) and "quantile" not in each.labels
    }


def diagnosed(folder, program, job, alerted="web"):
    """The diagnosis of an alert. `web` began to fail when the program did."""
    try:
        with closing(program(folder)) as moments:
            start, well, broken = map(samples, moments)
    except UnavailableError as error:
        pytest.skip(str(error))
    history, target = History.ending(END, seconds=3600, every=60), {"job": job, "instance": "a:1"}
    history.gauge("up", target, 1)
    for key in well | broken:
        metric, labels, is_gauge = key[0], dict(key[1]) | target, key[2]
        a, b, c = start.get(key, 0), well.get(key, np.nan), broken.get(key, np.nan)
        # These depend on how busy this machine is, so they are held steady.
        if "cpu" in metric or "_gc_" in metric or "memory" in metric:
            history.gauge(metric, labels, b)
        elif "fsync" in metric or metric.startswith("redis_commands"):
            history.counter(metric, labels, b)
        elif is_gauge:
            history.gauge(metric, labels, history.switch(FAULT, b, c))
        else:
            history.counter(metric, labels, history.switch(FAULT, b - a, c - np.nan_to_num(b)))
    for code, rates in (("200", (10, 5)), ("500", (0, 5))):
        labels = {"job": "web", "code": code}
        history.counter("http_requests_total", labels, history.switch(FAULT, *rates))
    return alerted_on(alerted, "HighErrors", history, folder)


def alerted_on(job, name, history, folder):
    labels, fired = {"alertname": name, "job": job}, datetime.fromtimestamp(END, UTC)
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)
    with backfilled(folder / "prometheus", history) as server:
        return investigate(
            Collector(PrometheusSettings(url=server.url, timeout="5m")), [alert], END
        )


def blamed(report):
    first = report.suspects[0]
    return first.service, first.component, first.mechanism


def test_pgbouncer(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.pgbouncer, "pgbouncer-exporter")

    assert blamed(report) == ("pgbouncer", "database", "connections")
    assert "SHOW POOLS" in report.suspects[0].advice
    found = latest(snapshot)["pgbouncer"]
    assert found["waiting_clients"] == 3
    assert found["traffic"] > 0
    assert 0 < found["latency"] < 10
    assert by_owner(snapshot.limits)["pgbouncer"] == {"connections": 100}
    assert [edge.partition(":")[0] for edge in edges(snapshot)] == ["pgbouncer > localhost"]


def test_etcd(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.etcd, "etcd")

    assert blamed(report) == ("etcd", "database", "disk_full")
    found = latest(snapshot)["etcd"]
    assert (found["has_leader"], found["elections"]) == (1, 0)
    assert found["sync_time"] > 0
    assert "gc_time" in found


def test_caddy(tmp_path):
    snapshot, _ = diagnosed(tmp_path, programs.caddy, "edge", alerted="edge")

    found = latest(snapshot)["edge"]
    assert (found["traffic"], found["errors"]) == pytest.approx((10, 0.3))
    assert 0 < found["latency"] < 10
    assert [latest(snapshot)[edge] for edge in edges(snapshot)] == [{"healthy_replicas": 1}]


def test_apache(tmp_path):
    snapshot, _ = diagnosed(tmp_path, programs.apache, "apache-exporter", alerted="apache")

    found = latest(snapshot)["apache"]
    assert found.keys() == {"up", "traffic", "latency", "busy_workers"}
    assert found["busy_workers"] == by_owner(snapshot.limits)["apache"]["busy_workers"] == 4


def test_process_exporter(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.process_group, "process-exporter")

    assert blamed(report) == ("mailer", "service", "down")
    assert "mailer has no running process" in report.summary
    assert latest(snapshot)["mailer"].keys() == {"alive", "cpu", "memory", "open_files"}


def test_file_descriptors(tmp_path):
    _, report = diagnosed(tmp_path, programs.leaking_files, "web")

    assert blamed(report) == ("web", "service", "open_files")
    assert "web has run out of file descriptors" in report.summary


def test_nodes_event_loop(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.node, "web")

    assert blamed(report) == ("web", "service", "event_loop")
    assert latest(snapshot)["web"]["event_loop_lag"] > 1.9


def test_a_celery_queue_in_redis(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.celery_list, "redis", alerted="redis")

    assert latest(snapshot)["redis"]["key_length"] == 200
    assert blamed(report) == ("redis", "cache", "backlog")
    assert report.suspects[0].slice == {"queue": "celery"}
    assert report.verdict == "unclear"  # Redis is well, and its workers are not seen.


def test_flower(tmp_path):
    snapshot, _ = diagnosed(tmp_path, programs.flower, "flower")

    found = latest(snapshot)["mailer"]
    assert 0 < found.pop("latency") < 10
    assert found == pytest.approx({"alive": 1, "traffic": 10, "errors": 0.5})


def test_django(tmp_path):
    snapshot, report = diagnosed(tmp_path, programs.django, "web")

    assert blamed(report) == ("postgresql", "database", "errors")
    assert "no exporter for it, and postgres_exporter" in report.suspects[0].advice
    assert latest(snapshot)["web > postgresql"]["errors"] == 1
    assert latest(snapshot)["web > memcached"] == pytest.approx(
        {"traffic": 5, "errors": 0, "cache_misses": 0.2}
    )


def test_clients_that_wait_in_pgbouncer_for_a_lock_do_not_make_it_the_cause(tmp_path):
    history, pooler = History.ending(END, seconds=3600, every=60), {"job": "pgbouncer"}
    scrape(history, "postgres-0.19", "postgres", "db:9187", then="postgres-0.19-locked", at=FAULT)
    history.gauge("pgbouncer_up", pooler, 1)
    history.gauge("pgbouncer_databases_pool_size", pooler | {"host": "db", "port": "5432"}, 20)
    history.gauge(
        "pgbouncer_pools_client_waiting_connections", pooler, history.switch(FAULT, 0, 13)
    )
    history.counter("pgbouncer_stats_totals_queries_pooled_total", pooler, 10)
    waited = history.switch(FAULT, 0.05, 10)
    history.counter("pgbouncer_stats_totals_queries_duration_seconds_total", pooler, waited)
    history.durations("http_request_duration_seconds", {"job": "web"}, 10, 0.02 + waited / 5)

    snapshot, report = alerted_on("web", "HighLatency", history, tmp_path)

    assert "pgbouncer > postgres" in edges(snapshot)
    assert blamed(report) == ("postgres", "database", "lock")
