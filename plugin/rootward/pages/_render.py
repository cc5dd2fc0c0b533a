"""Renders the HTML pages. Their links are relative, so they work behind any path prefix."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rootward.model import (
    Alert,
    FeedbackEntry,
    Incident,
    ListOverview,
    Report,
    Snapshot,
    duration,
    left_to_right,
    shortened,
    spoken,
)
from rootward.pages._alerts_view import alert_names
from rootward.pages._incident_values import incident_values
from rootward.pages._known_names import KnownNames
from rootward.pages._list_item import IncidentListItem

# Control characters, halves of surrogate pairs, and the marks that reorder the text around them.
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE)


def render_list(
    rows: Sequence[IncidentListItem],
    *,
    is_first: bool,
    next_cursor: str | None,
    filters: Mapping[str, str],
    overview: ListOverview | None,
) -> str:
    """The page at `incidents`. `filters` has the search and the filters as they were typed."""
    return _render(
        "list",
        home="incidents",
        rows=rows,
        is_first=is_first,
        next_cursor=next_cursor,
        filters=filters,
        overview=overview,
    )


def render_incident(
    incident: Incident,
    snapshot: Snapshot | None,
    report: Report | None,
    *,
    feedback: Sequence[FeedbackEntry] = (),
    failures: Mapping[str, str] | None = None,
    shadow: bool = False,
    next_diagnosis: datetime | None = None,
) -> str:
    """The page at `incidents/ID`. `failures` has the error of each exporter that is stuck."""
    return _render(
        "incident",
        home="../incidents",
        name=f"Incident {incident.id}",
        has_case=snapshot is not None,
        feedback=feedback,
        known_names=KnownNames.of(report, snapshot),
        failures=failures or {},
        shadow=shadow,
        **incident_values(
            incident.alerts, snapshot or Snapshot(), report, incident, next_diagnosis
        ),
    )


def render_case(name: str, snapshot: Snapshot, report: Report, alerts: Sequence[Alert]) -> str:
    """An incident's page as a standalone file, without the parts that need a service."""
    return _render("incident", home=None, name=name, **incident_values(alerts, snapshot, report))


def render_error(title: str, message: str, home: str) -> str:
    return _render("error", home=home, title=title, message=message)


def _render(template: str, **values: object) -> str:
    return _environment().get_template(f"{template}.html.j2").render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("rootward.pages", ""),
        autoescape=True,
        auto_reload=False,
        finalize=_printable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "alert_names": alert_names,
        "duration": duration,
        "left_to_right": left_to_right,
        "shortened": shortened,
        "spoken": spoken,
        "utc": _utc,
    }
    environment.tests["web_address"] = _WEB_ADDRESS.fullmatch
    return environment


def _printable(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return _UNPRINTABLE.sub("\ufffd", value)
    return value


def _utc(moment: datetime, form: str = "%Y-%m-%d %H:%M UTC") -> str:
    return moment.astimezone(UTC).strftime(form)
