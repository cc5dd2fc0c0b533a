"""What a change says for a suspect, and what it must not."""

import numpy as np
import pytest

from rootward.model import Change, Service, Slice
from tests.support.scene import CALLS, LENGTH, ONSET, START, Scene, causes, evidence, kpi

SAMPLES = np.arange(LENGTH)


def change(name, minutes_before=1, kind="rollout", detail="v2", previous="v1"):
    return Change(Service(name), kind, START + 60 * (ONSET - minutes_before), detail, previous)


def restart(name, minutes_before, replica=""):
    return change(name, minutes_before, "restart", replica, "")


def slow_payments(calls=CALLS):
    return Scene(calls).slow(0.5, "payments", "checkout", "web")


def failing(*names, calls=CALLS):
    return Scene(calls, "web/errors").raise_by(0.3, *(f"{name}/errors" for name in names))


def mechanism(report):
    return report.suspects[0].mechanism


@pytest.mark.parametrize("innocent", ["web", "checkout", "cart", "email"])
def test_an_innocent_release_does_not_take_the_blame(innocent):
    report = slow_payments().report(changes=(change(innocent),))
    assert (causes(report), mechanism(report)) == (["payments"], "latency")


@pytest.mark.parametrize("innocent", ["web", "checkout", "cart"])
def test_nor_does_it_without_a_call_graph(innocent):
    report = slow_payments([]).raise_by(1.5, "payments/cpu").report(changes=(change(innocent),))
    assert (causes(report), mechanism(report)) == (["payments"], "cpu")


def test_without_a_call_graph_the_release_tells_a_cause_from_its_caller():
    # The two are equally fast, so either may call the other.
    scene = failing("payments", "checkout", "web", calls=[]).add("payments/latency", 0.12)
    assert causes(scene.report()) == []
    assert causes(scene.report(changes=(change("payments"),))) == ["payments"]
    assert causes(scene.report(changes=(change("payments"), change("checkout")))) == []


def test_without_a_call_graph_a_changed_alerted_service_may_be_the_callee_or_the_caller():
    scene = failing("web", "checkout", calls=[])
    assert causes(scene.report()) == ["checkout"]
    report = scene.report(changes=(change("web"), change("checkout", 10)))
    assert report.verdict == "unclear"
    assert {each.service for each in report.suspects[:2]} == {"web", "checkout"}


@pytest.mark.parametrize(("samples", "found"), [(2, "unmeasured"), (8, "bad_release")])
def test_the_cpu_that_a_start_takes_is_no_bad_release_unless_it_lasts(samples, found):
    scene = Scene().slow(0.3, "web", since=ONSET + 3)
    del scene.series[kpi("cart/latency")]
    scene.series[kpi("cart/cpu")][ONSET + 3 : ONSET + 3 + samples] += 1.5
    report = scene.report(changes=(change("cart", -3),))
    assert {each.service: each.mechanism for each in report.suspects}["cart"] == found
    assert ("cart" in causes(report)) == (found == "bad_release")


def test_no_release_is_blamed_for_a_false_alarm():
    changes = tuple(map(change, ["web", "checkout", "payments", "cart", "email"]))
    assert Scene().report(changes=changes).verdict == "normal"


@pytest.mark.parametrize(
    "changes",
    [[restart("email", 0)], [change("email")], [restart("email", -each) for each in range(4)]],
)
def test_a_bystander_that_restarted_does_not_outrank_the_cause(changes):
    alone = Scene().raise_by(1.5, "email/cpu")
    assert causes(alone.report(changes=tuple(changes))) == []
    beside = slow_payments().raise_by(1.5, "email/cpu")
    assert beside.report(changes=tuple(changes)).suspects[0].service == "payments"


def test_a_quiet_callee_is_a_lead_though_its_start_cost_some_cpu():
    scene = failing("checkout", "web")
    scene.series[kpi("payments/cpu")][ONSET - 1 : ONSET + 5] *= 3
    report = scene.report(changes=(change("payments"),))
    names = [each.service for each in report.suspects]
    assert (report.verdict, names[:2]) == ("unclear", ["payments", "checkout"])
    assert names.count("payments") == 1


def test_a_service_with_a_reason_of_its_own_leaves_no_room_for_a_quiet_callee():
    scene, callee = failing("checkout", "web"), change("payments")
    assert causes(scene.report(changes=(callee, change("checkout")))) == ["checkout"]
    assert causes(scene.raise_by(1.5, "checkout/cpu").report(changes=(callee,))) == ["checkout"]


def test_what_is_released_all_the_time_is_no_news():
    changes = tuple(change("payments", minutes) for minutes in range(1, 110, 10))
    first = slow_payments().report(changes=changes).suspects[0]
    assert (first.mechanism, first.change) == ("latency", None)


def test_a_commit_that_moves_every_revision_says_little_of_one_service():
    names = ["web", "checkout", "payments", "cart", "email", "wiki"]
    changes = tuple(change(name, kind="deploy", detail="Flux revision main@3f2") for name in names)
    assert mechanism(slow_payments().report(changes=changes)) == "latency"
    assert mechanism(slow_payments().report(changes=changes[2:3])) == "bad_release"


def test_a_release_after_the_onset_or_at_the_end_of_an_earlier_incident_is_a_response():
    late = slow_payments().report(changes=(change("payments", -2),)).suspects[0]
    assert (late.mechanism, late.change) == (
        "latency",
        "payments was rolled out (v2) 2 min after the onset.",
    )
    repair = change("payments", 5)
    earlier = ((repair.at - 600, repair.at + 60),)
    assert mechanism(slow_payments().report(changes=(repair,))) == "bad_release"
    assert mechanism(slow_payments().report(changes=(repair,), incidents=earlier)) == "latency"


def side_by_side(key, old, new, since):
    """The latencies from the onset on. The new version runs from the sample `since`."""
    latency = kpi("payments/latency")
    return {
        Slice(latency, key, "a"): np.where(SAMPLES >= ONSET, old, 0.06),
        Slice(latency, key, "b"): np.where(
            since > SAMPLES, np.nan, np.where(SAMPLES >= ONSET, new, 0.06)
        ),
    }


@pytest.mark.parametrize("key", ["version", "pod"])
@pytest.mark.parametrize("minutes_before", [1, 40])
def test_a_new_version_that_is_worse_than_the_old_one_beside_it_is_blamed(key, minutes_before):
    slices = side_by_side(key, 0.06, 1.06, ONSET - minutes_before)
    report = slow_payments().report(slices=slices, changes=(change("payments", minutes_before),))
    assert mechanism(report) == "bad_release"
    assert "averaged 1.06 s in the new version and 60 ms in the old." in evidence(report)


def test_a_release_is_cleared_when_the_old_version_is_as_bad():
    slices = side_by_side("pod", 0.55, 0.57, ONSET - 1)
    report = slow_payments().report(slices=slices, changes=(change("payments"),))
    assert (causes(report), mechanism(report)) == (["payments"], "latency")
    assert "so a rollback is unlikely to help" in evidence(report)
    assert "would restore" not in evidence(report)


def test_replicas_that_are_replaced_in_place_are_compared_and_are_no_crash_loop():
    latency = kpi("payments/latency")
    since = {"a": ONSET, "b": ONSET + 3, "c": ONSET + 5}
    slices = {
        Slice(latency, "pod", k): np.where(at <= SAMPLES, 1.0, 0.06) for k, at in since.items()
    }
    restarts = [restart("payments", ONSET - at, replica) for replica, at in since.items()]
    report = slow_payments().report(slices=slices, changes=(change("payments", 0), *restarts))
    assert "averaged 1 s in the new version and 60 ms in the old." in evidence(report)
    assert "restarted" not in evidence(report)


def test_a_replica_that_started_before_its_version_was_scraped_is_not_the_old_version():
    rising = np.where(SAMPLES >= ONSET, 0.56, 0.06)
    slices = {Slice(kpi("payments/latency"), "pod", replica): rising for replica in "ab"}
    changes = (restart("payments", 1.5, "a"), restart("payments", 0, "b"), change("payments", 0))
    assert mechanism(slow_payments().report(slices=slices, changes=changes)) == "bad_release"
