"""Algorithm 1: causes from the graph, then causes from the data."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from rootward.methods import Floats
from rootward.methods.easyrca.effects import Effect, compare_effects

V = TypeVar("V", bound=Hashable)
_Kind = Literal["sub_root", "time_defying"]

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

    To be tested, a vertex needs `max_lag + 4` anomalous samples in a row, and about
    `4 * (parents + 1) * (max_lag + 1)` normal ones. A parametric change looks structural if too few
    samples show the effect that remains, and so does noise that drowns every effect.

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

    restricted = _restrict(graph, onsets)
    evident = _evident_causes(restricted, onsets)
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
    return Findings(causes, frozenset(untested), _linked_anomalous_graphs(restricted))


def _read(data: Mapping[V, ArrayLike], name: str) -> _Regime[V]:
    regime = {vertex: np.asarray(samples, dtype=np.float64) for vertex, samples in data.items()}
    shapes = {samples.shape for samples in regime.values()}
    if len(shapes) > 1 or any(len(shape) != 1 for shape in shapes):
        raise ValueError(
            f"{name} must hold 1-D arrays of one length, but has shapes {sorted(shapes)}; "
            "put the series on one time grid, with NaN for missing samples"
        )
    return regime


def _restrict(graph: nx.DiGraph, anomalies: Collection[V]) -> nx.DiGraph:
    """The graph between the anomalous vertices, even those that it lacks, without self-loops."""
    if not graph.is_directed():
        raise ValueError("graph must be directed, with edges from cause to effect")
    anomalous = nx.DiGraph()
    anomalous.add_nodes_from(iter(anomalies))
    anomalous.add_edges_from(
        (parent, vertex)
        for vertex in anomalies
        for parent in graph.pred.get(vertex, ())
        if parent != vertex and parent in anomalous
    )
    return anomalous


def _evident_causes(anomalous: nx.DiGraph, onsets: Mapping[V, int]) -> dict[V, _Kind]:
    """The vertices that have no anomalous parent, or began before all (definitions 8 and 9).

    A cycle of anomalous vertices also counts as one vertex, for which its earliest members stand.
    """
    causes: dict[V, _Kind] = {}
    for members in nx.strongly_connected_components(anomalous):
        first = min(onsets[member] for member in members)
        preceding = {member: list(anomalous.pred[member]) for member in members}
        outside = [onsets[p] for each in preceding.values() for p in each if p not in members]
        for member in members:
            if onsets[member] == first and all(first < onset for onset in outside):
                causes[member] = "time_defying" if outside else "sub_root"
            elif all(onsets[member] < onsets[parent] for parent in preceding[member]):
                causes[member] = "time_defying"
    return causes


def _linked_anomalous_graphs(anomalous: nx.DiGraph) -> tuple[frozenset[V], ...]:
    """Split the anomalous vertices into groups whose causes are independent (definition 7).

    Two vertices share a group when a chain of edges between anomalous vertices joins them,
    whichever way the edges point. The largest group comes first.
    """
    groups = map(frozenset, nx.weakly_connected_components(anomalous))
    return tuple(sorted(groups, key=lambda group: (-len(group), min(map(repr, group)))))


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


def parents(graph: nx.DiGraph, vertex: V) -> list[V]:
    """The vertex's parents but itself, in an order that does not depend on how they were added."""
    return sorted((parent for parent in graph.pred[vertex] if parent != vertex), key=repr)


def window_parents(vertex: V, causes: list[V], max_lag: int) -> list[tuple[V, int]]:
    """The vertex's own past, then the present and past of its causes, as (vertex, lag).

    For the direct effect of any one of these, the others block every other path, as the single-door
    set of definition 11 does. So one regression on them serves all parents and lags at once.
    """
    past = [(vertex, lag) for lag in range(1, max_lag + 1)]
    return past + [(cause, lag) for cause in causes for lag in range(max_lag + 1)]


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
