from datetime import UTC, datetime
from urllib.parse import urlencode

import pytest

from rootward.model import Alert, Service
from rootward.prometheus._api import Rule
from rootward.prometheus._presets import load_presets
from rootward.prometheus._symptoms import subjects, symptom
from rootward.prometheus._topology import Topology


def alert(name="Alert", expression="", **labels):
    return Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": name, **labels},
        starts_at=datetime(2024, 1, 1, tzinfo=UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}),
    )


@pytest.mark.parametrize(
    ("name", "expression", "signal"),
    [
        ("HighP99Latency", "", "latency"),
        ("LatencyErrorBudgetBurn", "", "latency"),
        ("HTTP5xxRate", "", "errors"),
        ("high_error_rate", "", "errors"),
        ("CPUThrottlingHigh", "", "cpu"),
        ("KubeContainerOOMKilled", "", "memory"),
        ("TargetDown", "", "up"),
        ("MemberDownloads", "", None),
        ("Alert", 'up{job="memory-store"} == 0', "up"),
        ("Alert", 'rate(http_duration_seconds_count{code=~"5.."}[5m]) > 1', "errors"),
        ("Alert", "rate(http_duration_seconds_sum[5m]) > 1", "latency"),
        ("Alert", "queue_depth > 500", None),
    ],
)
def test_the_name_or_the_expression_tells_the_signal(name, expression, signal):
    assert symptom(alert(name, expression), ()).signal == signal


def test_the_signal_label_wins():
    assert symptom(alert("HighLatency", signal="queue_depth"), ()).signal == "queue_depth"


def test_the_lookback_is_that_of_the_rule_that_fired():
    rules = [
        Rule("Alert", "rate(x[6h]) > 1", 900, {"severity": "ticket"}),
        Rule("Alert", 'rate(x{a="[9d]"}[1h30m:1m]) > rate(x[5m])', 120, {"severity": "page"}),
    ]

    assert symptom(alert(severity="page"), rules).lookback == 5520
    assert symptom(alert(expression="rate(x[6h]) > 1"), rules).lookback == 22500


@pytest.mark.parametrize(
    ("labels", "named"),
    [
        ({"client": "web", "server": "cart"}, ["cart"]),
        ({"service": "kube-state-metrics", "deployment": "cart"}, ["cart"]),
        ({"namespace": "web", "unit": "cart"}, ["cart"]),
        ({"severity": "web"}, []),
    ],
)
def test_the_likeliest_label_names_the_service(labels, named):
    topology = Topology([Service("web"), Service("cart")], {})

    assert [each.name for each in subjects(alert(**labels), topology, load_presets([]))] == named
