import pytest

from tests.support.reports import blame


@pytest.fixture
def causes(bench):
    """The report for each alerted service. Unless it says otherwise, db is to blame."""
    causes = {}
    bench.answer = lambda asked: causes.get(asked.alerts[0].labels["service"], blame("db"))
    return causes
