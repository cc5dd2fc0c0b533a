"""Whether the Grafana token may read alert rules."""

from rootward.sources import Sources
from rootward.sources.grafana.settings import GrafanaSettings


def statuses(grafana, token=None):
    settings = GrafanaSettings(url=grafana.url, token=token or grafana.token)
    return [check.status for check in Sources({"grafana": settings}).check([])]


def test_a_token_that_may_read_rules_is_fine(grafana):
    assert statuses(grafana) == ["ok"]
    assert [request.method for request in grafana.requests] == ["GET"]


def test_a_token_that_may_not_is_no_problem(grafana):
    grafana.fail(403)

    assert statuses(grafana) == ["warning"]


def test_what_the_exporters_check_reports_is_not_repeated(grafana):
    assert statuses(grafana, "wrong") == []
    grafana.go_down()
    assert statuses(grafana) == []
