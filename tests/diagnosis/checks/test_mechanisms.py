"""What broke, in stores, queues, disks, probes and processes, without a call graph."""

from dataclasses import replace

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.model import Change, Component, ComponentKind, Edge, OtherAlert, Service, Slice
from rootward.sources.prometheus.presets.loading import load_presets
from tests.support.scene import ALERT, LENGTH, ONSET, Scene, causes, evidence, kpi

AFTER = np.arange(LENGTH) >= ONSET
KINDS = {"db": "database", "broker": "queue", "partner": "external", "/var/spool on db-2": "disk"}


def stack(alert="web/latency"):
    """The shop, with an idle database beside it."""
    scene = Scene(calls=[], alert=alert)
    return with_steps(scene, db={"up": (1, 1), "connections": (10, 10), "active_sessions": (1, 1)})


def with_steps(scene, **components):
    """Each signal as its levels before and after the onset."""
    for name, signals in components.items():
        for signal, (before, after) in signals.items():
            scene.series[kpi(f"{name}/{signal}")] = np.where(AFTER, float(after), float(before))
    return scene


def report_of(scene, **fields):
    preset = load_presets([])[0]
    names = {key.signal for key in scene.series}
    components = {Service(name): Component(ComponentKind(kind)) for name, kind in KINDS.items()}
    snapshot = scene.snapshot(
        signals={name: preset.signal(name) for name in names if preset.signal(name)},
        components=components,
        limits={kpi("db/connections"): 100},
    )
    return diagnose(replace(snapshot, **fields))


def first(report):
    suspect = report.suspects[0]
    return report.verdict, suspect.service, suspect.component, suspect.mechanism


def test_a_lock_is_named_with_the_age_of_the_oldest_transaction():
    scene = with_steps(stack(), db={"exclusive_locks": (0, 1), "active_sessions": (1, 15)})
    scene.series[kpi("db/transaction_age")] = np.maximum(scene.times - scene.times[ONSET], 0)
    report = report_of(scene.slow(2, "web", "cart", "checkout"))
    assert first(report) == ("cause", "db", "database", "lock")
    assert report.summary == "db is blocked by a lock since 14:02 UTC; web probably waits on it."
    assert "has been open for 7 min" in evidence(report)
    assert report.suspects[0].advice


def test_a_lock_that_nothing_waits_for_is_no_cause():
    scene = with_steps(stack(), db={"exclusive_locks": (0, 1)}).slow(2, "web")
    assert "db" not in causes(report_of(scene))


def test_connections_count_only_near_their_limit():
    def failing_with(connections):
        scene = with_steps(stack("web/errors"), db={"connections": (10, connections)})
        return report_of(scene.raise_by(0.5, "web/errors", "cart/errors"))

    assert failing_with(100).summary.startswith("db has run out of connections (100 of 100) since")
    assert "db" not in causes(failing_with(40))


def test_a_level_beyond_its_limit_is_not_called_a_part_of_it():
    scene = with_steps(stack("web/errors"), db={"connections": (10, 102)})
    report = report_of(scene.raise_by(0.5, "web/errors", "cart/errors"))
    assert "db has run out of connections (102, over its limit of 100) since" in report.summary
    assert "rose from 10 to 102, over its limit of 100, at" in evidence(report)


@pytest.mark.parametrize("signal", ["pool_in_use", "pool_waiting"])
def test_a_clients_pool_has_advice_of_its_own(signal):
    scene = with_steps(Scene(), cart={signal: (1, 20)}).slow(2, "web", "cart")
    report = report_of(scene, limits={kpi("cart/pool_in_use"): 20})
    assert first(report) == ("cause", "cart", "service", "connections")
    assert "its queries became slower" in report.suspects[0].advice


def test_apps_that_fail_together_point_at_the_store_that_is_down():
    scene = with_steps(stack("web/errors"), db={"up": (1, 0)})
    report = report_of(scene.raise_by(0.8, "web/errors", "cart/errors", "payments/errors"))
    assert (causes(report), first(report)[3]) == (["db"], "down")


def test_a_silent_exporter_is_an_outage_only_if_something_fails_with_it():
    scene = stack("db/up").kill("db")
    scene.series[kpi("db/up")][ONSET:] = np.nan
    alone = report_of(scene)
    assert alone.verdict == "unclear"
    assert "only its exporter may have stopped" in evidence(alone)
    assert first(report_of(scene.slow(2, "web", "cart"))) == ("cause", "db", "database", "down")


def test_a_slow_consumer_is_told_from_a_flood():
    def backed_up(produced, consumed):
        signals = {"backlog": (0, 400), "traffic": (5, produced), "consumed": (5, consumed)}
        scene = with_steps(stack("broker/backlog"), broker=signals)
        queue = Slice(kpi("broker/backlog"), "queue", "emails")
        return report_of(scene, slices={queue: scene.series[queue.kpi]})

    slow, flood = backed_up(5, 1), backed_up(60, 6)
    assert first(slow) == ("cause", "broker", "queue", "backlog")
    assert slow.suspects[0].slice == {"queue": "emails"}
    assert "The consumers of emails slowed; its producers did not speed up." in evidence(slow)
    assert first(flood) == ("cause", "broker", "queue", "surge")


def test_a_disk_is_named_when_it_fills_however_slowly():
    disk, scene = Service("/var/spool on db-2"), stack("web/errors").raise_by(0.5, "web/errors")
    scene.series[kpi(f"{disk.name}/disk_full")] = np.where(AFTER, 1, np.linspace(0.9, 0.94, LENGTH))
    place = {"node": "db-2", "mountpoint": "/var/spool"}
    report = report_of(
        scene,
        components={disk: Component(ComponentKind.DISK, place=place)},
        edges=(Edge(Service("web"), disk, "runs_on", "possible"),),
    )
    assert report.summary.startswith("/var/spool on db-2 is full (100%) since 14:02 UTC")
    assert (report.suspects[0].kind, report.suspects[0].slice) == ("node", place)


@pytest.mark.parametrize(
    ("seconds_left", "mechanism"), [(-5, "certificate"), (864_000, "down"), (-864_000, "down")]
)
def test_a_failed_probe_is_put_down_to_its_certificate_only_if_that_ran_out(
    seconds_left, mechanism
):
    scene = stack("web/errors").raise_by(0.5, "web/errors")
    end = scene.times[ONSET] + seconds_left
    with_steps(scene, partner={"reachable": (1, 0), "certificate_expiry": (end, np.nan)})
    assert first(report_of(scene)) == ("cause", "partner", "external", mechanism)


def test_a_crash_loop_is_not_called_a_shortage_of_cpu():
    scene = stack("web/errors").raise_by(0.5, "web/errors").add("cart/cpu", 0.005)
    scene.series[kpi("cart/up")] = np.where(AFTER & (np.arange(LENGTH) % 3 > 0), 0.0, 1.0)
    restarts = tuple(Change(Service("cart"), "restart", at) for at in scene.times[ONSET + 1 :: 3])
    report = report_of(scene.raise_by(0.04, "cart/cpu"), changes=restarts)
    assert report.summary.startswith("cart is crash-looping")
    assert "cart restarted 3 times in the last 6 min." in evidence(report)


def test_a_little_cpu_is_no_shortage_however_much_it_grew():
    scene = Scene().slow(0.5, "payments", "checkout", "web").add("payments/cpu", 0.004)
    summary = scene.raise_by(0.04, "payments/cpu").report().summary
    assert summary.startswith("payments uses far more CPU than usual")


def test_a_percentile_at_its_last_bucket_is_a_lower_bound():
    scene = Scene(alert="web/latency_p95").add("web/latency_p95", 0.3)
    scene.series[kpi("web/latency_p95")][ONSET:] = 10
    assert "to at least 10 s" in evidence(scene.report(units={"latency_p95": "seconds"}))


@pytest.mark.parametrize(("sample", "is_named"), [(ONSET, True), (0, False), (ALERT + 2, False)])
def test_only_an_alert_that_came_just_before_names_a_component_without_metrics(sample, is_named):
    scene = stack("web/errors").raise_by(0.5, "web/errors")
    other = OtherAlert(Service("kafka"), "KafkaDown", scene.times[sample], "up")
    named = [each.service for each in report_of(scene, other_alerts=(other,)).suspects]
    assert (named[0] == "kafka", "kafka" in named) == (is_named, is_named)


@pytest.mark.parametrize(("sessions", "cause"), [(1, "cart"), (20, "db")])
def test_a_pool_is_the_cause_only_while_its_database_is_quick(sessions, cause):
    scene = with_steps(
        stack(), cart={"pool_in_use": (1, 20)}, db={"active_sessions": (1, sessions)}
    )
    report = report_of(scene.slow(2, "web", "cart"), limits={kpi("cart/pool_in_use"): 20})
    assert causes(report) == [cause]


@pytest.mark.parametrize(
    ("cores", "harm", "is_blamed"),
    [(3, "latency", False), (7, "errors", False), (7, "latency", True)],
)
def test_a_node_with_cpu_to_spare_slows_nobody_and_a_busy_one_fails_nobody(cores, harm, is_blamed):
    node, scene = Service("node-1"), Scene(alert=f"web/{harm}").raise_by(0.5, f"web/{harm}")
    report = with_steps(scene, **{node.name: {"cpu": (1, cores)}}).report(
        components={node: Component(ComponentKind.NODE)},
        edges=(Edge(Service("web"), node, "runs_on"),),
        limits={kpi("node-1/cpu"): 8},
    )
    assert (report.suspects[0].kind == "node") == is_blamed
