import pytest

from rootward.demo.standins import GrafanaStandIn, SlackStandIn
from rootward_exporters import ExporterContext, grafana_exporter, slack_exporter


@pytest.fixture
def grafana():
    with GrafanaStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def slack():
    with SlackStandIn(post_interval=0) as stand_in:
        yield stand_in


@pytest.fixture
def to_grafana(grafana):
    def build(templates=None, **changes):
        settings = {"url": grafana.url, "token": grafana.token} | changes
        return grafana_exporter(settings, ExporterContext(templates, "https://rootward.example/"))

    return build


@pytest.fixture
def to_slack(slack):
    def build(templates=None, **changes):
        settings = {"api_url": slack.url, "token": slack.token, "channel": slack.channel} | changes
        return slack_exporter(settings, ExporterContext(templates, "https://rootward.example/"))

    return build
