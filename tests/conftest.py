import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.support.standins.chat import ChatStandIn
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.pagerduty import PagerDutyStandIn
from tests.support.standins.slack import SlackStandIn

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

_REFERENCE_DATA = os.environ.get("ROOTWARD_REFERENCE_DATA")


@pytest.fixture
def grafana():
    with GrafanaStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def slack():
    """It throttles only once a test sets `post_interval`."""
    with SlackStandIn(post_interval=0) as stand_in:
        yield stand_in


@pytest.fixture
def chat():
    with ChatStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def pagerduty():
    with PagerDutyStandIn() as stand_in:
        yield stand_in


@pytest.fixture
def prompt_daily_jobs(tmp_path_factory, monkeypatch):
    """Their processes keep their priority. At the lowest, the other tests would starve them."""
    folder = tmp_path_factory.mktemp("priority")
    (folder / "sitecustomize.py").write_text("import os\nos.nice = lambda increment: 0\n")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


@pytest.fixture(scope="session")
def reference_data():
    """The folder of published data sets, which is not part of this repository."""
    if not _REFERENCE_DATA:
        pytest.skip("ROOTWARD_REFERENCE_DATA is unset, so the published data sets are not at hand")
    return Path(_REFERENCE_DATA).resolve()


@pytest.fixture(scope="session", autouse=True)
def _without_the_developers_settings():
    """A test must never post to the Slack or Grafana of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("ROOTWARD_")]:
            patch.delenv(name)
        yield


@pytest.fixture(scope="session", autouse=True)
def _patience_with_optional_reads():
    """The machine may be busy. A test of one of these limits sets it itself."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("rootward.sources.grafana.source._TIMEOUT_SECONDS", 120.0)
        patch.setattr("rootward.sources.prometheus.alerts.grafana._TIMEOUT_SECONDS", 120.0)
        yield
