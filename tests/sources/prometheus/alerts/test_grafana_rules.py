import pytest
from pydantic import SecretStr

from rootward.config.keys import FileSecret
from rootward.sources.prometheus.alerts.grafana import GrafanaRules
from rootward.sources.prometheus.alerts.rule_index import RuleIndex
from tests.sources.prometheus.alerts.support import alert
from tests.support.grafana_rules import LINK, UID, classic, rule, threshold

ALERT = alert().model_copy(update={"generator_url": LINK})
QUERY, LAST = {"expr": "x"}, {"type": "reduce", "reducer": "last", "expression": "A"}


def math(formula):
    return {"type": "math", "expression": formula}


@pytest.mark.parametrize(
    ("steps", "series"),
    [
        ([QUERY, LAST, threshold("B", "gt", 1)], [("x", False)]),
        ([{"expr": "a / b # why"}, threshold("A", "lte", 1)], [("a / b", True)]),
        ([QUERY, threshold("A", "outside_range", 1, 5)], [("x", False), ("x", True)]),
        ([QUERY, {"expr": "y"}, math("$A / ${B} * 100 > 5")], [("x / y * 100", False)]),
        ([QUERY, {"expr": "y"}, math("$A < 1 || $B > 5")], [("x", True), ("y", False)]),
        ([QUERY, math("$A < 1"), threshold("B", "gt", 0)], [("x", True)]),
        ([QUERY, classic("A", "lt", 1)], [("x", True)]),
        ([QUERY, classic("A", "no_value")], [("group(x) or vector(0)", True)]),
        ([{"expr": "rate(x[$__rate_interval]) > 1"}], [("rate(x[5m])", False)]),
        (
            [{"expr": "up == 0"}, math("is_number($A) || is_nan($A)"), threshold("B", "gt", 0)],
            [("up", True)],
        ),
        ([{"rawSql": "SELECT 1"}, LAST], []),
        ([math("$B + 1"), math("$A + 1")], []),
        ([QUERY, threshold("A", "gt")], []),
    ],
)
def test_a_rule_becomes_one_expression(grafana, steps, series):
    grafana.alert_rules[UID] = rule(*steps)

    rules, gaps = GrafanaRules(grafana.url, SecretStr(grafana.token)).read([ALERT])

    matched = RuleIndex().match(ALERT, rules[LINK])
    assert [(each.query, each.falls) for each in matched.analysis.series] == series
    assert matched.lookback == 120 + matched.analysis.longest_range
    assert not gaps


def test_a_rotated_token_is_used(grafana, tmp_path):
    grafana.alert_rules[UID] = rule(QUERY)
    (file := tmp_path / "token").write_text("revoked")
    source = GrafanaRules(grafana.url, FileSecret(file, ("grafana", "token_file")))
    file.write_text(grafana.token)

    assert list(source.read([ALERT])[0]) == [LINK]


def test_a_rule_is_asked_for_once_and_only_for_grafanas_alerts(grafana):
    grafana.alert_rules[UID] = rule(QUERY)
    source = GrafanaRules(grafana.url, SecretStr(grafana.token))

    for _ in range(2):
        assert list(source.read([ALERT, ALERT, alert("up == 0")])[0]) == [LINK]
    assert len(grafana.requests) == 1


@pytest.mark.parametrize(
    ("fault", "problem"),
    [
        (lambda grafana: None, "status 404"),
        (lambda grafana: grafana.fail(403), "permission to read alert rules"),
        (lambda grafana: grafana.go_down(), "Grafana cannot be reached"),
        (lambda grafana: grafana.answer_with("<html>"), "is not a rule"),
        (lambda grafana: grafana.answer_with([]), "is not a rule"),
    ],
)
def test_a_failure_is_a_gap(grafana, fault, problem):
    fault(grafana)

    rules, [gap] = GrafanaRules(grafana.url, SecretStr(grafana.token)).read([ALERT])

    assert not rules
    assert problem in gap.text
