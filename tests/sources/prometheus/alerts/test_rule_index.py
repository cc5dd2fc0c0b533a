import pytest

from rootward.sources.prometheus.alerts.rule_index import RuleIndex, StateIndex
from rootward.sources.prometheus.presets.loading import load_presets
from tests.sources.prometheus.alerts.support import alert


def test_the_lookback_is_that_of_the_rule_that_fired():
    rules = [
        {"query": "rate(x[6h]) > 1", "duration": 900, "labels": {"severity": "ticket"}},
        {"query": "rate(x[5m]) > 1", "duration": 120, "labels": {"severity": "page"}},
    ]
    rule_index = RuleIndex([{"rules": [rule | {"name": "Alert"} for rule in rules]}])

    assert rule_index.match(alert(severity="page")).lookback == 420
    assert rule_index.match(alert("rate(x[6h]) > 1")).lookback == 22500


def test_only_the_labels_that_a_rule_adds_are_left_out():
    labels = {"severity": "page", "instance": "{{ $labels.instance }}"}
    rule_index = RuleIndex([{"rules": [{"name": "Alert", "query": "up == 0", "labels": labels}]}])
    matched = rule_index.match(alert(severity="page", instance="a:80"))

    assert matched.labels == {"alertname": "Alert", "instance": "a:80"}


@pytest.mark.parametrize(
    ("expression", "labels", "state"),
    [
        (
            "kube_pod_container_status_waiting_reason > 0",
            {"reason": "ErrImagePull"},
            "image_missing",
        ),
        ("kube_pod_container_status_waiting_reason > 0", {}, "waiting"),
        ("kube_pod_status_phase > 0", {"phase": "Pending"}, "readiness"),
        ('sum(kube_pod_status_phase{phase="Running"}) > 100', {}, None),
        ("kube_deployment_status_replicas_available > 50", {}, None),
        ("absent(kube_deployment_status_replicas_available)", {}, None),
        ("1 - kubelet_volume_stats_available_bytes / size > 0.9", {}, "volume_pressure"),
        ("queue_depth > 5 and on (pod) kube_pod_status_ready == 0", {}, None),
    ],
)
def test_a_state_needs_its_metric_labels_and_direction(expression, labels, state):
    matched = RuleIndex().match(alert(expression, **labels))

    found = StateIndex(load_presets(())).find(matched)

    assert (found and found.name) == state
