import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.methods.easyrca import find_root_causes
from rootward.methods.easyrca.search import parents, window_parents

VERTEX = st.integers(0, 6)
EDGES = st.lists(st.tuples(VERTEX, VERTEX), max_size=14)
ONSETS = st.dictionaries(VERTEX, st.integers(0, 3))


def causes_of_kind(kind, graph, onsets):
    return {v for v, cause in find_root_causes(graph, onsets).causes.items() if cause.kind == kind}


@given(EDGES, ONSETS)
def test_without_cycles_the_papers_definitions_hold(edges, onsets):
    graph = nx.DiGraph([sorted(edge) for edge in edges])
    parents = {v: [p for p in onsets if p != v and graph.has_edge(p, v)] for v in onsets}
    assert causes_of_kind("sub_root", graph, onsets) == {v for v in onsets if not parents[v]}
    assert causes_of_kind("time_defying", graph, onsets) == {
        v for v in onsets if parents[v] and all(onsets[v] < onsets[p] for p in parents[v])
    }


@given(EDGES, ONSETS)
def test_every_anomaly_descends_from_a_cause_in_any_order(edges, onsets):
    graph = nx.DiGraph(edges)
    graph.add_nodes_from(onsets)
    found = find_root_causes(graph, onsets)
    inner = graph.subgraph(onsets)
    assert all(found.causes.keys() & ({v} | nx.ancestors(inner, v)) for v in onsets)
    assert found == find_root_causes(nx.DiGraph(edges[::-1]), dict(reversed(onsets.items())))


def test_a_normal_vertex_separates_anomalies():
    graph = nx.DiGraph(["ab", "bc", "cd", "ed"])
    assert find_root_causes(graph, dict.fromkeys("acde", 0)).linked == ({"c", "d", "e"}, {"a"})


def test_a_cycle_is_one_vertex():
    graph = nx.DiGraph(["ab", "ba", "bc", "pb"])
    assert causes_of_kind("sub_root", graph, {"a": 2, "b": 1, "c": 3}) == {"b"}
    assert causes_of_kind("time_defying", graph, {"a": 2, "b": 1, "c": 3}) == set()
    assert causes_of_kind("time_defying", graph, {"a": 1, "b": 1, "p": 2}) == {"a", "b"}
    assert causes_of_kind("time_defying", graph, {"a": 1, "b": 1, "p": 1}) == set()


def test_a_long_chain_needs_no_recursion():
    graph = nx.path_graph(3000, nx.DiGraph)
    assert list(find_root_causes(graph, dict.fromkeys(graph, 0)).causes) == [0]


@pytest.mark.parametrize("lag", [0, 1])
def test_the_adjustment_set_blocks_all_but_the_direct_path(lag):
    graph = nx.DiGraph(["bx", "by", "xm", "my", "xy", "yz"])
    window = nx.DiGraph(
        [((a, t + step), (b, t)) for a, b in graph.edges for t in range(5) for step in (0, 1)]
        + [((v, t + 1), (v, t)) for v in graph for t in range(5)]
    )
    window.remove_edge(("x", lag), ("y", 0))
    held = set(window_parents("y", parents(graph, "y"), max_lag=1)) - {("x", lag)}
    assert nx.is_d_separator(window, {("x", lag)}, {("y", 0)}, held)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="directed"):
        find_root_causes(nx.Graph(["xy"]), {"x": 0})
