"""The steps of a diagnosis, in order."""

from dataclasses import replace

from rootward.diagnosis._context import Context
from rootward.diagnosis.checks._changes import weigh_changes
from rootward.diagnosis.checks._clusters import weigh_peers
from rootward.diagnosis.checks._nodes import blame_nodes
from rootward.diagnosis.checks._rank import rank
from rootward.diagnosis.checks._shocks import weigh_shocks
from rootward.diagnosis.detect._alerted import with_directions
from rootward.diagnosis.detect._detect import detect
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
    """The costly steps, which read only the series, are done once. It holds their large tables."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._units = snapshot.units
        snapshot, raw_signals = normalize(snapshot)
        snapshot = with_directions(snapshot)
        detection = detect(snapshot)
        troubles = group_anomalies(detection, snapshot)
        alignments = align_with_symptom(troubles, detection)
        graph = connect(troubles, alignments)
        root_causes = find_causes(graph, detection)
        self._ranking = rank(graph, root_causes, alignments)
        self._context = Context(snapshot, raw_signals, detection, graph, root_causes)

    def report(self) -> Report:
        return self._conclude(self._context)

    def report_on(self, closer: Snapshot) -> Report:
        """What `diagnose` gives for the same snapshot with more slices, nodes, units and gaps."""
        if closer.units != self._units:
            return diagnose(closer)  # Units bear on the early steps too.
        snapshot = replace(
            self._context.snapshot,
            slices=closer.slices,
            node_series=closer.node_series,
            gaps=closer.gaps,
        )
        return self._conclude(replace(self._context, snapshot=snapshot))

    def _conclude(self, context: Context) -> Report:
        candidates = self._ranking
        for weigh in (weigh_shocks, weigh_changes, blame_nodes, weigh_peers):
            candidates = weigh(candidates, context)
        return write_report(candidates, context)
