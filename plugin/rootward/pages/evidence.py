"""What lets a reader check a sentence: its series' chart, its query, and links that run it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256

from rootward.model import Alert, Evidence, Kpi, Metric, Reading, Report, Slice, Snapshot, Suspect
from rootward.model.links import explore_url, graph_url
from rootward.model.report import MetricName
from rootward.pages.chart import SvgChart, SvgChartBuilder

_MOST_ALERTED = 3


@dataclass(frozen=True)
class QueryLinks:
    """Where a browser can run a query. `datasource` is Prometheus's in Grafana."""

    grafana_url: str | None = None
    datasource: str | None = None
    prometheus_url: str | None = None


@dataclass(frozen=True)
class Trace:
    """`key` is its id in the page. A series is drawn once, and a repeat only points at it."""

    key: str
    is_repeat: bool = False
    is_alerted: bool = False
    chart: SvgChart | None = None
    query: str | None = None
    links: tuple[tuple[str, str], ...] = ()


class Tracer:
    """Gives the traces of one page. Ask in the order in which they are shown."""

    def __init__(
        self, report: Report, snapshot: Snapshot, alerts: Sequence[Alert], links: QueryLinks
    ) -> None:
        self._report, self._snapshot, self._links = report, snapshot, links
        told = [each for suspect in report.contenders for each in suspect.evidence]
        onsets = [*(s.onset for s in report.contenders), *(e.onset for e in told if e.onset)]
        self._charts = SvgChartBuilder(snapshot, [each.timestamp() for each in onsets])
        self._alerted: dict[object, Reading | Kpi] = {}
        if report.symptom:
            self._alerted[report.symptom.kpi] = report.symptom
        for kpi in filter(None, (each.watched for each in snapshot.symptoms)):
            self._alerted.setdefault(kpi, kpi)
        self._drawn: set[str] = set()
        # An alert has the address that Prometheus gives to browsers. But the server of one cluster
        # lacks the labels by which a store of several is queried.
        sources = (alert.generator_url.partition("/graph?g0.") for alert in alerts)
        own = next((base for base, found, _ in sources if found), None)
        self._prometheus = (None if report.scope else own) or links.prometheus_url

    def of_evidence(self, evidence: Evidence) -> Trace | None:
        if not (reading := evidence.reading):
            return self.of_metric(evidence.metric) if evidence.metric else None
        if part := next((Slice(reading.kpi, *pair) for pair in evidence.slice.items()), None):
            query = self._snapshot.slice_queries.get(part)
            return self._trace(part, self._report.name_of(reading), query, evidence.onset)
        return self._of_kpi(reading, evidence.onset)

    def of_metric(self, name: MetricName) -> Trace | None:
        metric = next(filter(name.is_about, self._snapshot.other_metrics), None)
        return self._trace(metric, name.service, metric.query) if metric else None

    def of_suspect(self, suspect: Suspect) -> Trace | None:
        """Its own series, unless its evidence has shown that."""
        trace = suspect.reading and self._of_kpi(suspect.reading, suspect.onset)
        return None if not trace or trace.is_repeat else trace

    def of_alerts(self) -> Iterator[Trace]:
        """The alerted series that nothing has shown yet, even those that could not be judged."""
        for series in [*self._alerted.values()][:_MOST_ALERTED]:
            if (trace := self._of_kpi(series)) and not trace.is_repeat:
                yield trace

    def _of_kpi(self, shown: Reading | Kpi, onset: datetime | None = None) -> Trace | None:
        kpi, snapshot = shown.kpi if isinstance(shown, Reading) else shown, self._snapshot
        name = self._report.name_of(shown) if isinstance(shown, Reading) else kpi.service.name
        rules = (each.query for each in snapshot.symptoms if each.watched == kpi)
        return self._trace(
            shown, name, snapshot.series_queries.get(kpi) or next(rules, None), onset
        )

    def _trace(
        self,
        shown: Reading | Kpi | Slice | Metric,
        name: str,
        query: str | None,
        onset: datetime | None = None,
    ) -> Trace | None:
        series = shown.kpi if isinstance(shown, Reading) else shown
        key = f"series-{sha256(ascii(series).encode()).hexdigest()[:12]}"
        if key in self._drawn:
            return Trace(key, is_repeat=True)
        chart = self._charts.build(shown, name, onset.timestamp() if onset else None)
        if not (chart or query):
            return None
        self._drawn.add(key)
        return Trace(key, False, series in self._alerted, chart, query, tuple(self._opening(query)))

    def _opening(self, query: str | None) -> Iterator[tuple[str, str]]:
        if not (query and (period := self._charts.period)):
            return
        if grafana := self._links.grafana_url:
            source = self._links.datasource
            yield "Grafana", explore_url(grafana, "prometheus", source, query, *period)
        if self._prometheus:
            yield "Prometheus", graph_url(self._prometheus, query, *period)
