import pytest

from lab.scoring.grades import Grade, grade, injection_at
from lab.scoring.scoreboard import tally
from lab.truth import Culprit, Injection

LOCK = Culprit(names=("postgres",), component="database", mechanisms=("lock",))
DISK = Culprit(names=("/var/spool",), component="disk", mechanisms=("disk_full",), kinds=("node",))
APP = Culprit(names=("web",), component="service", mechanisms=("down",))


def suspect(service, mechanism=None, kind="service", **sliced):
    return {"service": service, "mechanism": mechanism, "kind": kind, "slice": sliced}


def report(verdict, *suspects):
    return {"verdict": verdict, "suspects": suspects}


@pytest.mark.parametrize(
    ("answer", "culprit", "holds"),
    [
        (report("cause", suspect("postgres", "lock")), LOCK, "cause_first right_mechanism"),
        (report("unclear", suspect("postgres", "down")), LOCK, "cause_first"),
        (report("cause", suspect("web", "lock"), suspect("postgres")), LOCK, "sure_and_wrong"),
        (report("cause", suspect("mysql", "lock", database="postgres")), LOCK, "sure_and_wrong"),
        (report("unclear", suspect("web")), LOCK, ""),
        (report("no_data"), LOCK, ""),
        (report("normal", suspect("postgres", "lock")), LOCK, "normal_during_fault"),
        (report("cause", suspect("x", kind="node", mountpoint="/var/spool")), DISK, "cause_first"),
        (report("cause", suspect("web", kind="traffic")), APP, "sure_and_wrong"),
        (report("cause", suspect("web", kind="node")), APP, "sure_and_wrong"),
    ],
)
def test_only_the_first_suspect_counts(answer, culprit, holds):
    assert grade(answer, [culprit]) == Grade(True, **dict.fromkeys(holds.split(), True))


def test_a_mechanism_counts_only_for_the_culprit_that_was_named():
    assert grade(report("cause", suspect("web", "lock")), [LOCK, APP]) == Grade(True, True, False)


@pytest.mark.parametrize(
    ("verdict", "wrong"), [("cause", True), ("unclear", False), ("normal", False)]
)
def test_a_false_alarm_is_missed_only_by_claiming_a_cause(verdict, wrong):
    graded = grade(report(verdict, suspect("postgres")), [])

    assert graded == Grade(has_cause=False, sure_and_wrong=wrong)
    assert graded.is_miss == wrong


def test_false_alarms_count_only_towards_sure_and_wrong():
    grades = [Grade(True, True, True), Grade(True, True), Grade(False, sure_and_wrong=True)]

    assert tally(grades) == [(2, 2), (1, 2), (1, 3), (0, 2)]


@pytest.mark.parametrize(
    ("fired", "fault"), [(103, None), (110, "a"), (148, "a"), (152, "b"), (200, "b"), (205, None)]
)
def test_an_alert_belongs_to_the_latest_fault_that_it_can_have_seen(fired, fault):
    injections = [
        Injection(fault=name, target="", start=start, end=start + 35, culprits=())
        for name, start in (("a", 100), ("b", 145))
    ]

    found = injection_at(fired, injections)

    assert (found and found.fault) == fault
