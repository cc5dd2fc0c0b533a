"""Algorithm 1: causes from the graph, then causes from the data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, Literal

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from rootward.methods._arrays import Floats
from rootward.methods.easyrca._effects import Effect, compare_effects
from rootward.methods.easyrca._graph import (
    V,
    evident_causes,
    linked_anomalous_graphs,
    parents,
    restrict,
    window_parents,
)

_Regime = dict[V, Floats]


@dataclass(frozen=True)
class Cause(Generic[V]):
    """Why a vertex is a root cause. The other fields are set for the last two kinds.

    Attributes:
        kind: `sub_root`: no parent is anomalous. `time_defying`: it began before all its anomalous
            parents. `structural`: a parent's direct effect on it vanished. `parametric`: a
            parent's direct effect on it changed in size.
        parent: The parent whose effect changed most clearly.
        effect_before: That effect in the normal regime, in the vertex's units per unit of parent.
        effect_after: The same in the anomalous regime. Where only a joint test shows the change,
            `effect_before` times the factor that the effects have in common.
        p_value: Of the change, corrected for the number of effects tested on this vertex.
    """

    kind: Literal["sub_root", "time_defying", "structural", "parametric"]
    parent: V | None = None
    effect_before: float | None = None
    effect_after: float | None = None
    p_value: float | None = None


@dataclass(frozen=True)
class Findings(Generic[V]):
    """An anomalous vertex in neither `causes` nor `untested` only passed the anomaly on.

    Attributes:
        causes: The root causes, earliest first.
        untested: Vertices that the graph does not blame and the data could not clear: no parent
            has a measurable effect, or there are too few samples to notice if it had vanished.
        linked: The linked anomalous graphs, largest first.
    """

    causes: dict[V, Cause[V]]
    untested: frozenset[V]
    linked: tuple[frozenset[V], ...]


def find_root_causes(
    graph: nx.DiGraph,
    onsets: Mapping[V, int],
    normal: Mapping[V, ArrayLike] | None = None,
    anomalous: Mapping[V, ArrayLike] | None = None,
    *,
    max_lag: int = 3,
    alpha: float = 0.01,
) -> Findings[V]:
    """Find the root causes among the anomalous vertices (Assaad et al. 2023, algorithm 1).

    Args:
        graph: The summary causal graph. Edges run from cause to effect, every vertex is taken to
            depend on its own past, and cycles are allowed.
        onsets: When each anomalous vertex turned anomalous. Normal vertices are left out.
        normal: Each vertex's samples in the normal regime, all on one time grid. NaN and
            infinities are gaps. Without data, only the graph and the onsets are used.
        anomalous: The same for the anomalous regime.
        max_lag: The most steps that an effect takes to arrive.
        alpha: The chance, for each vertex tested, of blaming it when its mechanism is unchanged.
    """
    if max_lag < 0:
        raise ValueError(f"max_lag must be 0 or more, not {max_lag}")
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
    if (normal is None) != (anomalous is None):
        raise ValueError("give both normal and anomalous data, or neither")
    before, after = _read(normal or {}, "normal"), _read(anomalous or {}, "anomalous")

    restricted = restrict(graph, onsets)
    evident = evident_causes(restricted, onsets)
    causes: dict[V, Cause[V]] = {}
    untested = set()
    for vertex in sorted(onsets, key=lambda vertex: (onsets[vertex], repr(vertex))):
        if vertex in evident:
            causes[vertex] = Cause(evident[vertex])
        else:
            effects = _direct_effects(graph, vertex, onsets, before, after, max_lag, alpha)
            if cause := _changed_mechanism(effects, alpha):
                causes[vertex] = cause
            elif not _would_notice_a_cut(effects, alpha):
                untested.add(vertex)
    return Findings(causes, frozenset(untested), linked_anomalous_graphs(restricted))


def _read(data: Mapping[V, ArrayLike], name: str) -> _Regime[V]:
    regime = {vertex: np.asarray(samples, dtype=np.float64) for vertex, samples in data.items()}
    shapes = {samples.shape for samples in regime.values()}
    if len(shapes) > 1 or any(len(shape) != 1 for shape in shapes):
        raise ValueError(
            f"{name} must hold 1-D arrays of one length, but has shapes {sorted(shapes)}; "
            "put the series on one time grid, with NaN for missing samples"
        )
    return regime


def _direct_effects(
    graph: nx.DiGraph,
    vertex: V,
    onsets: Mapping[V, int],
    before: _Regime[V],
    after: _Regime[V],
    max_lag: int,
    alpha: float,
) -> list[tuple[V, Effect]]:
    """Each direct effect on the vertex that can be measured in both regimes, with its parent."""

    def is_observed(series: V) -> bool:
        return all(
            series in regime and 2 * np.isfinite(regime[series]).sum() > len(regime[series])
            for regime in (before, after)
        )

    # A normal parent without data is only more noise. An anomalous one could be the explanation.
    causes = [p for p in parents(graph, vertex) if p in onsets or is_observed(p)]
    if not all(series in before and series in after for series in [vertex, *causes]):
        return []
    terms = window_parents(vertex, causes, max_lag)
    columns = [(vertex, 0), *terms]
    effects = compare_effects(
        _lagged(before, columns, max_lag),
        _lagged(after, columns, max_lag),
        own_terms=max_lag,
        alpha=alpha,
    )
    return [(terms[effect.term][0], effect) for effect in effects]


def _lagged(regime: _Regime[V], columns: list[tuple[V, int]], max_lag: int) -> Floats:
    rows = max(len(regime[columns[0][0]]) - max_lag, 0)
    lagged = (regime[series][max_lag - lag : max_lag - lag + rows] for series, lag in columns)
    return np.array([np.ones(rows), *lagged]).T


def _would_notice_a_cut(effects: list[tuple[V, Effect]], alpha: float) -> bool:
    """A vertex that still follows its own past may have lost its parents, so loops do not count."""
    return any(e.p_if_vanished < alpha for _, e in effects if not e.with_loop)


def _changed_mechanism(effects: list[tuple[V, Effect]], alpha: float) -> Cause[V] | None:
    changed = [(parent, e) for parent, e in effects if e.p_change < alpha]
    if not changed:
        return None
    remaining = [(parent, e) for parent, e in effects if e.remains(alpha)]
    # A vertex's memory varies with its noise, so it is evidence only when every effect has gone.
    changed = [
        (parent, e)
        for parent, e in changed
        if not e.with_loop or (not remaining and e.after / e.before < 0.5)
    ]
    if not changed:
        return None
    # One parent cut off makes the intervention structural (definition 5).
    connected = {parent for parent, effect in remaining if not effect.with_loop}
    parent, effect = min(changed, key=lambda pair: (pair[0] in connected, pair[1].p_change))
    kind: Literal["structural", "parametric"] = (
        "parametric" if parent in connected else "structural"
    )
    return Cause(kind, parent, effect.before, effect.after, effect.p_change)
