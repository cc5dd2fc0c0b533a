"""The stand-ins for Grafana and Slack, as fixtures that every test can ask for."""

import pytest

from rootward.demo.standins.grafana import GrafanaStandIn
from rootward.demo.standins.slack import SlackStandIn


@pytest.fixture
def grafana():
    with GrafanaStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def slack():
    """It throttles only once a test sets `post_interval`."""
    with SlackStandIn(post_interval=0) as stand_in:
        yield stand_in
