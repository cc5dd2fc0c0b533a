from datetime import UTC, datetime
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest

from rootward.model import Alert, Service
from rootward.prometheus.incident._complaints import Rulebook
from rootward.prometheus.incident._subjects import Subjects
from rootward.prometheus.survey._inventory import Inventory
from rootward.prometheus.survey._topology import Topology

CART, STAGED, WEB = Service("cart", "shop"), Service("cart", "staging"), Service("web", "shop")
REVIEWS = [Service("reviews-v1", "shop"), Service("reviews-v2", "shop")]
STATE = Service("kube-state-metrics", "ops")
KSM = {"job": STATE.name, "service": STATE.name, "pod": "kube-state-metrics-0", "namespace": "ops"}


def alert(expression="", **labels):
    return Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": "Alert", **labels},
        starts_at=datetime(2024, 1, 1, tzinfo=UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}),
    )


def subject(expression, labels):
    owned = {"namespace": "shop", "pod": "odd", "owner": "web-1a", "owner_kind": "ReplicaSet"}
    atlas = SimpleNamespace(
        topology=Topology({CART, STAGED, WEB, *REVIEWS}, {STATE, Service("cart-metrics")}, {}),
        inventory=Inventory([owned, {"host": "10.0.0.1", "node": "n1"}]),
        members={},
        replicas={},
        tenants={"n1": ()},
    )
    return Subjects(atlas).of(Rulebook().complaint(alert(expression, **labels)))


@pytest.mark.parametrize(
    ("expression", "labels", "known"),
    [
        ("", {"pod": "cart-5d8f7c9b6d-x2x7q", "namespace": "staging"}, [STAGED]),
        ("", {"pod": "cart-5d8f7c9b6d-x2x7q", "namespace": "test"}, []),
        ("", {"pod": "odd", "namespace": "shop"}, [WEB]),
        ("", {"service": "cart-metrics", "pod": "cart-0", "namespace": "shop"}, [CART]),
        ("", KSM | {"exported_namespace": "shop", "deployment": "cart"}, [CART]),
        ("", KSM | {"exported_namespace": "shop", "resourcequota": "compute"}, []),
        ("up == 0", KSM, [STATE]),
        ("", {"job": "collector", "exported_job": "staging/cart"}, [STAGED]),
        ("", {"destination_service": "cart.shop.svc.cluster.local"}, [CART]),
        ("", {"service": "reviews"}, REVIEWS),
        ('sum(rate(x{job="web"}[5m])) > 1', {}, [WEB]),
        ("", {"severity": "web"}, []),
    ],
)
def test_the_likeliest_label_names_the_service(expression, labels, known):
    assert list(subject(expression, labels).known) == known


@pytest.mark.parametrize(
    "labels", [KSM | {"node": "n1"}, {"job": "kubelet", "instance": "10.0.0.1:10250"}]
)
def test_an_alert_on_a_node(labels):
    assert subject("", labels).node == "n1"


def test_the_lookback_is_that_of_the_rule_that_fired():
    rules = [
        {"query": "rate(x[6h]) > 1", "duration": 900, "labels": {"severity": "ticket"}},
        {"query": "rate(x[5m]) > 1", "duration": 120, "labels": {"severity": "page"}},
    ]
    rulebook = Rulebook([{"rules": [rule | {"name": "Alert"} for rule in rules]}])

    assert rulebook.complaint(alert(severity="page")).lookback == 420
    assert rulebook.complaint(alert("rate(x[6h]) > 1")).lookback == 22500


def test_the_alerts_namespace_settles_which_namesake_a_trace_means():
    traced = Service("cart")

    assert Topology({traced}, {CART, STAGED}, {}, {"staging"}).resolve(traced) == STAGED
    assert Topology({traced}, {CART, STAGED}, {}).resolve(traced) == traced
    assert Topology({Service("cart", "team")}, {CART}, {}).services == {CART}


def test_only_the_labels_that_a_rule_adds_are_left_out():
    labels = {"severity": "page", "instance": "{{ $labels.instance }}"}
    rulebook = Rulebook([{"rules": [{"name": "Alert", "query": "up == 0", "labels": labels}]}])
    complaint = rulebook.complaint(alert(severity="page", instance="a:80"))

    assert complaint.labels == {"alertname": "Alert", "instance": "a:80"}
