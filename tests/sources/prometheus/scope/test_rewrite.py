import re

import promql_parser
import pytest
import yaml

from rootward.sources.prometheus import promql
from rootward.sources.prometheus.promql import Rewrite
from rootward.sources.prometheus.syntax.parse import parse
from rootward.sources.prometheus.syntax.tree import selectors

SCOPED, MERGED = Rewrite('c="p"'), Rewrite(replicas=("r",))


@pytest.mark.parametrize(
    "expected",
    [
        "up<>",
        'up{job="a"<,>}',
        "job:errors:rate5m<> offset 5m > bool 1e-3",
        'sum by (le, on) (rate(x{a="}{",b=~`or "`<,>}[5m] @ 17.5))',
        "sum(x<>) without (y) / on (a) group_left (b, c) order<> or inf_total<> unless -Inf",
        'label_replace(x<>, "up", "$1", "y{", "rate(z)")',
        '{"a.b","c.d"="e"<,>} and {__name__=~"x|y"<,>}',
        "max_over_time(x<>[1h:5m]) # by up\n + time()",
        'x{a="1"<,> or b="2"<,>} default 0',
    ],
)
def test_every_selector_gets_the_matchers_and_nothing_else_does(expected):
    query = re.sub("<,?>", "", expected)
    assert SCOPED(query) == expected.replace("<>", '{c="p"}').replace("<,>", ',c="p"')


def test_a_trailing_comma_or_empty_braces():
    assert SCOPED('x{a="1",} + y{ }') == 'x{a="1",c="p"} + y{c="p"}'


@pytest.mark.parametrize(
    "expected",
    [
        "sum(«rate(x[5m] offset 1h)») / «y offset 1h»",
        "«quantile_over_time(0.9, x[5m])» > «predict_linear(y[1h], 4 * (60))»",
        "time() - «timestamp(x)» or «absent(y)»",
        "max_over_time(«rate(x[5m])»[1h:])",
        "ALERTS[1h]",
        'label_replace(x, "name", "$1", "__name__", "(.*)")',
    ],
)
def test_replicas_are_merged_where_each_selector_first_gives_a_vector(expected):
    merged = MERGED(re.sub("[«»]", "", expected))
    assert merged == expected.replace("«", "avg without (r) (").replace("»", ")")
    promql_parser.parse(merged)


def test_published_rules_agree_with_the_parser(reference_data):
    def expressions(node):
        if isinstance(node, dict):
            yield from [node["expr"]] if "expr" in node else expressions(list(node.values()))
        elif isinstance(node, list):
            yield from (expression for each in node for expression in expressions(each))

    files = (reference_data / "rules").rglob("*.y*ml")
    rules = [*expressions([list(yaml.safe_load_all(file.read_text())) for file in files])]
    assert len(rules) > 100
    for rule in rules:
        before, after = selectors(parse(rule)), selectors(parse(Rewrite('c="p"', ("r",))(rule)))
        assert [(s.name, (*s.matchers, ("c", "=", "p"))) for s in before] == [
            (s.name, s.matchers) for s in after
        ]


def test_unions_fit_the_limit_once_rewritten():
    rewrite = Rewrite(f'c="{"p" * 100}"', ("r",))
    unions = promql.unions({str(number): "rate(x[5m])" for number in range(300)}, rewrite)
    assert max(len(rewrite(union)) for union in unions) <= promql.LONGEST_QUERY
