import json
from contextlib import suppress
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.intake import read_webhook
from rootward.model import InputError
from tests.support.webhooks import alert, webhook


def read(document):
    return read_webhook(json.dumps(document).encode())


def test_reads_what_alertmanager_really_sent(reference_data):
    firing, resolved = (
        read_webhook((reference_data / f"webhooks/alertmanager-{status}.json").read_bytes())
        for status in ("firing", "resolved")
    )
    assert [each.labels["service"] for each in firing.alerts] == ["checkout", "payments"]
    assert all(each.ends_at is None and "g0.expr" in each.generator_url for each in firing.alerts)
    assert resolved.group_key == firing.group_key
    assert all(each.ends_at > each.starts_at for each in resolved.alerts)


def test_reads_grafanas_dialect():
    extras = {"values": {"A": None}, "annotations": None, "startsAt": "2026-01-05T15:02:00+01:00"}
    [found] = read(webhook(alert() | extras) | {"version": "1", "orgId": 1}).alerts
    assert (found.starts_at, found.annotations) == (datetime(2026, 1, 5, 14, 2, tzinfo=UTC), {})


def test_labels_stand_in_for_a_missing_fingerprint_and_group_key():
    def bare(**labels):
        one = {"status": "firing", "labels": labels, "startsAt": "2026-01-05T14:02:00Z"}
        notification = read({"alerts": [one]})
        return {notification.group_key, notification.alerts[0].fingerprint}

    assert bare(a="1", b="2") == bare(b="2", a="1")
    assert bare(a="1", b="2").isdisjoint(bare(a="1", b="3"))


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (b"", "the body is invalid JSON"),
        (b"\xff\xfe", "the body is invalid JSON"),
        pytest.param(b"[" * 100_000, "the body is invalid JSON", id="deep"),
        (b"[]", "the body should be an object"),
        (b"{}", "alerts is missing"),
        (b'{"alerts": []}', "alerts is empty"),
        ({"status": "pending"}, r"alerts\[0\].status should be 'firing' or 'resolved'"),
        ({"labels": {"a": ["b"]}}, r"alerts\[0\].labels.a should be a valid string"),
        ({"startsAt": "2026-01-05T14:02:00"}, "startsAt should have timezone"),
        ({"startsAt": "0001-01-01T00:00:00+01:00"}, "startsAt should be the time"),
        ({"fingerprint": "\x00"}, "fingerprint should be at most 128 ASCII"),
    ],
)
def test_says_what_is_wrong(body, reason):
    if isinstance(body, dict):
        body = json.dumps(webhook(alert() | body)).encode()
    with pytest.raises(InputError, match=reason):
        read_webhook(body)


def test_too_many_alerts_are_refused_with_the_fix():
    with pytest.raises(InputError, match="max_alerts"):
        read(webhook(*[alert()] * 20_001))


anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


@pytest.mark.parametrize("key", sorted(alert().keys() | webhook().keys()))
@given(value=anything)
def test_any_value_gives_alerts_or_a_clear_error(key, value):
    with suppress(InputError):
        assert read(webhook() | {"alerts": [alert(end=2e9) | {key: value}], key: value}).alerts


@given(st.data())
def test_a_damaged_body_gives_alerts_or_a_clear_error(data):
    body = json.dumps(webhook(alert(end=2e9))).encode()
    start = data.draw(st.integers(0, len(body)))
    damaged = body[:start] + data.draw(st.binary(max_size=4)) + body[start + 2 :]
    with suppress(InputError):
        assert read_webhook(damaged).alerts


@given(st.datetimes(), st.datetimes(), st.sampled_from(["Z", "+23:59", "-23:59"]))
def test_any_times_give_an_end_after_the_start_or_a_clear_error(start, end, zone):
    times = {"startsAt": start.isoformat() + zone, "endsAt": end.isoformat() + zone}
    with suppress(InputError):
        [found] = read(webhook(alert(end=2e9) | times)).alerts
        assert found.ends_at is None or found.ends_at >= found.starts_at
