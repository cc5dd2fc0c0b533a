"""Which anomalies belong to this alert, and which led (SAC-DTW)."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.anomaly import States, Window
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.methods.sac_dtw import align, cluster
from rootward.model import Role

_Indices = npt.NDArray[np.intp]


class SymptomMatch(NamedTuple):
    """How an anomaly's states compare with the symptom's."""

    likeness: float  # From 0 to 1, once the two are aligned.
    ahead: int  # Samples by which it began earlier; 0 when too few to tell.
    is_together: bool  # In the symptom's cluster.

    def fit(self, role: Role) -> float:
        """From 0 to 1: a cause moves as the symptom does, though a resource takes time to fill."""
        likeness = max(self.likeness, th.CLUSTERED_LIKENESS if self.is_together else 0)
        is_early = self.ahead > 0 and role not in (Role.SATURATION, Role.BACKLOG, Role.TRAFFIC)
        order = th.LATE_COURSE if self.ahead < 0 else th.EARLY_COURSE if is_early else 1
        return (th.UNLIKE_COURSE + (1 - th.UNLIKE_COURSE) * likeness) * order


SymptomMatches = Mapping[Vertex, SymptomMatch]


def align_with_symptom(graph: CausalGraph, detection: Detection) -> SymptomMatches:
    if not graph.anomalies:
        return {}
    window = detection.window
    reach = max(window.alert - window.start, 1)
    states = [_symptom_states(graph, window), *(graph.strongest(v).states for v in graph.anomalies)]
    rows = np.array(states)[:, max(window.start - reach, 0) : window.horizon + reach]
    stride = -(-rows.shape[1] // th.MOST_POINTS)
    rows = np.maximum.reduceat(rows, np.arange(0, rows.shape[1], stride), axis=1)
    # Most anomalies of one incident look the same, so few rows are left to compare.
    shapes, shape_of = np.unique(rows, axis=0, return_inverse=True)
    alerted, max_shift = shape_of[0], -(-reach // stride)
    beside = align(shapes, shapes[[alerted]], max_shift=max_shift, band=th.WARPING_BAND)
    apart = align(shapes, np.zeros_like(shapes[:1]), max_shift=0, band=th.WARPING_BAND).distance[
        :, 0
    ]
    labels = _clusters(shapes, alerted, max_shift)

    alignments = {}
    for vertex, shape in zip(graph.anomalies, shape_of[1:], strict=True):
        unlike = beside.distance[shape, 0] / (apart[shape] + apart[alerted])
        ahead = int(beside.lag[shape, 0]) * stride
        alignments[vertex] = SymptomMatch(
            likeness=float(np.clip(1 - unlike, 0, 1)) if apart[shape] else 0.0,
            ahead=ahead if abs(ahead) > window.tolerance else 0,
            is_together=bool(labels[shape] == labels[alerted]),
        )
    return alignments


def _clusters(shapes: States, alerted: int, max_shift: int) -> _Indices:
    """Of very many shapes, an even sample is compared in pairs. The rest join the nearest."""
    paired = np.union1d(np.arange(0, len(shapes), -(-len(shapes) // th.MOST_PAIRED)), alerted)
    pairs = align(shapes[paired], max_shift=max_shift, band=th.WARPING_BAND)
    found = cluster(pairs, max_clusters=th.MOST_CLUSTERS)
    if len(paired) == len(shapes):
        return found.labels
    medoids = shapes[paired[found.medoids]]
    labels: _Indices = align(
        shapes, medoids, max_shift=max_shift, band=th.WARPING_BAND
    ).distance.argmin(1)
    labels[paired] = found.labels
    return labels


def _symptom_states(graph: CausalGraph, window: Window) -> States:
    """When no series shows the symptom, the alert itself stands in for it."""
    if graph.symptoms:
        return max(
            map(graph.strongest, graph.symptoms), key=lambda anomaly: anomaly.strength
        ).states
    states = np.zeros(window.stop, np.int8)
    states[max(window.alert - 1, 0) :] = 2
    return states
