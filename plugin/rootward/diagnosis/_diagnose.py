"""The steps of a diagnosis, in order."""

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
    snapshot, sources = restate(snapshot)
    snapshot = with_directions(snapshot)
    detection = detect(snapshot)
    troubles = group_anomalies(detection, snapshot)
    relations = relate(troubles, detection)
    graph = connect(troubles, relations)
    findings = explain(graph, detection)
    candidates = rank(graph, findings, relations)
    inquiry = Inquiry(snapshot, sources, detection, graph, findings)
    for weigh in (weigh_shocks, weigh_changes, blame_nodes, weigh_peers):
        candidates = weigh(candidates, inquiry)
    return judge(candidates, inquiry)
