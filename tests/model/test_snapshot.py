from dataclasses import replace

from rootward.model import (
    Component,
    ComponentKind,
    Edge,
    Kpi,
    Role,
    Service,
    Signal,
    Snapshot,
    snapshot_from_bytes,
    snapshot_to_bytes,
)

WEB, DB = Service("web"), Service("db")
# By its name alone, `error_budget` would count errors.
BUDGET = Signal(Role.AVAILABILITY, "error budget", "ratio", bad="low", limit=1.0)
SNAPSHOT = Snapshot(
    units={"error_budget": "count", "latency": "seconds"},
    signals={"error_budget": BUDGET, "jobs": Signal(Role.BACKLOG, "waiting jobs")},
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


def test_units_gain_those_that_signals_declare():
    assert SNAPSHOT.units == {"error_budget": "ratio", "latency": "seconds"}
    assert replace(SNAPSHOT, units={}).units == {"error_budget": "ratio"}


def test_the_callers_units_are_left_alone():
    units = {"error_budget": "count"}
    replace(SNAPSHOT, units=units)
    assert units == {"error_budget": "count"}


def test_a_components_own_limit_beats_the_signals():
    kpis = [Kpi(DB, "error_budget"), Kpi(WEB, "error_budget"), Kpi(WEB, "jobs")]
    assert [SNAPSHOT.limit(kpi) for kpi in kpis] == [0.5, 1.0, None]


def test_what_is_not_listed_is_a_service():
    assert (SNAPSHOT.kind(DB), SNAPSHOT.kind(WEB)) == ("database", "service")


def test_every_kind_of_component_has_a_kind_of_edge():
    assert {kind.edge for kind in ComponentKind} == {"calls", "uses", "runs_on"}


def test_declarations_survive_the_codec_with_their_types():
    assert repr(snapshot_from_bytes(snapshot_to_bytes(SNAPSHOT))) == repr(SNAPSHOT)
