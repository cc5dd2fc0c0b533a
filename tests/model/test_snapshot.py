from rootward.model import (
    Component,
    ComponentKind,
    Edge,
    Gap,
    GapKind,
    Kpi,
    Role,
    Service,
    Signal,
    Snapshot,
)
from rootward.model.codec import snapshot_from_bytes, snapshot_to_bytes
from rootward.model.signals import with_units

WEB, DB = Service("web"), Service("db")
# By its name alone, `error_budget` would count errors.
BUDGET = Signal(Role.AVAILABILITY, "error budget", "ratio", bad="low", limit=1.0)
SNAPSHOT = Snapshot(
    signals=with_units(
        {"error_budget": BUDGET, "jobs": Signal(Role.BACKLOG, "waiting jobs")},
        {"error_budget": "count", "latency": "seconds"},
    ),
    components={DB: Component(ComponentKind.DATABASE, {"lock": "Find the blocker."})},
    edges=(Edge(WEB, DB, "uses", "declared"),),
    limits={Kpi(DB, "error_budget"): 0.5},
)


def test_a_declared_signal_beats_the_guess_from_its_name():
    assert Snapshot().signal("error_budget").role is not Role.AVAILABILITY
    assert SNAPSHOT.signal("error_budget") == BUDGET


def test_an_undeclared_signal_is_guessed_and_keeps_its_unit():
    guessed = SNAPSHOT.signal("latency")
    assert (guessed.role, guessed.unit, guessed.bad) == (Role.LATENCY, "seconds", "high")


def test_a_declared_unit_beats_one_that_is_added():
    assert SNAPSHOT.signal("error_budget").unit == "ratio"


def test_a_gap_is_found_by_its_kind_and_not_by_its_words():
    snapshot = Snapshot(gaps=(Gap(GapKind.PARTIAL, "failed"),))
    assert [kind for kind in GapKind if snapshot.has_gap(kind)] == [GapKind.PARTIAL]


def test_another_call_graph_leaves_the_other_edges():
    snapshot = SNAPSHOT.with_calls("istio", [(DB, WEB)]).with_calls("file", [(WEB, DB)])
    assert (snapshot.graph_source, snapshot.calls) == ("file", ((WEB, DB),))
    assert snapshot.edges[1:] == SNAPSHOT.edges


def test_a_components_own_limit_beats_the_signals():
    kpis = [Kpi(DB, "error_budget"), Kpi(WEB, "error_budget"), Kpi(WEB, "jobs")]
    assert [SNAPSHOT.limit(kpi) for kpi in kpis] == [0.5, 1.0, None]


def test_what_is_not_listed_is_a_service():
    assert (SNAPSHOT.kind(DB), SNAPSHOT.kind(WEB)) == ("database", "service")


def test_every_kind_of_component_has_a_kind_of_edge():
    assert {kind.edge for kind in ComponentKind} == {"calls", "uses", "runs_on"}


def test_declarations_survive_the_codec_with_their_types():
    assert repr(snapshot_from_bytes(snapshot_to_bytes(SNAPSHOT))) == repr(SNAPSHOT)
