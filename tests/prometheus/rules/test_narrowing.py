import json
from urllib.parse import quote, urlencode

import pytest

from rootward.prometheus.rules import analyse_rule, expression_in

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
        ("http://vmalert:8880/vmalert/alert?group_id=1&alert_id=2", ""),
        ("http://grafana/alerting/grafana/abc/view?orgId=1", ""),
        ('http://[bad/explore?left={"expr":"\\x"}', ""),
        ("", ""),
    ],
)
def test_the_expression_in_a_link(url, expression):
    assert expression_in(url) == expression
