from rootward.prometheus.alerts import RuleIndex
from tests.prometheus.alerts.support import alert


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
