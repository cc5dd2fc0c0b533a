"""What lets a reader check a sentence: its series' chart, its query, and links that run it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256

from rootward.model import Alert, Evidence, Kpi, Reading, Report, Slice, Snapshot, Suspect
from rootward.model.links import explore_url, graph_url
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
        self._alerted = dict.fromkeys(each.watched for each in snapshot.symptoms)
        self._drawn: set[Kpi | Slice] = set()
        # An alert has the address that Prometheus gives to browsers. But the server of one cluster
        # lacks the labels by which a store of several is queried.
        sources = (alert.generator_url.partition("/graph?g0.") for alert in alerts)
        own = next((base for base, found, _ in sources if found), None)
        self._prometheus = (None if report.scope else own) or links.prometheus_url

    def of_evidence(self, evidence: Evidence) -> Trace | None:
        if not (reading := evidence.reading):
            return None
        part = next((Slice(reading.kpi, *pair) for pair in evidence.slice.items()), None)
        return self._trace(reading, evidence.onset, part)

    def of_suspect(self, suspect: Suspect) -> Trace | None:
        """Its own series, unless its evidence has shown that."""
        trace = suspect.reading and self._trace(suspect.reading, suspect.onset)
        return None if not trace or trace.is_repeat else trace

    def of_alerts(self) -> Iterator[Trace]:
        """The alerted series that nothing has shown yet, even those that could not be judged."""
        judged = self._report.symptom
        others = (kpi for kpi in self._alerted if kpi and not (judged and kpi == judged.kpi))
        alerted: list[Reading | Kpi] = [judged, *others] if judged else [*others]
        for series in alerted[:_MOST_ALERTED]:
            if (trace := self._trace(series)) and not trace.is_repeat:
                yield trace

    def _trace(
        self, shown: Reading | Kpi, onset: datetime | None = None, part: Slice | None = None
    ) -> Trace | None:
        kpi = shown.kpi if isinstance(shown, Reading) else shown
        snapshot, series = self._snapshot, part or kpi
        key = f"series-{sha256(ascii(series).encode()).hexdigest()[:12]}"
        if series in self._drawn:
            return Trace(key, is_repeat=True)
        rules = (each.query for each in snapshot.symptoms if each.watched == kpi)
        query = snapshot.series_queries.get(kpi) or next(rules, None)
        query = snapshot.slice_queries.get(part) if part else query
        name = self._report.name_of(shown) if isinstance(shown, Reading) else kpi.service.name
        chart = self._charts.build(part or shown, name, onset.timestamp() if onset else None)
        if not (chart or query):
            return None
        self._drawn.add(series)
        judged = self._report.symptom
        is_alerted = series in self._alerted or bool(judged and series == judged.kpi)
        return Trace(key, False, is_alerted, chart, query, tuple(self._opening(query)))

    def _opening(self, query: str | None) -> Iterator[tuple[str, str]]:
        if not (query and (period := self._charts.period)):
            return
        if grafana := self._links.grafana_url:
            source = self._links.datasource
            yield "Grafana", explore_url(grafana, "prometheus", source, query, *period)
        if self._prometheus:
            yield "Prometheus", graph_url(self._prometheus, query, *period)
