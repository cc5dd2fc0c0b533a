"""What `rootward doctor` is told of the exporters."""

import pytest

from rootward_exporters.destinations import check_destinations
from tests.support.exporting import context, sections

READS = ("/api/auth.test", "/api/conversations.history")


@pytest.fixture
def check(grafana, slack):
    grafana.dashboards["rootward-incidents"] = {}

    def run(templates=None, **changes):
        written = {
            "grafana": {"url": grafana.url, "token": grafana.token},
            "slack": {"api_url": slack.url, "token": slack.token, "channel": slack.channel},
        }
        written |= {name: written.get(name, {}) | own for name, own in changes.items()}
        findings = list(check_destinations(sections(**written), context(templates)))
        assert all(request.method == "GET" for request in grafana.requests)
        assert all(request.path in READS for request in slack.requests)
        assert slack.token not in str(findings)
        assert all(finding.fix for finding in findings if finding.status != "ok")
        return [f"{f.subject} {f.status}: {f.text} {f.fix}" for f in findings if f.status != "ok"]

    return run


def test_nothing_is_said_of_what_is_not_configured():
    assert list(check_destinations(sections(), context())) == []


def test_a_sound_set_up_has_no_fault(check, slack, tmp_path):
    slack.say(attachments=[{"callback_id": "rootward 0a@1"}])
    assert check(tmp_path) == []


@pytest.mark.parametrize(
    ("changes", "start", "advice"),
    [
        ({"slack": {"token": "wrong"}}, "slack problem", "Check slack.token"),
        ({"slack": {"token": None}}, "slack problem", "ROOTWARD_SLACK__TOKEN"),
        ({"slack": {"channel": "#incidents"}}, "slack warning", "Give the ID"),
        ({"slack": {"routes": [{"matchers": [], "channel": "C9"}]}}, "slack problem: C9", "invite"),
        ({"grafana": {"token": "wrong"}}, "grafana problem", "Check the token"),
        ({"webhook": {"url": "https://h.example"}}, "webhook unchecked", "test alert"),
        ({"webhook": {"token": "t"}}, "webhook problem", "ROOTWARD_WEBHOOK__URL"),
    ],
)
def test_a_faulty_setting_comes_with_its_fix(check, changes, start, advice):
    [finding] = check(**changes)
    assert finding.startswith(start)
    assert advice in finding


@pytest.mark.parametrize("scope", ["chat:write", "channels:history", "files:write"])
def test_each_missing_scope_is_named(check, slack, scope):
    slack.scopes.remove(scope)
    [finding] = check()
    assert f"Add the scope {scope}" in finding


def test_what_is_missing_around_the_exporters_is_named(check, grafana, slack):
    grafana.permissions.remove("annotations:create")
    grafana.dashboards.clear()
    slack.say(attachments=[{"fallback": "[FIRING:1] Slow"}])
    advice = ["annotations:create", "dashboards push", "rootward.tmpl"]
    assert all(word in finding for word, finding in zip(advice, check(), strict=True))


def test_the_latest_alert_of_a_busy_channel_is_judged(check, slack):
    for _ in range(250):
        slack.say(attachments=[{"fallback": "[FIRING:1] Slow"}])
    slack.say(attachments=[{"callback_id": "rootward 0a@1"}])
    assert check() == []


def test_throttled_reading_is_no_problem(check, slack):
    slack.read_interval = 600
    assert check() == []
    [finding] = check()
    assert finding.startswith("slack unchecked")


def test_one_that_is_down_hides_no_other(check, grafana, slack):
    grafana.go_down()
    slack.answer_with("<html>")
    assert [finding.split(":")[0] for finding in check()] == ["grafana problem", "slack problem"]


def test_every_faulty_override_is_named_once(check, tmp_path):
    sources = {"slack_body": "{% if %}", "grafana_merged": "{{ x }}", "slack_head": ""}
    for name, source in sources.items():
        (tmp_path / f"{name}.j2").write_text(source)
    assert all(f"{name}.j2" in found for name, found in zip(sources, check(tmp_path), strict=True))
