import pytest

from rootward import http
from rootward_exporters.slack import bot as _chart_upload
from tests.support.exporting import context, destination


@pytest.fixture
def to_grafana(grafana):
    def build(templates=None, **changes):
        settings = {"url": grafana.url, "token": grafana.token} | changes
        return destination("grafana", settings, context(templates))

    return build


@pytest.fixture
def to_slack(slack, monkeypatch):
    monkeypatch.setattr(_chart_upload, "_RETRY_DELAYS", (0, 0))

    def build(templates=None, grafana_url=None, **changes):
        settings = {"api_url": slack.url, "token": slack.token, "channel": slack.channel} | changes
        return destination("slack", settings, context(templates, grafana_url))

    return build


@pytest.fixture
def impatient(monkeypatch):
    """Calls are given up after a moment. Only for tests in which every call hangs."""
    monkeypatch.setattr(http, "TIMEOUT_SECONDS", 0.3)
