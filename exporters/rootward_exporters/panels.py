"""Finds the Grafana panel that an alert names, and links to it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from rootward.model import Alert

INCIDENTS_DASHBOARD = "rootward-incidents"

_UID = r"[A-Za-z0-9_-]{1,40}"
_DASHBOARD_URL = re.compile(rf"[^?#]*/d(?:-solo)?/({_UID})(?:/[^?#]*)?(?:\?([^#]*))?(?:#.*)?")
_LINKS = ("panelurl", "panel", "dashboardurl", "dashboard", "grafanaurl", "grafana")
_MAX_LINK_LENGTH = 1000
_BEFORE, _AFTER = timedelta(minutes=30), timedelta(minutes=15)


class GrafanaPanel(NamedTuple):
    """Without an `id`, the whole dashboard. `variables` are its link's `var-` parameters."""

    dashboard: str
    id: int | None = None
    variables: tuple[tuple[str, str], ...] = ()

    def within(self, scope: Mapping[str, str]) -> "GrafanaPanel":
        """Sets the variables that are named after the scope's labels, unless the link does."""
        given = dict(self.variables)
        wanted = ((f"var-{name.replace('.', '_')}", value) for name, value in sorted(scope.items()))
        variables = (*self.variables, *(pair for pair in wanted if pair[0] not in given))
        fits = len(urlencode(variables, errors="replace")) <= _MAX_LINK_LENGTH
        return self._replace(variables=variables) if fits else self


def named_panels(alerts: Iterable[Alert]) -> Iterator[GrafanaPanel]:
    """Each panel once, in the order of the alerts."""
    seen = set()
    for alert in alerts:
        if (panel := _panel_of(alert.annotations)) and (panel.dashboard, panel.id) not in seen:
            seen.add((panel.dashboard, panel.id))
            yield panel


def panel_url(panel: GrafanaPanel, grafana_url: str, start: datetime, end: datetime | None) -> str:
    """The panel from well before `start` to a little after `end`, or to now."""
    query = [
        ("from", str(milliseconds(start - _BEFORE))),
        ("to", str(milliseconds(end + _AFTER)) if end else "now"),
        *([] if panel.id is None else [("viewPanel", str(panel.id))]),
        *panel.variables,
    ]
    return f"{grafana_url.rstrip('/')}/d/{panel.dashboard}?{urlencode(query, errors='replace')}"


def milliseconds(moment: datetime) -> int:
    return round(moment.timestamp() * 1000)


def _panel_of(annotations: Mapping[str, str]) -> GrafanaPanel | None:
    # Grafana writes `__dashboardUid__`, and people write `dashboard_uid` or `dashboardUId`.
    named = {key.replace("_", "").lower(): text.strip() for key, text in annotations.items()}
    if re.fullmatch(_UID, named.get("dashboarduid", "")):
        return GrafanaPanel(named["dashboarduid"], _number(named.get("panelid", "")))
    return next(filter(None, (_panel_from_url(named[key]) for key in _LINKS if key in named)), None)


def _panel_from_url(url: str) -> GrafanaPanel | None:
    """The panel in a dashboard URL. Its host is ignored: links go to the configured Grafana."""
    found = _DASHBOARD_URL.fullmatch(url[:_MAX_LINK_LENGTH])
    if not found:
        return None
    query = parse_qsl(found[2] or "")
    number = next((text for key, text in query if key in ("viewPanel", "panelId")), "")
    variables = tuple(pair for pair in query if pair[0].startswith("var-"))
    fits = len(urlencode(variables, errors="replace")) <= _MAX_LINK_LENGTH
    return GrafanaPanel(found[1], _number(number), variables if fits else ())


def _number(text: str) -> int | None:
    found = re.fullmatch(r"(?:panel-)?([0-9]{1,9})", text)
    return int(found[1]) if found else None
