"""The steps of a diagnosis, in order."""

from collections.abc import Mapping

from rootward.diagnosis.checks import run_checks
from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.detect import Detection, detect
from rootward.diagnosis.detect.normalize import normalize, ownerless_series, with_directions
from rootward.diagnosis.graph.alignment import align_with_symptom
from rootward.diagnosis.graph.candidates import find_candidates, relevant
from rootward.diagnosis.graph.causal_graph import group_anomalies
from rootward.diagnosis.graph.edges import connect
from rootward.diagnosis.graph.origins import find_causes
from rootward.diagnosis.report.report import write_report
from rootward.diagnosis.score import WEIGHTS, score
from rootward.model import Report, Snapshot


def diagnose(snapshot: Snapshot) -> Report:
    """Name the likeliest causes of the snapshot's symptoms.

    Touches no network, clock or disk, and gives the same answer each time.
    """
    return conclude(analyse(snapshot))


def analyse(snapshot: Snapshot, earlier: Detection | None = None) -> Context:
    """Baselines, anomalies and the causal graph.

    `earlier` saves time. It is the detection of the same snapshot before its drill-down.
    """
    snapshot, raw_signals = normalize(snapshot)
    snapshot = with_directions(snapshot)
    detection = detect(snapshot, earlier)
    vertices = group_anomalies(detection, snapshot)
    alignments = align_with_symptom(vertices, detection)
    graph = connect(vertices, alignments)
    root_causes = find_causes(graph, detection)
    ownerless = ownerless_series(snapshot)
    found = (
        c for c in find_candidates(graph, root_causes, alignments) if c.service not in ownerless
    )
    candidates = relevant(found, graph, snapshot)
    return Context(snapshot, raw_signals, detection, graph, root_causes, candidates)


def conclude(context: Context, weights: Mapping[str, float] = WEIGHTS) -> Report:
    findings = list(run_checks(context))
    return write_report(score(findings, context.graph, weights), findings, context)
