"""What the graph and the onsets tell without any data (sections 4.1 and 4.2)."""

from collections.abc import Collection, Hashable, Mapping
from typing import Literal, TypeVar

import networkx as nx

V = TypeVar("V", bound=Hashable)
_Kind = Literal["sub_root", "time_defying"]


def restrict(graph: nx.DiGraph, anomalies: Collection[V]) -> nx.DiGraph:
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


def linked_anomalous_graphs(anomalous: nx.DiGraph) -> tuple[frozenset[V], ...]:
    """Split the anomalous vertices into groups whose causes are independent (definition 7).

    Two vertices share a group when a chain of edges between anomalous vertices joins them,
    whichever way the edges point. The largest group comes first.
    """
    groups = map(frozenset, nx.weakly_connected_components(anomalous))
    return tuple(sorted(groups, key=lambda group: (-len(group), min(map(repr, group)))))


def evident_causes(anomalous: nx.DiGraph, onsets: Mapping[V, int]) -> dict[V, _Kind]:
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
