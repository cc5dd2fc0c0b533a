import json
import re

from click.testing import CliRunner

from rootward.cases import read_case, write_case
from rootward.cli import main
from rootward.cli.terminal import describe
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.model import Report, Suspect
from tests.support.case_folder import write_case_folder
from tests.support.saved_case import ALERT, full_snapshot


def suspect(name, confidence, **rest):
    return Suspect(service=name, signal="cpu", onset=ALERT.starts_at, confidence=confidence, **rest)


def analyze(*arguments):
    return CliRunner().invoke(main, ["analyze", *map(str, arguments)], color=True)


def test_the_summary_is_short_and_complete():
    report = Report(
        verdict="cause",
        summary="cart v2 is slow since 14:57 UTC; web waits on it.",
        suspects=(
            suspect(
                "cart",
                0.91,
                slice={"version": "v2", "zone": "b"},
                change="cart was rolled out.",
                kpi_cluster="daily-1",
                evidence=[{"method": "", "text": t} for t in ("It rose.", "cart was rolled out.")],
            ),
            suspect("db", 0.2, kind="node", slice={"node": "n1"}),
            suspect("long-shot", 0.01),
        ),
        path=("cart", "web"),
        cleared=({"service": "web", "reason": "It waits on cart."},),
        gaps=("No memory metrics.",),
    )
    assert list(describe("outage", report)) == [
        "outage: cause",
        "  cart v2 is slow since 14:57 UTC; web waits on it.",
        "  Path: cart -> web",
        "  1. cart (CPU) since 2026-01-15 14:57:00 UTC, confidence 91%",
        "     Slice: version v2, zone b",
        "     Change: cart was rolled out.",
        "     KPI cluster: daily-1",
        "     - It rose.",
        "  2. node n1 (CPU) since 2026-01-15 14:57:00 UTC, confidence 20%",
        "  Not to blame: web",
        "  Gap: No memory metrics.",
    ]


def test_a_saved_case_gives_its_summary_and_its_page(tmp_path):
    write_case(tmp_path / "case", full_snapshot(), [ALERT])
    result = analyze(tmp_path / "case", "--html", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert result.exit_code == 0
    assert "Slice: version v2" in result.stdout
    assert f"<h1>{result.stdout.splitlines()[1].strip()}</h1>" in re.sub("</?time[^>]*>", "", page)
    assert "HighLatency fired." in page
    assert "<form" not in page


def test_the_page_overwrites_no_other_kind_of_file(tmp_path):
    case = write_case_folder(tmp_path)
    before = (case / "alert.json").read_bytes()
    assert "is no page" in analyze(case, "--html", case / "alert.json").stderr
    assert (case / "alert.json").read_bytes() == before
    assert "No such file" in analyze(case, "--html", case / "absent/page.html").stderr
    assert "one case at a time" in analyze(case, case, "--html", case / "page.html").stderr


def test_a_case_without_calls_is_fitted_first(tmp_path):
    case = write_case_folder(tmp_path)
    (case / "calls.csv").unlink()
    report = Report.model_validate_json(analyze("--json", case).stdout)
    assert report == diagnose(fit(read_case(case))) != diagnose(read_case(case))


def test_a_bad_case_keeps_its_line_and_loses_no_other(tmp_path):
    first, last = (write_case_folder(tmp_path / name, culprit=name) for name in ("cart", "db"))
    result = analyze("--json", first, tmp_path / "absent", last)
    reports = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == 1
    assert "absent: there is no such folder" in result.stderr
    assert [report["suspects"][0]["service"] for report in reports[::2]] == ["cart", "db"]
    assert reports[1]["verdict"] == "no_data"


def test_names_stay_text(tmp_path):
    name = "[red]a\x1b[2J\x9b\u2028b"
    case = write_case_folder(tmp_path, culprit=name)
    assert r"1. [red]a\x1b[2J\x9b\u2028b" in analyze(case).stdout
    [line] = analyze("--json", case).stdout.splitlines()
    assert line.isprintable()
    assert json.loads(line)["suspects"][0]["service"] == name
    assert "\x1b" not in analyze(tmp_path / name).stderr
