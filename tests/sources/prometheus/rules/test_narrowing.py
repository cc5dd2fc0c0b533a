import json
from urllib.parse import quote, urlencode

import pytest

from rootward.sources.prometheus.alerts.rule_index import expression_in
from rootward.sources.prometheus.rules.analysis import analyse_rule

LABELS = {"alertname": "A", "pod": "p", "__uid__": "1"}
RULE = 'sum(rate(x{a=~"b|#&+"}[5m])) > 1'


@pytest.mark.parametrize(
    ("expression", "query"),
    [
        ("rate(x[5m] offset 1m) > 1", 'rate(x{pod=~"p|"}[5m] offset 1m)'),
        ('x{pod="p"} > 1', 'x{pod="p"}'),
        ("sum by (pod) (x) / sum(y) > 1", 'sum by (pod) (x{pod=~"p|"}) / sum(y)'),
        ("sum without (pod) (x) > 1", "sum without (pod) (x)"),
        ("x / scalar(y) > 1", 'x{pod=~"p|"} / scalar(y)'),
        ("x / on (a) group_left () y > 1", 'x{pod=~"p|"} / on (a) group_left () y'),
        ("x * on (a) group_left (pod) y > 1", 'x * on (a) group_left (pod) y{pod=~"p|"}'),
        ("x * on (a) group_right () y > 1", 'x * on (a) group_right () y{pod=~"p|"}'),
        ("pod_info and on (node) x > 1", "x"),
        (
            'label_replace(x, "pod", "$1", "a", "(.*)") > 1',
            'label_replace(x, "pod", "$1", "a", "(.*)")',
        ),
        ('label_join(x, "a", "", "pod") > 1', 'label_join(x{pod=~"p|"}, "a", "", "pod")'),
        ("x offset 1h unless x", 'group(x{pod=~"p|"}) or vector(0)'),
    ],
)
def test_a_label_reaches_the_selectors_that_it_came_from(expression, query):
    assert analyse_rule(expression).series[0].narrowed(LABELS) == query


@pytest.mark.parametrize(
    ("expression", "query"),
    [
        ('{"a.b"} > 1', '{__name__="a.b","c.d"=~"e|"}'),
        ('sum by ("c.d") (x) > 1', 'sum by ("c.d") (x{"c.d"=~"e|"})'),
        ('info({"a.b"}, {f=~".+"}) > 1', 'info({__name__="a.b","c.d"=~"e|"}, {f=~".+"})'),
    ],
)
def test_a_rule_with_quoted_names_is_narrowed_by_such_names(expression, query):
    assert analyse_rule(expression).series[0].narrowed({"c.d": "e"}) == query


@pytest.mark.parametrize(
    ("expression", "own"),
    [
        ("x > 1", {"service": "a", "pod": "p"}),
        ('x{service="b"} > 1', {"service": "b", "pod": "p"}),
        ('sum(x{job="j"}) > 1', {"job": "j"}),
        ("sum without (service) (x) > 1", {"pod": "p"}),
        ("topk by (pod) (1, x) > 1", {"service": "a", "pod": "p"}),
        ("x / on (pod) y > 1", {"pod": "p"}),
        ("sum by (pod) (x) > 1 and on (pod) y", {"pod": "p"}),
        ("sum by (pod) (x) * on (pod) group_left (service) y > 1", {"service": "a", "pod": "p"}),
        ('label_replace(sum(x), "service", "a", "", "") > 1', {"service": "a"}),
    ],
)
def test_the_expression_tells_which_labels_the_series_had(expression, own):
    assert analyse_rule(expression).series_labels({"service": "a", "pod": "p"}) == own


def test_a_value_is_escaped_and_a_name_that_needs_quotes_is_left_out():
    query = analyse_rule("x > 1").series[0].narrowed({"alertname": "A", "host": "a.b", "c.d": "e"})

    assert query == r'x{host=~"a\\.b|"}'


@pytest.mark.parametrize(
    ("url", "expression"),
    [
        ("http://prometheus:9090/graph?" + urlencode({"g0.expr": RULE, "g0.tab": 1}), RULE),
        ("/graph?" + urlencode({"g0.tab": 1, "g0.expr": RULE}), RULE),
        ("http://vm/vmui/#/?g0.expr=" + quote(RULE), RULE),
        ("/explore?left=" + quote(json.dumps({"queries": [{"expr": RULE}]})), RULE),
        ("/explore?panes=" + quote(json.dumps({"a": {"queries": [{"expr": RULE}]}})), RULE),
        ("/graph?g0.expr=" + quote(json.dumps(RULE + "\n")), RULE + "\n"),
        ("/graph?g0.expr=" + quote(json.dumps(RULE).replace(">", "\\u003e")), RULE),
        ("/graph?g0.expr=" + quote(json.dumps(RULE)[1:-1]), RULE),
        ("/graph?g0.expr=" + quote(f'"{RULE}"'), RULE),
        ("/graph?g0.expr=" + quote(f"'{RULE}'"), RULE),
        ("/graph?g0.expr=" + quote(quote(RULE, safe="")), RULE),
        ("/graph?g0.tab=1&amp;g0.expr=" + quote(RULE), RULE),
        ("/graph?g0.expr=" + quote(r'x{a="\"\\d"} % 20'), r'x{a="\"\\d"} % 20'),
        ("/explore?left=" + quote(json.dumps([{"expr": json.dumps(RULE)}])), RULE),
        ("http://vmalert:8880/vmalert/alert?group_id=1&alert_id=2", ""),
        ("http://grafana/alerting/grafana/abc/view?orgId=1", ""),
        ('http://[bad/explore?left={"expr":"\\x"}', ""),
        ("", ""),
    ],
)
def test_the_expression_in_a_link(url, expression):
    assert expression_in(url) == expression
