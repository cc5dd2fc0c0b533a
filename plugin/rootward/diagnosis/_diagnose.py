"""The steps of a diagnosis, in order."""

from dataclasses import replace

from rootward.diagnosis._causal_graph import group_anomalies
from rootward.diagnosis._changes import weigh_changes
from rootward.diagnosis._complaints import with_directions
from rootward.diagnosis._connect import connect
from rootward.diagnosis._detect import detect
from rootward.diagnosis._explain import explain
from rootward.diagnosis._inquiry import Inquiry
from rootward.diagnosis._judge import judge
from rootward.diagnosis._nodes import blame_nodes
from rootward.diagnosis._peers import weigh_peers
from rootward.diagnosis._rank import rank
from rootward.diagnosis._relate import relate
from rootward.diagnosis._restate import restate
from rootward.diagnosis._shocks import weigh_shocks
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
        snapshot, sources = restate(snapshot)
        snapshot = with_directions(snapshot)
        detection = detect(snapshot)
        troubles = group_anomalies(detection, snapshot)
        relations = relate(troubles, detection)
        graph = connect(troubles, relations)
        findings = explain(graph, detection)
        self._ranking = rank(graph, findings, relations)
        self._inquiry = Inquiry(snapshot, sources, detection, graph, findings)

    def report(self) -> Report:
        return self._conclude(self._inquiry)

    def report_on(self, closer: Snapshot) -> Report:
        """What `diagnose` gives for the same snapshot with more slices, nodes, units and gaps."""
        if closer.units != self._units:
            return diagnose(closer)  # Units bear on the early steps too.
        snapshot = replace(
            self._inquiry.snapshot,
            slices=closer.slices,
            node_series=closer.node_series,
            gaps=closer.gaps,
        )
        return self._conclude(replace(self._inquiry, snapshot=snapshot))

    def _conclude(self, inquiry: Inquiry) -> Report:
        candidates = self._ranking
        for weigh in (weigh_shocks, weigh_changes, blame_nodes, weigh_peers):
            candidates = weigh(candidates, inquiry)
        return judge(candidates, inquiry)
