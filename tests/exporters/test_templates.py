from importlib.resources import files

import pytest

from rootward import alert_templates
from rootward.model import InputError
from tests.support.exporting import SUMMARY, filled_with, incident, publish, report


@pytest.fixture
def override(tmp_path):
    def write(name, source, encoding="utf-8"):
        (tmp_path / f"{name}.j2").write_text(source, encoding)
        return tmp_path

    return write


def test_one_template_is_overridden_and_the_rest_stay(slack, to_slack, override):
    folder = override("slack_headline", "RCA:\r\n{{ summary }}\r\n", "utf-8-sig")
    publish(to_slack(folder), incident(), report())
    [message] = slack.messages
    assert message["text"] == f"RCA: {SUMMARY}"
    assert "Path to the alert" in str(message["blocks"])


def test_untidy_copies_of_the_defaults_change_nothing(to_slack, to_grafana, tmp_path, caplog):
    for path in files(alert_templates).iterdir():
        if path.name.endswith(".j2"):
            (tmp_path / path.name).write_bytes(path.read_bytes().replace(b"\n", b" \r\n"))
    for build in (to_slack, to_grafana):
        receipt = publish(build(), incident(), report())
        assert publish(build(tmp_path), incident(), report(), receipt) == receipt
    assert caplog.text == ""


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("ok\n{% if %}", "line 2"),
        ("{{ sumary }}", "'sumary' is not one of the variables"),
        ("\n{{ suspects[0].servce }}", "line 2: 'servce' is not one of the fields"),
        ("{{ summary | safe }}", "No filter named 'safe'"),
        ("{{ summary.__class__ }}", "out of a template's reach"),
        ("{{ path.clear() }}", "out of a template's reach"),
    ],
)
def test_a_broken_override_is_refused_at_start(to_slack, override, source, reason):
    with pytest.raises(InputError, match=rf"slack_body\.j2 is broken.*{reason}"):
        to_slack(override("slack_body", source))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_another_encoding_is_named(to_slack, override, encoding):
    with pytest.raises(InputError, match="UTF-8"):
        to_slack(override("slack_body", "é {{ summary }}", encoding))


def test_a_missing_folder_is_refused_and_a_misnamed_file_reported(to_slack, override, caplog):
    folder = override("slack_headlines", "x")
    with pytest.raises(InputError, match="cannot be read"):
        to_slack(folder / "absent")
    to_slack(folder)
    assert "slack_headlines.j2 overrides nothing" in caplog.text


@pytest.mark.parametrize("source", ["{{ suspects[0].service }}", "{{ path | join }}"])
def test_an_override_that_fails_gives_way_to_the_default(slack, to_slack, override, caplog, source):
    exporter = to_slack(override("slack_headline", source))
    assert "fails on a sample incident" in caplog.text
    publish(exporter, incident(id="a"), report())
    publish(exporter, incident(id="b"), report("normal"))
    assert slack.messages[0]["text"].startswith("payments")
    assert slack.messages[1]["text"] == f"⚪ {SUMMARY} (SlowFrontend)"


@pytest.mark.parametrize(
    "source",
    [
        "{{ alerts[0].labels.team }}.",
        "{{ alerts[0].labels }}",
        "{{ path | join(', ') }}.",
        "{{ '%s!' | format(summary) }}",
        "{% autoescape false %}{{ summary }}{% endautoescape %}",
        "{% macro m(x) %}{{ x }}{% endmacro %}{{ m(summary) ~ summary }}",
        "{{ link(summary, summary) }}",
    ],
)
def test_values_stay_text_in_an_override(slack, grafana, to_slack, to_grafana, override, source):
    override("slack_headline", source)
    folder = override("grafana_annotation", source)
    for build in (to_slack, to_grafana):
        publish(build(folder), *filled_with("<!channel>"))
    for held in (*slack.messages, *grafana.annotations):
        assert "&lt;!channel&gt;" in held["text"]
        assert "<" not in held["text"]


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://x.example/?a=1&b=|>", "<https://x.example/?a=1&amp;b=%7C%3E|Runbook>"),
        ("javascript:alert(1)", "Runbook"),
        ("!channel", "Runbook"),
    ],
)
def test_only_a_web_address_becomes_a_link(slack, to_slack, override, url, expected):
    folder = override("slack_headline", "{{ link(alerts[0].labels.team, 'Runbook') }}")
    publish(to_slack(folder), *filled_with(url))
    assert slack.messages[0]["text"] == expected


def test_a_hand_written_link_cannot_become_a_mention(slack, to_slack, override):
    folder = override("slack_headline", "<{{ alerts[0].labels.team }}|Runbook>")
    publish(to_slack(folder), *filled_with("!channel"))
    assert slack.messages[0]["text"] == "<\u2060!channel|Runbook>"


@pytest.mark.parametrize(
    "piece", ["x" * 700, "x" * 700 + "\n\n", "x\n\n" * 350], ids=["one", "some", "many"]
)
def test_a_huge_override_is_cut_to_fit(slack, grafana, to_slack, to_grafana, override, piece):
    for name in ("slack_headline", "slack_body", "slack_footer", "grafana_annotation"):
        folder = override(name, "{% for _ in range(100) %}" + piece + "{% endfor %}")
    for build in (to_slack, to_grafana):
        publish(build(folder), incident(), report())
    assert [held["text"][-1] for held in (*slack.messages, *grafana.annotations)] == ["…", "…"]


@pytest.mark.parametrize(
    "source",
    [
        "{{ summary * 10**10 }}",
        "{{ 10**10 * path }}",
        "{{ 9 ** (9 ** 9) }}",
        "{% for _ in range(99999) %}{% for _ in range(99999) %}" + "x" * 99 + "{% endfor %}" * 2,
        "{% macro again() %}{{ again() }}{% endmacro %}{{ again() }}",
    ],
)
def test_a_runaway_override_gives_way_to_the_default(slack, to_slack, override, source):
    publish(to_slack(override("slack_headline", source)), incident(), report())
    assert slack.messages[0]["text"] == f"🎯 {SUMMARY}"
