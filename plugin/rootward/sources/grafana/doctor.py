"""Checks whether the Grafana token may read the rules that Grafana manages."""

from collections.abc import Iterator
from http import HTTPStatus

from rootward.integration import SetupCheck
from rootward_exporters.delivery import ExportError, send
from rootward_exporters.settings import GrafanaSettings

# The permission that this route needs differs between releases, so Grafana is asked for a rule.
# It checks the permission before it looks for the rule.
_MISSING_RULE = "/api/v1/provisioning/alert-rules/rootward-no-such-rule"


def check_grafana_rules(grafana: GrafanaSettings) -> Iterator[SetupCheck]:
    """Says nothing if Grafana is down or refuses the token, which the exporter's check reports."""
    if not (grafana.url and grafana.token):
        return
    try:
        status = send(
            "Grafana", "GET", grafana.url.rstrip("/") + _MISSING_RULE, grafana.token
        ).status
    except ExportError:
        return
    if status == HTTPStatus.FORBIDDEN:
        yield SetupCheck(
            "grafana",
            "warning",
            "The token may not read alert rules. That matters only for the alerts of Grafana"
            " Alerting, which are then diagnosed without their rule.",
            "If you use those, give the service account the permission alert.provisioning:read.",
        )
    elif status == HTTPStatus.NOT_FOUND:
        yield SetupCheck("grafana", "ok", "The token is not refused access to alert rules.")
