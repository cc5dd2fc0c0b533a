"""Prepares a report's suspects, charts and call graph for the incident page."""

from dataclasses import dataclass

from rootward.model import Report, Snapshot, Suspect, culprit_name, suspect_title
from rootward.pages._chart import SvgChart, SvgChartBuilder
from rootward.pages._graph_layout import lay_out
from rootward.pages._graph_svg import GraphDrawing, draw_graph


@dataclass(frozen=True)
class SuspectCard:
    """A suspect on the page. `name` is displayed, and the feedback form submits `culprit`."""

    suspect: Suspect
    name: str
    culprit: str
    chart: SvgChart | None

    @property
    def reason(self) -> str | None:
        """The best reason. Evidence comes best first, and a change has a line of its own."""
        texts = (each.text for each in self.suspect.evidence)
        return next((text for text in texts if text != self.suspect.change), None)


@dataclass(frozen=True)
class ReportView:
    cards: list[SuspectCard]
    # None also when the first card shows the same series.
    symptom: SvgChart | None
    drawing: GraphDrawing | None
    cleared: list[tuple[str, str]]
    queries: tuple[str, ...]


def build_report_view(report: Report, snapshot: Snapshot) -> ReportView:
    name = report.name_of
    charts = SvgChartBuilder(snapshot, [suspect.onset.timestamp() for suspect in report.suspects])
    cards = []
    for suspect in report.suspects:
        reading = suspect.reading
        chart = charts.build(reading, name(reading), suspect.onset.timestamp()) if reading else None
        title, culprit = suspect_title(report, suspect), culprit_name(report, suspect)
        cards.append(SuspectCard(suspect, title, culprit, chart))

    symptom = report.symptom
    first = report.suspects[0].reading if report.suspects else None
    onset = report.suspects[0].onset.timestamp() if report.suspects else None
    is_shown = symptom and first and symptom.kpi == first.kpi

    roles = {name(suspect): "suspect" for suspect in report.suspects}
    roles |= {name(cause): "on the node" if cause.node else "cause" for cause in report.causes}
    roles |= {name(c): "cleared" for c in report.cleared if name(c) not in roles}
    alerted = report.path[-1] if report.path else name(symptom) if symptom else None
    layout = lay_out(report.graph.calls, report.path, alerted, list(roles))

    return ReportView(
        cards=cards,
        symptom=charts.build(symptom, name(symptom), onset) if symptom and not is_shown else None,
        drawing=draw_graph(layout, report, roles, alerted) if len(layout) > 1 else None,
        cleared=[(name(cleared), cleared.reason) for cleared in report.cleared],
        queries=snapshot.queries,
    )
