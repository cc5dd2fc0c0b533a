import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.sources.prometheus.alerts.rule_index import RuleIndex
from tests.sources.prometheus.alerts.support import alert

WEB = {"server": "web"}


def fired(text):
    sent = alert().model_copy(update={"annotations": {"__value_string__": text}})
    return RuleIndex().match(sent).fired_series


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("[ var='B0' metric='Value' labels={server=web} value=0.5 ]", [WEB]),
        ("[ metric='p90' labels={server=web} value=null ]", [WEB]),
        ("[ var='B' labels={server=web} type='reduce' value=1 ], [ var='C' value=1 ]", [WEB]),
        ("[ var='A' labels={server=web} value=2 ], [ var='C' labels={server=web} value=1 ]", [WEB]),
        ("[ var='B0' metric='x{server=\"web\"}' labels={} value=1 ]", [WEB]),
        ("[ var='B0' metric='x{a=\"b\"}' labels={__name__=x, server=web} value=1 ]", [WEB]),
        (
            "[ var='A' labels={route=/a/{id}, server=web, url=http://a/?b=c,d} value=1 ]",
            [WEB | {"route": "/a/{id}", "url": "http://a/?b=c,d"}],
        ),
        (
            "[ var='A' labels={service.name=a, server=web} value=1 ],"
            " [ var='B' labels={server=web} value=1 ]",
            [WEB | {"service.name": "a"}],
        ),
        (
            "[ var='B0' labels={server=web} value=1 ], [ var='B1' labels={server=cart} value=1 ]",
            [WEB, {"server": "cart"}],
        ),
        ("[ var='A' labels={} value=1.5 ]", []),
        ("[no value]", []),
    ],
)
def test_the_series_that_fired(text, series):
    assert fired(text) == series


@given(st.lists(st.sampled_from(["[ ", "labels=", "metric='", "a=", *"{}, ]'\"="])).map("".join))
def test_any_text_gives_labels_or_none(text):
    assert all(fired(text))
