"""What labels, changes and the fleet's models add to a diagnosis."""

from dataclasses import replace

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.diagnosis.analysis import analyse, conclude
from rootward.model import (
    Change,
    Component,
    ComponentKind,
    Edge,
    Gap,
    GapKind,
    Kpi,
    Service,
    Slice,
)
from rootward.model.signals import with_units
from tests.support.scene import LATENCIES, LENGTH, ONSET, UNITS, Scene, causes, evidence, kpi


@pytest.fixture
def scene():
    return Scene().slow(0.5, "payments", "checkout", "web")


def versions(scene, **rises):
    after = np.arange(LENGTH) >= ONSET
    return {
        Slice(kpi("payments/latency"), "version", name): scene.noisy(0.06) + rise * after
        for name, rise in rises.items()
    }


def test_the_version_that_carries_the_anomaly_is_named_though_it_has_no_past(scene):
    slices = versions(scene, v1=0, v2=1)
    slices[Slice(kpi("payments/latency"), "version", "v2")][:ONSET] = np.nan
    report = scene.report(slices=slices)
    assert report.suspects[0].slice == {"version": "v2"}
    assert report.summary.startswith("payments v2 is slow")


def test_no_version_is_named_when_all_suffer(scene):
    assert scene.report(slices=versions(scene, v1=0.4, v2=0.6)).suspects[0].slice == {}


NODE_CPU = Kpi(Service("b"), "cpu")
NODES = {Service("b"): Component(ComponentKind.NODE)}


def placed(**nodes):
    return tuple(
        Edge(Service(name), Service(nodes.get(name, "node-a")), "runs_on", pod=f"{name}-0")
        for name in LATENCIES
    )


def test_suspects_that_share_a_node_make_the_node_the_cause():
    scene = Scene().slow(0.4, "payments", "checkout").slow(0.3, "cart").slow(0.7, "web")
    first = scene.report(edges=placed(payments="node-b", cart="node-b")).suspects[0]
    assert (first.kind, first.slice) == ("node", {"node": "node-b"})
    # Where everything runs on one node, sharing it says nothing.
    assert scene.report(edges=placed()).suspects[0].kind == "service"


def test_a_node_is_blamed_for_its_own_anomaly_unless_a_tenant_uses_it_up(scene):
    busy = scene.noisy(0.2) + 0.7 * (np.arange(LENGTH) >= ONSET)
    fields = {"edges": placed(payments="b"), "components": NODES}
    scene.series[NODE_CPU] = busy
    assert scene.report(**fields).summary.startswith("Node b is short of CPU")
    assert scene.raise_by(1.5, "payments/cpu").report(**fields).suspects[0].kind == "service"


@pytest.mark.parametrize("units", [UNITS, {**UNITS, "errors": "per_second"}])
def test_a_closer_look_gives_what_a_new_diagnosis_would(scene, units):
    busy = scene.noisy(0.2) + 0.7 * (np.arange(LENGTH) >= ONSET)
    scene.raise_by(0.002, "cart/errors", "web/errors")
    first = scene.snapshot(edges=placed(payments="b"))
    context = analyse(first)
    for details in (
        {"slices": versions(scene, v1=0, v2=1)},
        {"series": {**first.series, NODE_CPU: busy}, "components": NODES},
        {"gaps": (Gap(GapKind.FAILED, "Could not read the nodes."),)},
    ):
        closer = replace(first, signals=with_units({}, units), **details)
        again = conclude(analyse(closer, context.detection))
        assert again == diagnose(closer) != conclude(context)


@pytest.mark.parametrize(("minutes_before", "is_cited"), [(3, True), (60, False), (-6, False)])
def test_only_a_change_just_before_the_onset_is_evidence(scene, minutes_before, is_cited):
    change = Change(Service("payments"), "rollout", scene.times[ONSET] - 60 * minutes_before, "v2")
    cited = scene.report(changes=(change,)).suspects[0].change
    assert cited == ("payments was rolled out (v2) 3 min before the onset." if is_cited else None)


def test_leaving_its_cluster_speaks_against_a_service_and_moving_with_it_does_not():
    tags = {kpi(f"{name}/cpu"): "daily-3" for name in LATENCIES}
    scene = Scene().slow(0.5, "payments", "checkout", "web").raise_by(1.5, "payments/cpu")
    alone = scene.report(kpi_clusters=tags)
    assert alone.suspects[0].kpi_cluster == "daily-3"
    words = "left its cluster daily-3: 4 other KPIs share its daily shape; only this one moved."
    assert words in evidence(alone)

    scene.raise_by(1.5, "web/cpu", "cart/cpu", "checkout/cpu", "email/cpu")
    together = scene.report(kpi_clusters=tags)
    assert "points at something shared" in evidence(together)
    assert together.suspects[0].confidence < scene.report().suspects[0].confidence


def test_what_happens_every_day_is_no_anomaly_and_what_exceeds_it_is(scene):
    rise = 0.5 * (np.arange(LENGTH) >= ONSET)
    usual = {kpi(f"{name}/latency"): LATENCIES[name] + rise for name in LATENCIES}
    assert scene.report(usual=usual).verdict == "normal"
    assert causes(scene.slow(2, "cart", "web").report(usual=usual)) == ["cart"]


def test_a_usual_fall_that_fails_to_come_is_no_anomaly():
    fall = 1 - 0.8 * (np.arange(LENGTH) >= ONSET)
    usual = {kpi(f"{name}/latency"): LATENCIES[name] * fall for name in LATENCIES}
    assert Scene().report(usual=usual).verdict == "normal"
