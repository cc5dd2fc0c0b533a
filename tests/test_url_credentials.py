from urllib.parse import urlencode

import pytest

from rootward.credentials import without_credentials
from rootward.sources.prometheus.alerts.rule_index import expression_in


# What is in «» is hidden, and all else stays.
@pytest.mark.parametrize(
    "text",
    [
        "https://«me:hunter2»@example.com/a?b=c",
        "https://«ghp_token»@example.com",
        "redis://«:hunter2»@cache:6379/0",
        "postgres://«me:p@ss/w#rd?»@db:5432/shop is down",
        "https://«me@example.com:hunter2»@example.com/@me",
        "amqp://«a:b»@one,amqp://«c:d»@two",
        "«ledger:Swordfish!x»@tcp(db:3306)/ledger",
        "«me:hunter2»@db:5432",
        "https://example.com/?api_key=«a»&module=http&X-Amz-Signature=«b»&access_token=«c»",
        "https://example.com/#id_token=«a»",
        "jdbc:sqlserver://db;user=me;password=«hunter2»",
        "host=db password=«hunter2» dbname=shop",
        "https://hooks.slack.com/services/«T0/B0/abc»",
        'probe_success{instance="https://«me:a»@example.com/?token=«b»"} == 0',
        "<https://example.com/?token=«a»|Open>",
        "http://example.com:8080/users/me@example.com",
        "https://example.com/@me?to=me@example.com",
        "https://example.com or me@example.com",
        "nginx:1.25@sha256:0123abcd",
        "mailto:me@example.com",
        "https://example.com/d/abc?orgId=1&var-author=me&viewPanel=2&q=a%20b",
        'up{password="set",key="a"}',
    ],
)
def test_credentials_are_hidden_and_nothing_else(text):
    parts = text.replace("»", "«").split("«")
    clean = "***".join(parts[::2])
    assert without_credentials("".join(parts)) == clean
    assert without_credentials(clean) == clean


def test_a_url_within_a_links_query_loses_them_too():
    rule = 'probe_success{{instance="https://{}@example.com/?token={}"}} == 0'.format
    link = "http://prometheus/graph?" + urlencode({"g0.expr": rule("me:a", "b"), "g0.tab": 1})
    assert expression_in(without_credentials(link)) == rule("***", "***")
