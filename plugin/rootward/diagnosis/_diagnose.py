"""The steps of a diagnosis, in order."""

from rootward.diagnosis._context import Context
from rootward.diagnosis.checks._changes import weigh_changes
from rootward.diagnosis.checks._clusters import weigh_peers
from rootward.diagnosis.checks._nodes import blame_nodes
from rootward.diagnosis.checks._rank import rank
from rootward.diagnosis.checks._shocks import weigh_shocks
from rootward.diagnosis.detect._alerted import with_directions
from rootward.diagnosis.detect._detect import Detection, detect
from rootward.diagnosis.detect._normalize import normalize
from rootward.diagnosis.graph._alignment import align_with_symptom
from rootward.diagnosis.graph._causal_graph import group_anomalies
from rootward.diagnosis.graph._edges import connect
from rootward.diagnosis.graph._root_causes import find_causes
from rootward.diagnosis.report._report import write_report
from rootward.model import Report, Snapshot


def diagnose(snapshot: Snapshot) -> Report:
    """Name the likeliest causes of the snapshot's symptoms.

    Touches no network, clock or disk, and gives the same answer each time.
    """
    return Diagnosis(snapshot).report()


class Diagnosis:
    """A diagnosis that keeps its costly part, the detection, for a second look."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._context = analyse(snapshot)

    def report(self) -> Report:
        return _conclude(self._context)

    def report_on(self, closer: Snapshot) -> Report:
        """What `diagnose` gives for the same snapshot with more slices, components and gaps."""
        return _conclude(analyse(closer, self._context.detection))


def analyse(snapshot: Snapshot, earlier: Detection | None = None) -> Context:
    snapshot, raw_signals = normalize(snapshot)
    snapshot = with_directions(snapshot)
    detection = detect(snapshot, earlier)
    vertices = group_anomalies(detection, snapshot)
    alignments = align_with_symptom(vertices, detection)
    graph = connect(vertices, alignments)
    root_causes = find_causes(graph, detection)
    return Context(snapshot, raw_signals, detection, graph, root_causes, alignments)


def _conclude(context: Context) -> Report:
    candidates = rank(context.graph, context.root_causes, context.alignments)
    for weigh in (weigh_shocks, weigh_changes, blame_nodes, weigh_peers):
        candidates = weigh(candidates, context)
    return write_report(candidates, context)
