"""What the graph and the onsets tell without any data (sections 4.1 and 4.2)."""

from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import Generic, NamedTuple, TypeVar

import networkx as nx

V = TypeVar("V", bound=Hashable)


def linked_anomalous_graphs(
    graph: nx.DiGraph, anomalies: Collection[V]
) -> tuple[frozenset[V], ...]:
    """Split the anomalous vertices into groups whose causes are independent (definition 7).

    Two vertices share a group when a chain of edges between anomalous vertices joins them,
    whichever way the edges point. The largest group comes first. A vertex that the graph lacks
    is a group of its own.
    """
    groups = map(frozenset, nx.weakly_connected_components(_restrict(graph, anomalies)))
    return tuple(sorted(groups, key=lambda group: (-len(group), min(map(repr, group)))))


def sub_roots(graph: nx.DiGraph, onsets: Mapping[V, int]) -> frozenset[V]:
    """Return the anomalous vertices that have no anomalous parent (definition 8).

    A cycle of anomalous vertices counts as one vertex, for which its earliest members stand.
    """
    return frozenset(
        vertex
        for component in _condense(_restrict(graph, onsets), onsets)
        if component.first_parent is None
        for vertex in component.earliest
    )


def time_defying(graph: nx.DiGraph, onsets: Mapping[V, int]) -> frozenset[V]:
    """Return the vertices that turned anomalous before all their anomalous parents (definition 9).

    So did the earliest members of a cycle that began before all that leads into it. Sub-roots
    are left out.
    """
    anomalous = _restrict(graph, onsets)
    found = {
        vertex
        for vertex, onset in onsets.items()
        if all(onset < onsets[parent] for parent in anomalous.pred[vertex])
    }
    for component in _condense(anomalous, onsets):
        if component.first_parent is None:
            found.difference_update(component.earliest)
        elif component.onset < component.first_parent:
            found.update(component.earliest)
    return frozenset(found)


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


class _StrongComponent(NamedTuple, Generic[V]):
    """A cycle, or a vertex that is in none."""

    earliest: list[V]
    onset: int
    first_parent: int | None  # the earliest onset among the parents outside it


def _restrict(graph: nx.DiGraph, anomalies: Collection[V]) -> nx.DiGraph:
    """The graph between the anomalous vertices, without self-loops."""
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


def _condense(anomalous: nx.DiGraph, onsets: Mapping[V, int]) -> Iterator[_StrongComponent[V]]:
    for members in nx.strongly_connected_components(anomalous):
        onset = min(onsets[member] for member in members)
        outside = (p for member in members for p in anomalous.pred[member] if p not in members)
        yield _StrongComponent(
            earliest=[member for member in members if onsets[member] == onset],
            onset=onset,
            first_parent=min((onsets[parent] for parent in outside), default=None),
        )
