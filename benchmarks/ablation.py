"""The diagnosis with one of its methods or checks left out."""

import warnings
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from rootward.diagnosis import moves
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


def _correlation(a, b):
    """Pearson's, over the samples that both have."""
    seen = np.isfinite(a) & np.isfinite(b)
    has_spread = seen.any() and np.ptp(a[seen]) and np.ptp(b[seen])
    return float(np.corrcoef(a[seen], b[seen])[0, 1]) if has_spread else 0.0


def _correlated(found, symptom, _, detection):
    """Over the stretch that SAC-DTW compares."""
    window = detection.window
    part = slice(max(2 * window.start - window.alert, 0), window.horizon)
    alerted = np.nan_to_num(detection.baselines[symptom.kpi].values[part])
    for move in found:
        values = np.nan_to_num(move.values[part])
        yield replace(move, belief=move.belief * abs(_correlation(values, alerted)))


def _any_move(metric, baseline, values, sign, loads, detection):
    """With no test against the history, so that the correlation alone decides."""
    window = detection.window
    span, history = slice(window.recent, window.stop), values[: window.start]
    if np.isnan(values[span]).all() or np.isnan(history).all():
        return None
    before, peak = np.nanmedian(history), span.start + np.nanargmax(sign * values[span])
    if not sign * (values[peak] - before) > 0:
        return None
    start = window.start + np.argmax(
        sign * values[window.start :] > sign * (before + values[peak]) / 2
    )
    kind, span = moves._kind(metric, before, values[peak]), slice(start, window.stop)
    return moves.MetricMove(metric, values, kind, span, before, peak, None, 1.0)


def _shapes_by_correlation(rows):
    """Each joins the first that it is as alike as ROCKA's radius allows."""
    return [
        next((n for n, other in enumerate(rows) if _correlation(row, other) >= 0.9), -1)
        for row in rows
    ]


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

# For the series outside the presets.
OTHER_METRICS = {
    "all other metrics": {"context.find_moves": lambda *_: []},
    "SAC-DTW's alignment": {"moves._with_the_alert": lambda found, *_: found},
    "SAC-DTW's alignment, with correlation in its place": {"moves._with_the_alert": _correlated},
    "all of SAC-DTW, with correlation in its place": {
        "moves._with_the_alert": _correlated,
        "moves._departure": _any_move,
    },
    "ROCKA": {"moves._shapes": lambda rows: range(len(rows))},
    "ROCKA, with correlation in its place": {"moves._shapes": _shapes_by_correlation},
    "the words in names": {"moves._words": lambda _: frozenset()},
}


@contextmanager
def without(part):
    with ExitStack() as stack:
        for name, stand_in in (ABLATIONS | OTHER_METRICS)[part].items():
            stack.enter_context(patch(f"rootward.diagnosis.{name}", stand_in))
        yield
