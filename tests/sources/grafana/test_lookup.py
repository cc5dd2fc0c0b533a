"""Which of Grafana's data sources is taken, and what is said when none can be."""

import pytest

from rootward.http import HttpError
from rootward.sources.grafana.client import DataSourceLookup, connect
from rootward.sources.grafana.settings import GrafanaSettings
from tests.support.standins.grafana import GrafanaStandIn, StandInDataSource
from tests.support.standins.server import Reply


@pytest.fixture(scope="module")
def backend():
    """Any server will do that answers the probe, and nothing else."""
    with GrafanaStandIn() as server:
        server.inject(lambda request: Reply({}, 200 if request.path == "/d" else 400))
        yield server.url


@pytest.fixture
def find(grafana):
    def find(name=None, token=None, lookup=None):
        return (lookup or lookup_of(grafana, name, token)).find(60)

    return find


def lookup_of(grafana, name=None, token=None):
    server = connect(GrafanaSettings(url=grafana.url + "/", token=token or grafana.token))
    return DataSourceLookup(
        server, types=["loki"], name=name, probe="/d", product="Loki", setting="its.name"
    )


@pytest.mark.parametrize("may_list", [True, False])
@pytest.mark.parametrize(
    ("logs", "default", "name", "expected"),
    [
        (["A"], "Metrics", None, "A"),
        (["A", "B"], "B", None, "B"),
        (["A", "B"], "B", "A", "A"),
        (["A", "B"], "B", "uid-a", "A"),
    ],
)
def test_the_named_the_default_or_the_only_one(
    grafana, backend, find, may_list, logs, default, name, expected
):
    kinds = {"Metrics": "prometheus"} | dict.fromkeys(logs, "loki")
    grafana.data_sources = [
        StandInDataSource(n, backend, k, n == default) for n, k in kinds.items()
    ]
    if not may_list:
        grafana.permissions.remove("datasources:read")

    found = find(name)

    assert found.name == expected
    assert found.url == f"{grafana.url}/api/datasources/proxy/uid/uid-{expected.lower()}"


@pytest.mark.parametrize(
    ("logs", "name", "words"),
    [
        ([], None, "has no Loki data source that"),
        (["B", "A"], None, 'none is the default. Set its.name to one of "A", "B".'),
        (["A"], "Metrics", 'has no Loki data source named "Metrics". Set its.name to one of "A".'),
        (list("ABCDEFGHIJKL"), None, '"J" and 2 more.'),
    ],
)
def test_a_choice_is_never_guessed(grafana, backend, find, logs, name, words):
    kinds = {"Metrics": "prometheus"} | dict.fromkeys(logs, "loki")
    grafana.data_sources = [StandInDataSource(n, backend, k) for n, k in kinds.items()]

    with pytest.raises(HttpError, match=words):
        find(name)


def test_failures_name_their_fix(grafana, backend, find):
    def reason(**options):
        with pytest.raises(HttpError) as raised:
            find(**options)
        return str(raised.value)

    grafana.data_sources = [StandInDataSource("A", backend + "/api", "loki", routes=["resources"])]
    assert reason().endswith('a query of "A" with status 400. Test the data source in Grafana.')
    assert reason(token="expired").endswith("status 401. Check grafana.token.")
    grafana.permissions.remove("datasources:query")
    assert reason().endswith("the permission datasources:query.")
    grafana.go_down()
    assert "cannot be reached" in reason()
    for rubbish in ("<html>Sign in", [1], [{"name": "A"}], None):
        grafana.answer_with(rubbish)
        assert reason().endswith("not Grafana's. Check grafana.url.")


def test_an_answer_is_read_only_up_to_a_limit(grafana, find, monkeypatch):
    monkeypatch.setattr("rootward.sources.grafana.client._LARGEST_ANSWER_MB", 1)
    grafana.answer_with("x" * (2 << 20))

    with pytest.raises(HttpError, match="larger than 1 MB"):
        find()


def test_it_is_looked_up_again_after_a_while_and_kept_if_that_fails(
    grafana, backend, find, monkeypatch
):
    kept, renewed = lookup_of(grafana), lookup_of(grafana)
    grafana.data_sources = [StandInDataSource("A", backend, "loki")]
    find(lookup=kept)
    monkeypatch.setattr("rootward.sources.grafana.client._KEPT_SECONDS", 0)
    find(lookup=renewed)
    grafana.data_sources = [StandInDataSource("B", backend, "loki")]

    assert [find(lookup=each).name for each in (kept, renewed)] == ["A", "B"]
    grafana.fail(503)
    assert find(lookup=renewed).name == "B"
