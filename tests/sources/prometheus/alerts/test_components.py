from types import SimpleNamespace

import pytest

from rootward.model import Service
from rootward.sources.prometheus.alerts.components import ComponentResolver
from rootward.sources.prometheus.alerts.rule_index import RuleIndex
from rootward.sources.prometheus.discovery.pod_index import PodIndex
from rootward.sources.prometheus.discovery.topology import ServiceMap
from tests.sources.prometheus.alerts.support import alert

CART, STAGED, WEB = Service("cart", "shop"), Service("cart", "staging"), Service("web", "shop")
REVIEWS = [Service("reviews-v1", "shop"), Service("reviews-v2", "shop")]
STATE = Service("kube-state-metrics", "ops")
KSM = {"job": STATE.name, "service": STATE.name, "pod": "kube-state-metrics-0", "namespace": "ops"}
JOBS = Service("sidekiq-exporter", "ops")
EXPORTER = {"job": JOBS.name, "pod": "sidekiq-exporter-0", "namespace": "ops", "node": "n1"}


def component(expression, labels):
    owned = {"namespace": "shop", "pod": "odd", "owner": "web-1a", "owner_kind": "ReplicaSet"}
    mounted = {"namespace": "shop", "pod": "odd", "claim": "scratch"}
    catalog = SimpleNamespace(
        topology=ServiceMap(
            {CART, STAGED, WEB, *REVIEWS}, {STATE, JOBS, Service("cart-metrics")}, {}
        ),
        pod_index=PodIndex([owned, mounted, {"host": "10.0.0.1", "node": "n1"}]),
        entities={},
        records_by_key={},
        services_by_node={"n1": ()},
    )
    catalog.node = catalog.pod_index.node
    return ComponentResolver(catalog).resolve(RuleIndex().match(alert(expression, **labels)))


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
        ("", {"alertname": "web", "namespace": "web", "ingress": "web"}, []),
        ("", {"persistentvolumeclaim": "scratch", "namespace": "shop", "node": "n1"}, [WEB]),
        ("", {"persistentvolumeclaim": "data-cart-0", "namespace": "shop"}, [CART]),
        ("", KSM | {"horizontalpodautoscaler": "web-hpa", "exported_namespace": "shop"}, [WEB]),
        ("jobs_waiting > 5", EXPORTER | {"application": "web"}, [WEB]),
        ("jobs_waiting > 5", EXPORTER | {"queue": "web"}, [WEB]),
        ("jobs_waiting > 5", EXPORTER, []),
        ("jobs_waiting > 5", {"job": "web-exporter", "node": "n1"}, [WEB]),
        ("up == 0", EXPORTER, [JOBS]),
        (
            "kube_deployment_x > 1",
            {"job": "web", "deployment": "cart", "namespace": "shop"},
            [CART],
        ),
        ('sum(x{app="web"}) > 1', {"service": "cart"}, [WEB]),
        ("sum(x) > 1", {"service": "web"}, [WEB]),
    ],
)
def test_the_likeliest_label_names_the_service(expression, labels, known):
    assert list(component(expression, labels).known) == known


@pytest.mark.parametrize(
    "labels", [KSM | {"node": "n1"}, {"job": "kubelet", "instance": "10.0.0.1:10250"}]
)
def test_an_alert_on_a_node(labels):
    assert component("", labels).node == "n1"


def test_the_node_of_an_exporter_is_not_what_it_reports_on():
    found = component("jobs_waiting > 5", EXPORTER)

    assert (found.service, found.node) == (Service("sidekiq", "ops"), None)


def test_an_alert_that_names_nothing_has_no_subject():
    assert component("sum(x) > 1", {"namespace": "shop"}).service is None
