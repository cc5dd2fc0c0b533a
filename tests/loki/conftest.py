import pytest

from rootward.demo.standins import LokiStandIn


@pytest.fixture
def loki():
    with LokiStandIn() as stand_in:
        yield stand_in


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    """The machine may be busy."""
    monkeypatch.setattr("rootward.loki._collector._SECONDS", 120.0)
