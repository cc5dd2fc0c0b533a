"""An incident that uses every field of a snapshot: a rollout of `cart` makes `web` slow."""

from dataclasses import fields, replace
from datetime import UTC, datetime

import numpy as np

from rootward.model import (
    Alert,
    Change,
    Component,
    ComponentKind,
    Edge,
    Gap,
    GapKind,
    Kpi,
    Service,
    Slice,
    Snapshot,
    Symptom,
)
from rootward.model.signals import with_units
from tests.support.case_folder import FIRED_AT, START

WEB, CART, OTHER_CART = Service("web", "shop"), Service("cart", "shop"), Service("cart", "staging")
NODE = Service("node-1")
ALERT = Alert(
    fingerprint="5ef77f1f8a3ecaa4",
    status="firing",
    labels={"alertname": "HighLatency", "namespace": "shop", "job": "web"},
    annotations={"summary": "web is slow", "runbook_url": "https://wiki.example.com/slow"},
    starts_at=datetime.fromtimestamp(FIRED_AT, UTC),
    generator_url="http://prometheus.example.com/graph?g0.expr=latency",
)


def full_snapshot(web=WEB, cart=CART, bystander=OTHER_CART, signal="latency", text="v2"):
    random, fault = np.random.default_rng(0), np.arange(60) >= 54

    def noisy(level):
        return (level + random.normal(0, 0.002, 60)).round(5)

    slow = Kpi(cart, "latency")
    snapshot = Snapshot(
        times=START + 60.0 * np.arange(60),
        series={
            Kpi(web, "latency"): noisy(0.08 + 0.5 * fault),
            slow: noisy(0.05 + 0.5 * fault),
            Kpi(cart, "latency", web): noisy(0.05 + 0.5 * fault),
            Kpi(bystander, signal): np.where(np.arange(60) == 7, np.nan, noisy(0.05)),
        },
        symptoms=(Symptom(float(FIRED_AT), web, "latency", 300.0, query="latency"),),
        gaps=(Gap(GapKind.OTHER, f"No memory metrics for {cart.name}."),),
        signals=with_units({}, {"latency": "seconds"}),
        kpi_clusters={slow: "daily-1"},
        queries=(f'sum by (service) (latency{{version="{text}"}})',),
        series_queries={slow: f'latency{{service="{cart.name}"}}'},
        slice_queries={Slice(slow, "version", text): "avg by (version) (latency)"},
        slices={
            Slice(slow, "version", "v1"): noisy(0.05),
            Slice(slow, "version", text): noisy(0.05 + fault),
        },
        components={NODE: Component(ComponentKind.NODE)},
        edges=(Edge(cart, NODE, "runs_on", pod="cart-0"),),
        changes=(Change(cart, "rollout", START + 52 * 60.0, text),),
        usual={slow: np.full(60, 0.05)},
    )
    return replace(
        snapshot.with_calls("istio", ((web, cart), (web, bystander))),
        series={**snapshot.series, Kpi(NODE, "cpu"): noisy(0.3)},
        shocks={slow: noisy(3.0 * (np.arange(60) == 54))},
    )


def assert_same(actual, expected):
    for field in fields(Snapshot):
        one, other = getattr(actual, field.name), getattr(expected, field.name)
        np.testing.assert_equal(one, other, err_msg=field.name)
    assert list(actual.series) == list(expected.series)
