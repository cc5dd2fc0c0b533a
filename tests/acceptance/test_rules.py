"""The series derived from rules, against a real Prometheus."""

import json

import pytest
import requests
import yaml
from click.testing import CliRunner
from hypothesis import given, settings

from rootward.cli import main
from rootward.sources.prometheus.rules.analysis import analyse_rule
from tests.support.expressions import expressions
from tests.support.history import History, backfilled

END = 1_700_000_000
HEALTHY = END - 1200
ODD_NAMES = ['a"} or up{b="', "c\\d.*", "e|f", "g\nh", "$1", "支払い 🛒", "(j[k"]
LABELS = {"namespace": "shop", "pod": ODD_NAMES[0], "job": "a", "instance": "b:80", "node": "c"}
FOREIGN = {"alertname": "A", "severity": "page", "region": "eu"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    history = History.ending(END, seconds=1800, every=30)
    broken = history.switch(END - 600, 0, 1)
    for pod, bad in {"cart-1": broken, "web-1": 0 * broken}.items():
        labels = {"pod": pod, "job": pod[:-2]}
        history.counter("calls_total", labels | {"code": "200"}, 10 - 5 * bad)
        history.counter("calls_total", labels | {"code": "500"}, 5 * bad)
        history.gauge("up", labels, 1 - bad)
        history.gauge("pod_info", {"pod": pod, "node": f"under-{pod}"}, 1)
    history.gauge("beat", {"job": "cart"}, history.switch(END - 600, 1, float("nan")))
    for number, name in enumerate(ODD_NAMES):
        history.gauge("odd", {"name": name}, number)
    with backfilled(tmp_path_factory.mktemp("prometheus"), history) as running:
        yield running


def ask(server, query, at=END):
    form = {"query": query, "time": at}
    answer = requests.post(f"{server.url}/api/v1/query", data=form, timeout=60).json()
    assert answer["status"] == "success", (query, answer)
    assert answer["data"]["resultType"] == "vector", query
    return answer["data"]["result"]


def values(server, query, at=END):
    return [float(series["value"][1]) for series in ask(server, query, at)]


def test_published_rules_yield_symptoms_that_prometheus_accepts(server, reference_data):
    files = sorted((reference_data / "rules").glob("*.yaml"))
    written = [
        rule
        for file in files
        for document in yaml.safe_load_all(file.read_text())
        for group in document.get("spec", document)["groups"]
        for rule in group["rules"]
        if "alert" in rule
    ]

    result = CliRunner().invoke(main, ["doctor", "--json", "--rules", *map(str, files)])

    checked = json.loads(result.stdout)["rules"]
    assert [rule["alert"] for rule in checked] == [rule["alert"] for rule in written]
    assert sum(bool(rule["symptoms"]) for rule in checked) >= 0.98 * len(written)
    for symptom in (symptom for rule in checked for symptom in rule["symptoms"]):
        ask(server, symptom)
    for series in (series for rule in written for series in analyse_rule(rule["expr"]).series):
        ask(server, series.narrowed(LABELS | FOREIGN))
        for selector in series.inputs(LABELS | FOREIGN):
            ask(server, f"last_over_time({selector}[5m])")
    for test in filter(None, (analyse_rule(rule["expr"]).test for rule in written)):
        ask(server, test.narrowed(LABELS | FOREIGN))


@settings(max_examples=200)
@given(expressions)
def test_prometheus_accepts_the_series_of_any_rule(server, expression):
    for series in analyse_rule(expression).series:
        ask(server, series.narrowed(LABELS), at=END + 86400)


@pytest.mark.parametrize(
    ("rule", "before", "after"),
    [
        ("up == 0", 1, 0),
        ("absent(beat)", 1, 0),
        ("beat offset 15m unless beat", 1, 0),
        ("count by (job) (up == 0) / count by (job) (up) > 0.1", 1, 0),
        ("pod_info unless on (pod) up == 1", 1, 0),
        ("(up == 0) * on (pod) group_left (node) pod_info", 1, 0),
        ('count by (job) (rate(calls_total{code="500"}[2m]) > 1) > 0', 0, 1),
        ('topk(1, rate(calls_total{code="500"}[2m])) > 1', 0, 5),
        ('min_over_time(rate(calls_total{code="500"}[2m])[5m:]) > 1', 0, 5),
        (
            "sum by (job) (rate(calls_total[2m])) > 1 and"
            ' sum by (job) (rate(calls_total{code="500"}[2m]))'
            " > 0.1 * sum by (job) (rate(calls_total[2m]))",
            0,
            0.5,
        ),
    ],
)
def test_the_series_is_the_alerts_own_and_shows_the_change(server, rule, before, after):
    [alert] = ask(server, rule)
    series = analyse_rule(rule).series[0]

    query = series.narrowed(alert["metric"] | FOREIGN)

    assert values(server, query, HEALTHY) == [before]
    assert values(server, query) == [pytest.approx(after)]
    assert series.falls == (after < before)


def test_label_values_stay_text(server):
    [series] = analyse_rule("odd > 1").series

    for number, name in enumerate(ODD_NAMES):
        assert values(server, series.narrowed({"name": name})) == [number]
