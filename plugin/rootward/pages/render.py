"""Renders the HTML pages. Their links are relative, so they work behind any path prefix."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from difflib import get_close_matches
from functools import cache
from typing import Self

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rootward.model import Alert, Incident, Report, Snapshot, Truth
from rootward.model.alert import RelatedIncident, subject_labels
from rootward.model.feedback import LONGEST_NOTE, FeedbackEntry, ListOverview, ShownAnswer
from rootward.model.report import qualified_name, service_of
from rootward.model.signals import spoken
from rootward.model.wording import clock, duration, left_to_right, shortened, split_at_times
from rootward.pages.evidence import QueryLinks
from rootward.pages.incident import SCRIPT, alert_names, incident_values

_MOST_OFFERED = 2000

# The labels that name what an alert is about, the most telling first.
_SUBJECT_LABELS = (
    *("deployment", "statefulset", "daemonset", "service", "service_name", "app", "application"),
    *("destination_workload", "workload", "queue", "datname", "node"),
)
# These often name the exporter that reports on it instead.
_TARGET_LABELS = ("pod", "job", "instance", "namespace")

# Control characters, halves of surrogate pairs, and the marks that reorder the text around them.
_UNPRINTABLE = re.compile("[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
_WEB_ADDRESS = re.compile(r"https?://[^\s/\\]\S*", re.IGNORECASE)


@dataclass(frozen=True)
class KnownNames:
    """The form lists `offered`. `accepted` also has each service with and without its namespace."""

    offered: list[str]
    accepted: frozenset[str]

    @classmethod
    def of(cls, report: Report | None, snapshot: Snapshot | None) -> Self:
        snapshot, suspects = snapshot or Snapshot(), report.suspects if report else ()
        services = {kpi.service for kpi in snapshot.series} | {*snapshot.logs, *snapshot.screened}
        services |= {end for call in snapshot.calls for end in call}
        services |= {service_of(suspect) for suspect in suspects if not suspect.node}
        nodes = {edge.target.name for edge in snapshot.edges if edge.pod}
        nodes |= {suspect.node for suspect in suspects if suspect.node}
        counts = Counter(service.name for service in services)
        names = {qualified_name(s) if counts[s.name] > 1 else s.name for s in services}
        return cls(
            [*sorted(names - nodes), *sorted(nodes)][:_MOST_OFFERED],
            frozenset({*counts, *map(qualified_name, services), *nodes}),
        )

    def spelling(self, name: str) -> str:
        """The known name that differs from `name` only in case, or else `name`."""
        alike = [each for each in self.accepted if each.casefold() == name.casefold()]
        return alike[0] if len(alike) == 1 else name

    def has(self, name: str) -> bool:
        return self.spelling(name) in self.accepted

    def nearest(self, name: str) -> str | None:
        """The offered name of which `name` may be a misspelling."""
        folded = {each.casefold(): each for each in self.offered}
        return next((folded[each] for each in get_close_matches(name.casefold(), folded, 1)), None)


@dataclass(frozen=True)
class IncidentListItem:
    incident: Incident
    report: Report | None
    truth: Truth | None
    # How the first answer fared against `truth`.
    outcome: str | None

    @property
    def subjects(self) -> list[str]:
        """What the alerts are about, with those that still fire first."""
        alerts = sorted(self.incident.alerts, key=lambda alert: alert.status != "firing")
        symptom = self.report.symptom if self.report else None
        alerted = [symptom.service] if symptom else []
        return _named(alerts, _SUBJECT_LABELS) or alerted or _named(alerts, _TARGET_LABELS)


def render_list(
    rows: Sequence[IncidentListItem],
    *,
    filters: Mapping[str, str],
    is_signed_in: bool,
    is_first: bool = True,
    next_cursor: str | None = None,
    overview: ListOverview | None = None,
    error: str | None = None,
) -> str:
    """The page at `incidents`. `filters` are as they were typed, and `error` is about them."""
    return _render(
        "list",
        home="incidents",
        rows=rows,
        filters=filters,
        is_signed_in=is_signed_in,
        is_first=is_first,
        next_cursor=next_cursor,
        overview=overview,
        error=error,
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
    answers: Sequence[ShownAnswer] = (),
    related: Sequence[RelatedIncident] = (),
    links: QueryLinks | None = None,
) -> str:
    """The page at `incidents/ID`. `failures` has the error of each exporter that is stuck."""
    return _render(
        "incident",
        home="../incidents",
        name=f"Incident {incident.id}",
        has_case=snapshot is not None,
        feedback=feedback,
        longest_note=LONGEST_NOTE,
        known_names=KnownNames.of(report, snapshot),
        failures=failures or {},
        shadow=shadow,
        **incident_values(
            incident.alerts,
            snapshot or Snapshot(),
            report,
            incident,
            next_diagnosis,
            answers,
            related,
            links,
        ),
    )


def render_case(name: str, snapshot: Snapshot, report: Report, alerts: Sequence[Alert]) -> str:
    """An incident's page as a standalone file, without the parts that need a service."""
    return _render("incident", home=None, name=name, **incident_values(alerts, snapshot, report))


def render_question(
    typed: Mapping[str, str],
    note: str = "",
    answer: tuple[Snapshot, Report] | None = None,
    links: QueryLinks | None = None,
) -> str:
    """The page at `ask`. `note` says what `answer` is about, or why there is none."""
    values = incident_values((), *answer, links=links) if answer else {"report": None}
    return _render("question", home="incidents", name=note, typed=typed, **values)


def render_not_saved(fields: Mapping[str, str], services: Sequence[str], message: str) -> str:
    """The page at `incidents/ID/feedback`, with the form as it was posted."""
    home = "../../incidents"
    return _render("not_saved", home=home, fields=fields, services=services, message=message)


def render_sign_in(
    action: str, next_page: str, fields: Sequence[tuple[str, str]], *, is_wrong: bool
) -> str:
    """`fields` are those of a form that was posted to `next_page` without the token."""
    return _render(
        "sign_in", home=None, action=action, next_page=next_page, fields=fields, is_wrong=is_wrong
    )


def render_error(title: str, message: str, home: str) -> str:
    return _render("error", home=home, title=title, message=message)


def _named(alerts: Sequence[Alert], labels: Sequence[str]) -> list[str]:
    names = (next(filter(None, map(subject_labels(alert).get, labels)), "") for alert in alerts)
    return list(filter(None, dict.fromkeys(names)))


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
        "clock": lambda moment: clock(moment, datetime.now(UTC)),
        "duration": duration,
        "left_to_right": left_to_right,
        "shortened": shortened,
        "split_at_times": split_at_times,
        "spoken": spoken,
        "utc": _utc,
    }
    environment.globals["script"] = SCRIPT
    environment.tests["web_address"] = _WEB_ADDRESS.fullmatch
    return environment


def _printable(value: object) -> object:
    if isinstance(value, str) and not isinstance(value, Markup):
        return _UNPRINTABLE.sub("\ufffd", value)
    return value


def _utc(moment: datetime, form: str = "%Y-%m-%d %H:%M UTC") -> str:
    return moment.astimezone(UTC).strftime(form)
