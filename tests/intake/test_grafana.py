import hashlib
import hmac
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.intake import is_signed, read_webhook

BOARD = "https://example.com/grafana/d/shop_A-1?from=1&orgId=1&to=2"
SIGNATURE, TIMESTAMP = "X-Grafana-Alerting-Signature", "X-Grafana-Alerting-Timestamp"
NOW = 1_767_621_720


def from_grafana(**fields):
    """The one alert of a webhook with the fields that Grafana's notifier writes."""
    alert = {
        "status": "firing",
        "labels": {"alertname": "HighLatency", "grafana_folder": "Shop"},
        "annotations": {"summary": "checkout is slow"},
        "startsAt": "2026-01-05T15:02:00.123456789+01:00",
        "endsAt": "0001-01-01T00:00:00Z",
        "generatorURL": "https://example.com/grafana/alerting/grafana/abc/view?orgId=1",
        "fingerprint": "57c6d9296de2ad39",
        "silenceURL": "https://example.com/grafana/alerting/silence/new",
        "dashboardURL": "",
        "panelURL": "",
        "values": {"A": 1.5, "B": None},
        "valueString": "[ var='A' labels={} value=1.5 ]",
    }
    body = {"version": "1", "orgId": 1, "state": "alerting", "groupLabels": {}, "title": "[FIRING]"}
    [found] = read_webhook(json.dumps(body | {"alerts": [alert | fields]}).encode()).alerts
    return found


@pytest.mark.parametrize(
    ("dashboard", "panel", "expected"),
    [
        (BOARD, f"{BOARD}&viewPanel=7", ("shop_A-1", "7")),
        ("", "/d/abc/its-title?viewPanel=panel-12&orgId=1", ("abc", "12")),
        (BOARD, "", ("shop_A-1", None)),
        (BOARD, f"{BOARD}&viewPanel=7<b>", ("shop_A-1", None)),
        ("https://example.com/d/a<b>", "?viewPanel=7", (None, None)),
        (None, None, (None, None)),
    ],
)
def test_the_links_give_back_the_dashboard_and_panel(dashboard, panel, expected):
    annotations = from_grafana(dashboardURL=dashboard, panelURL=panel).annotations
    assert (annotations.get("__dashboardUid__"), annotations.get("__panelId__")) == expected
    assert annotations["summary"] == "checkout is slow"


def test_the_test_notification_ends_as_it_begins():
    labels = {"alertname": "TestAlert", "instance": "Grafana"}
    found = from_grafana(labels=labels, generatorURL="", values=None)
    assert (found.status, found.ends_at, found.labels) == ("resolved", found.starts_at, labels)
    assert from_grafana(labels={"alertname": "TestAlert"}).status == "firing"


def test_a_rule_without_data_says_so_and_names_no_service():
    labels = {"alertname": "DatasourceNoData", "rulename": "HighLatency"}
    found = from_grafana(labels=labels | {"service": "[no value]"})
    assert found.labels == labels
    assert found.annotations == {
        "summary": "The query of the rule HighLatency found no data.",
        "rule_summary": "checkout is slow",
    }


def signature(signed, key="secret"):
    return {SIGNATURE: hmac.new(key.encode(), signed, hashlib.sha256).hexdigest()}


def stamped(at, header=TIMESTAMP):
    return signature(b"%d:{}" % at) | {header: str(at)}


@pytest.mark.parametrize(
    ("headers", "accepted"),
    [
        (signature(b"{}"), True),
        (stamped(NOW - 299), True),
        (stamped(NOW, "x-grafana-alerting-signature-timestamp"), True),
        ({}, False),
        (signature(b"{ }"), False),
        (signature(b"{}", key="other"), False),
        (stamped(NOW - 301), False),
        (stamped(NOW + 301), False),
        (stamped(NOW - 301) | {TIMESTAMP: str(NOW)}, False),
        (signature(b"%d:{}" % NOW), False),
    ],
)
def test_only_a_fresh_signature_of_this_body_with_the_token_counts(headers, accepted):
    assert is_signed(b"{}", headers, token="secret", now=NOW) is accepted


@given(st.text() | st.just(signature(b"{}")[SIGNATURE]), st.text())
def test_made_up_headers_are_refused_without_an_error(offered, stamp):
    assert not is_signed(b"{}", {SIGNATURE: offered, TIMESTAMP: stamp}, token="secret", now=NOW)
