import json

from click.testing import CliRunner

from rootward.cli import main
from tests.support.case_folder import write_case_folder


def analyze(*arguments):
    return CliRunner().invoke(main, ["analyze", *map(str, arguments)], color=True)


def test_the_summary_names_the_cause(tmp_path):
    result = analyze(write_case_folder(tmp_path))
    assert result.exit_code == 0
    assert "1. cart (latency) since 2026-01-15 14:5" in result.stdout
    assert "Path: cart -> web" in result.stdout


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
