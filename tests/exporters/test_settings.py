import subprocess
import sys
import traceback

import pytest
import yaml

from rootward.config.loading import load_settings
from rootward.model import InputError
from rootward.service.publishing import load_exporters
from rootward_exporters import ExporterContext
from rootward_exporters.slack.settings import SlackSettings
from tests.support.exporting import destination, incident, publish, report

SECRET = "hunter2"


@pytest.mark.parametrize("name", ["grafana", "slack", "webhook"])
@pytest.mark.parametrize("settings", [{}, {"token": None}, {"token": ""}])
def test_no_settings_give_no_exporter(name, settings):
    assert destination(name, settings, ExporterContext()) is None


@pytest.mark.parametrize(
    ("name", "settings", "advice"),
    [
        ("grafana", {"url": "http://grafana.example"}, "ROOTWARD_GRAFANA__TOKEN"),
        ("grafana", {"token": SECRET}, "ROOTWARD_GRAFANA__URL"),
        ("grafana", {"url": "grafana.example:3000"}, r"grafana.url .*: write a whole address"),
        ("grafana", {"url": f"http://admin:{SECRET}@grafana.example"}, "password"),
        ("grafana", {"url": f"http://admin:{SECRET}"}, "grafana.url"),
        ("slack", {"token": SECRET}, "ROOTWARD_SLACK__CHANNEL"),
        ("slack", {"channel": "C1"}, "ROOTWARD_SLACK__TOKEN"),
        ("slack", {"token": f"a\n{SECRET}", "channel": "C1"}, "slack.token"),
        ("slack", {"tokn": SECRET}, "slack.tokn"),
        ("slack", {"webhook_url": f"hooks.example/{SECRET}"}, "slack.webhook_url"),
        ("slack", {"webhook_url": f"https://h.example/{SECRET}", "channel": "C1"}, "both"),
        ("slack", {"routes": [{"matchers": "a=b"}]}, "slack.routes .* channel"),
        ("slack", {"routes": [{"matchers": "a=b", "channel": "C1"}]}, "SLACK__TOKEN"),
        ("slack", {"routes": [{"matchers": ["a"], "channel": "C1"}]}, "not a matcher"),
        ("notify", {"urls": [f"nonsense://{SECRET}@h.example"]}, "URL 1 of notify.urls"),
        ("notify", {"urls": f"pagerduty://{SECRET}@{SECRET}"}, "would page again"),
        ("notify", {"routes": [{"matchers": "a=b", "urls": SECRET}]}, "notify's route 1"),
        ("notify", {"routes": [{"matchers": "a=b"}]}, "notify.routes.urls"),
        ("pagerduty", {"token": SECRET}, "ROOTWARD_PAGERDUTY__FROM"),
        ("pagerduty", {"from": "bot@example.com"}, "ROOTWARD_PAGERDUTY__TOKEN"),
        ("webhook", {"token": SECRET}, "ROOTWARD_WEBHOOK__URL"),
        ("webhook", {"url": f"https://h.example/?key={SECRET} x"}, "webhook.url"),
    ],
)
def test_bad_settings_get_advice_and_keep_their_secret(name, settings, advice, tmp_path):
    (file := tmp_path / "rootward.yaml").write_text(yaml.safe_dump({name: settings}))
    with pytest.raises(InputError, match=advice) as caught:
        load_exporters(load_settings(file, needs_prometheus=False))
    assert SECRET not in "".join(traceback.format_exception(caught.value))


def test_dumped_settings_work_and_a_tokens_newline_is_dropped(slack):
    settings = SlackSettings(
        token=f"{slack.token}\n", channel=slack.channel, api_url=slack.url.rstrip("/")
    )
    assert slack.token not in repr(settings)
    publish(destination("slack", settings.model_dump(), ExporterContext()), incident(), report())
    assert "Incident a1" in str(slack.messages)


def test_reading_the_settings_loads_no_client():
    code = (
        "import sys; from rootward.config.loading import load_settings;"
        "load_settings(needs_prometheus=False); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"apprise", "jinja2", "matplotlib", "numpy", "requests", "slack_sdk"} & set(loaded)
