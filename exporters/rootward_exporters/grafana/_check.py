"""Checks the Grafana settings for `rootward doctor`, without writing anything."""

from collections.abc import Iterator, Mapping
from typing import Any

from rootward_exporters._setup_check import SetupCheck
from rootward_exporters.delivery import HttpError
from rootward_exporters.grafana._api import GrafanaApi
from rootward_exporters.settings import grafana_section
from rootward_exporters.view import INCIDENTS_DASHBOARD


def check_grafana(settings: Mapping[str, Any]) -> Iterator[SetupCheck]:
    if not (grafana := grafana_section(settings)):
        return
    api, fix = GrafanaApi(*grafana), "Give the service account the Editor role."
    api.find(["rootward"])
    try:
        lacking = {"annotations:create", "annotations:write"} - api.permissions()
    except HttpError:
        text = "Grafana accepts the token, but does not say whether it may write annotations."
        yield SetupCheck("grafana", "unchecked", text, fix)
    else:
        if lacking:
            text = f"The token lacks {' and '.join(sorted(lacking))}."
            yield SetupCheck("grafana", "problem", text, fix)
        else:
            yield SetupCheck("grafana", "ok", "The token may read and write annotations.")
    try:
        api.dashboard(INCIDENTS_DASHBOARD)
    except HttpError as error:
        if error.status == 404:
            text = "Grafana lacks the Incidents dashboard, to which messages link."
            yield SetupCheck("grafana", "warning", text, "Run `rootward dashboards push`.")
