"""The diagnosis with one of its methods or checks left out."""

import warnings
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from rootward.diagnosis.detect.normalize import normalize
from rootward.diagnosis.graph.alignment import SymptomMatch
from rootward.diagnosis.graph.origins import find_causes
from rootward.methods.sac_dtw import threshold_states


def _mean_and_deviation(logs, floors, watch_from):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # A series without a history.
        history = logs[:, :watch_from]
        level, spread = np.nanmean(history, axis=1), np.nanstd(history, axis=1)
    across = np.ones(logs.shape[1])
    return np.outer(level, across), np.outer(np.maximum(spread, floors), across)


def _only(*kinds):
    def fewer(graph, detection):
        findings = find_causes(graph, detection)
        causes = {vertex: cause for vertex, cause in findings.causes.items() if cause.kind in kinds}
        return replace(findings, causes=causes)

    return fewer


def _without_learned_graph(snapshot):
    is_learned = snapshot.graph_source == "learned"
    return normalize(snapshot.with_calls("none", ()) if is_learned else snapshot)


_PLAIN_DETECTION = {
    "detect.baselines._forecast": _mean_and_deviation,
    "detect.detect.hmm_states": lambda scores: threshold_states(scores, (3, 3)),
}
_NO_ALIGNMENT = {
    "analysis.align_with_symptom": lambda *_: defaultdict(lambda: SymptomMatch(1, 0, True))
}

ABLATIONS = {
    "SAC-DTW's Kalman residuals and states": _PLAIN_DETECTION,
    "SAC-DTW's alignment and clustering": _NO_ALIGNMENT,
    "EasyRCA (every anomaly may be a cause)": {
        "analysis.find_causes": _only(),
        "graph.candidates.began_here": lambda *_: 1.0,
    },
    "EasyRCA's time and effect tests": {"analysis.find_causes": _only("sub_root")},
    "sizes (every call passes all trouble on)": {"graph.sizes.Sizes.share": lambda *_, **__: 1.0},
    "ROCKA's groups": {"checks.learned._clusters": lambda _: ()},
    "AERCA's shocks": {"checks.learned._shocks": lambda _: ()},
    "AERCA's graph": {"analysis.normalize": _without_learned_graph},
}


@contextmanager
def without(part):
    with ExitStack() as stack:
        for name, stand_in in ABLATIONS[part].items():
            stack.enter_context(patch(f"rootward.diagnosis.{name}", stand_in))
        yield
