import json
import lzma

import pytest
from click.testing import CliRunner

from lab.cli import main
from lab.scoring.trials import TRIALS, Trial, read_trial, score_live, score_replayed, trial_tally
from tests.support.scene import Scene
from tests.support.webhooks import alert, webhook

BEGAN = 1_700_000_000
PAGE, WARNING = (alert(name, start=BEGAN + 30) for name in ("web", "worker"))
SURE = Scene().slow(0.5, "cart", "web").report().model_dump(mode="json")


def said(after, verdict, service="cart", *, about=PAGE, extent="here", merged_into=None):
    suspects = [SURE["suspects"][0] | {"service": service, "extent": extent}]
    report = SURE | {"verdict": verdict, "suspects": suspects * (verdict != "normal")}
    alerts = [
        {"fingerprint": about["fingerprint"], "starts_at": about["startsAt"]}
        | {"status": "firing", "labels": about["labels"]}
    ]
    incident = {"alerts": alerts, "report": report, "merged_into": merged_into}
    return {"at": BEGAN + after, "incident": incident}


def tally(folder, *revisions, cause=("cart",), nearest=None):
    fault = {"name": "slow", "began": BEGAN, "ended": BEGAN + 100, "cause": cause}
    fault |= {"nearest": nearest, "webhooks": [webhook(PAGE), webhook(WARNING)]}
    unnoticed = {"name": "later", "began": BEGAN + 200, "ended": BEGAN + 300, "cause": ["db"]}
    later = unnoticed | {"webhooks": [webhook(alert("db", start=BEGAN + 230))]}
    (folder / "incidents.json").write_text(json.dumps([fault, later, unnoticed | {"webhooks": []}]))
    lines = "".join(f"{json.dumps(each)}\n" for each in revisions)
    (folder / "reports.jsonl.xz").write_bytes(lzma.compress(lines.encode()))
    results = score_live(read_trial(folder))
    assert len(results) == 2
    return [count for count, _ in trial_tally(results[:1])]


@pytest.mark.parametrize(
    ("revisions", "first_sure_wrong_normal"),
    [
        ([said(40, "cause")], [1, 1, 0, 0]),
        ([said(40, "unclear"), said(150, "cause")], [1, 0, 0, 0]),
        ([said(120, "cause")], [1, 1, 0, 0]),
        ([said(40, "cause", "web"), said(60, "cause")], [1, 1, 1, 0]),
        ([said(40, "normal"), said(60, "cause")], [1, 1, 0, 1]),
        ([said(40, "cause"), said(50, "cause", "web", about=WARNING)], [1, 1, 1, 0]),
        ([said(40, "cause", about=WARNING)], [0, 0, 0, 0]),
        ([said(40, "cause"), said(240, "cause", "db")], [1, 1, 0, 0]),
        ([said(40, "cause"), said(50, "cause", "web", merged_into="1")], [1, 1, 0, 0]),
    ],
)
def test_every_moment_of_a_live_trial_counts(tmp_path, revisions, first_sure_wrong_normal):
    assert tally(tmp_path, *revisions) == first_sure_wrong_normal


@pytest.mark.parametrize(("extent", "right"), [("here_or_behind", 1), ("here", 0)])
def test_the_user_of_an_unmeasured_culprit_must_point_past_itself(tmp_path, extent, right):
    revision = said(40, "cause", extent=extent)

    assert tally(tmp_path, revision, cause=["smtp"], nearest="cart") == [right, right, 1 - right, 0]


def test_a_node_is_not_the_service_that_runs_on_it(tmp_path):
    revision = said(40, "cause")
    revision["incident"]["report"]["suspects"][0] |= {"kind": "node", "slice": {"node": "vm"}}

    assert tally(tmp_path, revision) == [0, 0, 1, 0]
    assert tally(tmp_path, revision, cause=["vm"]) == [1, 1, 0, 0]


def test_any_sure_answer_to_a_false_alarm_is_wrong(tmp_path):
    assert tally(tmp_path, said(40, "normal"), cause=[]) == [0, 0, 0, 0]
    assert tally(tmp_path, said(40, "cause"), cause=[]) == [0, 0, 1, 0]


@pytest.mark.parametrize(
    ("incidents", "error"),
    [
        ("[{}]", "Cannot read"),
        ("[", "Cannot read"),
        ('[{"name": "a", "began": NaN, "ended": 1, "cause": [], "webhooks": []}]', "Cannot read"),
        ("\ufeff[]", "Cannot unpack"),
    ],
)
def test_a_broken_trial_names_its_file(tmp_path, incidents, error):
    (tmp_path / "incidents.json").write_text(incidents, encoding="utf-8")
    result = CliRunner().invoke(main, ["score", str(tmp_path)])

    assert result.exit_code == 1
    assert f"{error} {tmp_path}" in result.output


@pytest.mark.parametrize(
    ("name", "least_first", "most_wrong"),
    [
        ("jvm-tickets", 13, 1),
        ("meter-pipeline", 11, 1),
        ("php-forum", 9, 0),
        ("go-scooters", 11, 2),  # Both blame the user of a database that has only a probe.
    ],
)
def test_the_recorded_trials_pages_are_answered(name, least_first, most_wrong):
    trial = read_trial(TRIALS / name)
    faults = [each for each in trial.incidents if each.cause]
    pages = [each.model_copy(update={"webhooks": each.webhooks[:1]}) for each in faults]

    (first, _), _, (wrong, _), (normal, _) = trial_tally(score_replayed(Trial(trial.folder, pages)))
    assert first >= least_first
    assert wrong <= most_wrong
    assert normal == 0
