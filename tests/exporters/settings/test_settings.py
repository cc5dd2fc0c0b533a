import subprocess
import sys
import traceback

import pytest

from rootward.model import InputError
from rootward_exporters import ExporterContext
from rootward_exporters.factories import grafana_exporter, slack_exporter, webhook_exporter
from rootward_exporters.settings import SlackSettings
from tests.support.exporting import incident, publish, report

SECRET = "hunter2"


@pytest.mark.parametrize("factory", [grafana_exporter, slack_exporter, webhook_exporter])
@pytest.mark.parametrize("settings", [{}, {"token": None}, {"token": ""}])
def test_no_settings_give_no_exporter(factory, settings):
    assert factory(settings, ExporterContext()) is None


@pytest.mark.parametrize(
    ("factory", "settings", "advice"),
    [
        (grafana_exporter, {"url": "http://grafana.example"}, "ROOTWARD_GRAFANA__TOKEN"),
        (grafana_exporter, {"token": SECRET}, "ROOTWARD_GRAFANA__URL"),
        (grafana_exporter, {"url": "grafana.example:3000"}, r"grafana.url: write it as http"),
        (grafana_exporter, {"url": f"http://admin:{SECRET}@grafana.example"}, "password"),
        (grafana_exporter, {"url": f"http://admin:{SECRET}"}, "grafana.url"),
        (slack_exporter, {"token": SECRET}, "ROOTWARD_SLACK__CHANNEL"),
        (slack_exporter, {"channel": "C1"}, "ROOTWARD_SLACK__TOKEN"),
        (slack_exporter, {"token": f"a\n{SECRET}", "channel": "C1"}, "slack.token"),
        (slack_exporter, {"tokn": SECRET}, "slack.tokn"),
        (slack_exporter, {"webhook_url": f"hooks.example/{SECRET}"}, "slack.webhook_url"),
        (slack_exporter, {"webhook_url": f"https://h.example/{SECRET}", "channel": "C1"}, "both"),
        (slack_exporter, {"routes": [{"matchers": "a=b"}]}, "slack.routes.0: .* channel"),
        (slack_exporter, {"routes": [{"matchers": "a=b", "channel": "C1"}]}, "SLACK__TOKEN"),
        (slack_exporter, {"routes": [{"matchers": ["a"], "channel": "C1"}]}, "not a matcher"),
        (webhook_exporter, {"token": SECRET}, "ROOTWARD_WEBHOOK__URL"),
        (webhook_exporter, {"url": f"https://h.example/?key={SECRET} x"}, "webhook.url"),
    ],
)
def test_bad_settings_get_advice_and_keep_their_secret(factory, settings, advice):
    with pytest.raises(InputError, match=advice) as caught:
        factory(settings, ExporterContext())
    assert SECRET not in "".join(traceback.format_exception(caught.value))


def test_dumped_settings_work_and_a_tokens_newline_is_dropped(slack):
    settings = SlackSettings(
        token=f"{slack.token}\n", channel=slack.channel, api_url=slack.url.rstrip("/")
    )
    assert slack.token not in repr(settings)
    publish(slack_exporter(settings.model_dump(), ExporterContext()), incident(), report())
    assert "Incident a1" in str(slack.messages)


def test_importing_the_package_loads_no_client():
    code = "import sys, rootward_exporters; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"jinja2", "matplotlib", "requests", "slack_sdk"} & set(loaded)
