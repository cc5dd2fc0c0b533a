"""What the dashboards show of incidents and KPI clusters, read from the store at each scrape.

Every replica therefore gives the same series. No label is called `service`, `namespace` or
`cluster`, since a scrape often adds those itself.
"""

import re
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, Self, TypeVar

import sqlalchemy as sa
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from rootward.learning.clusters.model import KpiClusters
from rootward.model import Alert, InputError, Kpi, Report, Suspect
from rootward.model.feedback import OUTCOMES
from rootward.model.report import qualified_name, service_of
from rootward.model.wording import shortened
from rootward.service.store.database import UNAVAILABLE, Database
from rootward.service.store.records import KPI_CLUSTERS, packed_model
from rootward.service.store.schema import IS_RESOLVED, episodes, incidents, listings, models

_MOST_CALLS = 40
_LONGEST_LABEL = 250

_NEWEST = 10
_COUNTED = 1_000
_WEEK = 7 * 86_400
_MOST_CAUSES = 10
_MOST_CLUSTERS = 20
_MOST_MEMBERS = 10

_Row = sa.Row[Any]
_Digest = TypeVar("_Digest")


@dataclass(frozen=True)
class _OutcomeDigest:
    """The labels by which incidents are counted. A value that the incident lacks is empty."""

    cause: str
    kpi_cluster: str

    @classmethod
    def of(cls, report: Report) -> Self:
        first = report.suspects[0] if report.suspects else None
        return cls(
            cause=_label(_name(report.causes[0])) if report.causes else "",
            kpi_cluster=(first.kpi_cluster or "") if first else "",
        )


@dataclass(frozen=True)
class _GraphDigest:
    """A verdict and its graph: each service's role, and whether each call is on the path."""

    verdict: str
    cause: str
    kpi_cluster: str
    summary: str
    component: str
    mechanism: str
    roles: Mapping[str, str]
    calls: Mapping[tuple[str, str], bool]

    @classmethod
    def of(cls, report: Report) -> Self:
        steps = {frozenset(step) for step in pairwise(report.path)}
        roles = _roles(report)

        def distance(call: tuple[str, str]) -> tuple[bool, int]:
            return frozenset(call) not in steps, sum(end not in roles for end in call)

        # Grafana cannot draw a call from a service to itself.
        drawable = (call for call in report.graph.calls if call[0] != call[1])
        nearest = sorted(drawable, key=distance)[:_MOST_CALLS]
        roles = {end: "" for call in nearest for end in call} | roles
        outcome = _OutcomeDigest.of(report)
        return cls(
            report.verdict,
            outcome.cause,
            outcome.kpi_cluster,
            _label(
                f"Recovered. Until then: {report.summary}"
                if report.recovered_at
                else report.summary
            ),
            _label(report.causes[0].component) if report.causes else "",
            _label(report.causes[0].mechanism or "") if report.causes else "",
            {_label(name): role for name, role in roles.items()},
            {(_label(a), _label(b)): frozenset((a, b)) in steps for a, b in nearest},
        )


@dataclass(frozen=True)
class _ClusterDigest:
    size: int
    sample: frozenset[str]


class IncidentMetrics(Collector):
    def __init__(self, database: Database, public_url: str | None = None) -> None:
        self._database = database
        self._public_url = public_url
        self._newest = _DigestCache(_graph_digest)
        self._of_the_week = _DigestCache(_outcome)
        self._clusters = _DigestCache(_largest_clusters)

    def collect(self) -> list[Metric]:
        with suppress(*UNAVAILABLE), self._database.reading() as connection:
            recent = _diagnosed(_COUNTED).where(incidents.c.opened_at > time.time() - _WEEK)
            week = list(self._of_the_week.read(connection, recent).values())
            return [
                *self._describe_newest(connection),
                _count_causes(week),
                self._count_feedback(connection),
                *self._describe_clusters(connection, week),
            ]
        return []

    def _describe_newest(self, connection: sa.Connection) -> Iterator[Metric]:
        opened = _gauge(
            "incident_opened_timestamp_seconds",
            "When each of the newest incidents opened.",
            "incident status alert verdict cause kpi_cluster summary url component mechanism",
        )
        vertices = _gauge("incident_vertex", "A service in its graph.", "incident vertex role")
        calls = _gauge("incident_call", "A call in its graph.", "incident caller callee on_path")
        for row, (status, alert, digest) in self._newest.read(
            connection, _diagnosed(_NEWEST)
        ).items():
            url = f"{self._public_url}/incidents/{row.id}" if self._public_url else ""
            answer = digest.verdict, digest.cause, digest.kpi_cluster, digest.summary
            fault = digest.component, digest.mechanism
            opened.add_metric([row.id, status, alert, *answer, url, *fault], row.opened_at)
            for vertex, role in digest.roles.items():
                vertices.add_metric([row.id, vertex, role], 1)
            for call, on_path in digest.calls.items():
                calls.add_metric([row.id, *call, str(on_path).lower()], 1)
        yield from (opened, vertices, calls)

    def _count_feedback(self, connection: sa.Connection) -> Metric:
        judged = (
            sa.select(listings.c.outcome).join(incidents).where(listings.c.outcome.in_(OUTCOMES))
        )
        newest = judged.where(incidents.c.merged_into.is_(None)).order_by(incidents.c.number.desc())
        counts = Counter(connection.scalars(newest.limit(_COUNTED)))
        gauge = _gauge("feedback_incidents", "Incidents, by what responders said.", "outcome")
        for outcome in OUTCOMES:
            gauge.add_metric([outcome], counts[outcome])
        return gauge

    def _describe_clusters(
        self, connection: sa.Connection, week: list[_OutcomeDigest]
    ) -> Iterator[Metric]:
        fitted = _gauge("kpi_clusters_timestamp_seconds", "When the KPIs were last clustered.")
        sizes = _gauge("kpi_cluster_size", "KPIs in each of the largest clusters.", "kpi_cluster")
        members = _gauge("kpi_cluster_member", "A sample of its KPIs.", "kpi_cluster kpi")
        blamed = _gauge("kpi_cluster_incidents", "The week's causes in it.", "kpi_cluster")
        causes = Counter(outcome.kpi_cluster for outcome in week if outcome.cause)
        query = sa.select(models.c.fitted_at).where(models.c.name == KPI_CLUSTERS)
        for row, clusters in self._clusters.read(connection, query).items():
            fitted.add_metric([], row.fitted_at)
            for tag, cluster in clusters.items():
                sizes.add_metric([tag], cluster.size)
                blamed.add_metric([tag], causes[tag])
                for kpi in cluster.sample:
                    members.add_metric([tag, kpi], 1)
        yield from (fitted, sizes, members, blamed)


class _DigestCache(Generic[_Digest]):
    """Caches a digest for each row of a query. A row must change whenever its digest would."""

    def __init__(self, digest: Callable[[sa.Connection, _Row], _Digest]) -> None:
        self._digest = digest
        self._known: Mapping[_Row, _Digest] = {}

    def read(self, connection: sa.Connection, query: sa.Select[Any]) -> Mapping[_Row, _Digest]:
        known = self._known
        self._known = current = {
            row: known[row] if row in known else self._digest(connection, row)
            for row in connection.execute(query).all()
        }
        return current


def _label(text: str) -> str:
    return shortened(re.sub(r"[\x00-\x1f\x7f]", " ", text), _LONGEST_LABEL)


def _roles(report: Report) -> dict[str, str]:
    return (
        dict.fromkeys(report.path[:_MOST_CALLS], "passes it on")
        | dict.fromkeys(map(report.name_of, report.suspects), "suspect")
        | dict.fromkeys(report.path[1:][-1:], "alert")
        | dict.fromkeys(map(report.name_of, report.causes), "cause")
    )


def _name(suspect: Suspect) -> str:
    return suspect.host or qualified_name(service_of(suspect))


def _diagnosed(most: int) -> sa.Select[Any]:
    column = incidents.c
    return (
        sa.select(column.id, column.revision, column.opened_at, column.resolved_at)
        .where(column.merged_into.is_(None), column.report.is_not(None))
        .order_by(column.number.desc())
        .limit(most)
    )


def _report(connection: sa.Connection, row: _Row) -> Report:
    query = sa.select(incidents.c.report).where(incidents.c.id == row.id)
    return Report.model_validate_json(connection.execute(query).scalar_one())


def _outcome(connection: sa.Connection, row: _Row) -> _OutcomeDigest:
    return _OutcomeDigest.of(_report(connection, row))


def _graph_digest(connection: sa.Connection, row: _Row) -> tuple[str, str, _GraphDigest]:
    resolved = connection.scalar(sa.select(IS_RESOLVED).where(incidents.c.id == row.id))
    status = "resolved" if resolved else "firing" if row.resolved_at is None else "unheard"
    query = sa.select(episodes.c.alert).where(episodes.c.incident_id == row.id)
    first = connection.scalar(
        query.order_by(episodes.c.starts_at_ms, episodes.c.fingerprint).limit(1)
    )
    alert = _label(Alert.model_validate_json(first).name) if first else ""
    return status, alert, _GraphDigest.of(_report(connection, row))


def _largest_clusters(connection: sa.Connection, _row: _Row) -> dict[str, _ClusterDigest]:
    try:
        members = KpiClusters.from_bytes(packed_model(connection, KPI_CLUSTERS) or b"").members()
    except InputError:  # The clustering job reports this, and replaces them.
        return {}
    return {
        tag: _ClusterDigest(len(kpis), frozenset(map(_kpi_name, kpis[:_MOST_MEMBERS])))
        for tag, kpis in list(members.items())[:_MOST_CLUSTERS]
    }


def _kpi_name(kpi: Kpi) -> str:
    ends = (qualified_name(end) for end in (kpi.caller, kpi.service) if end)
    return _label(f"{' → '.join(ends)} {kpi.signal}")


def _count_causes(week: list[_OutcomeDigest]) -> Metric:
    gauge = _gauge("incident_causes", "The week's incidents with each frequent cause.", "cause")
    for cause, count in Counter(o.cause for o in week if o.cause).most_common(_MOST_CAUSES):
        gauge.add_metric([cause], count)
    return gauge


def _gauge(name: str, help_text: str, labels: str = "") -> GaugeMetricFamily:
    return GaugeMetricFamily(f"rootward_{name}", help_text, labels=labels.split())
