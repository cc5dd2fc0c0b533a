import pytest

from tests.support.standins.loki import LokiStandIn


@pytest.fixture
def loki():
    with LokiStandIn() as stand_in:
        yield stand_in


@pytest.fixture(autouse=True)
def _patience(monkeypatch):
    """The machine may be busy."""
    monkeypatch.setattr("rootward.sources.loki.source._SECONDS", 120.0)
