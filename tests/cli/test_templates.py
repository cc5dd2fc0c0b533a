from importlib.resources import files

import pytest
from click.testing import CliRunner

from rootward import alert_templates
from rootward.cases import write_case
from rootward.cli import main
from tests.support.case_folder import write_case_folder
from tests.support.unlabelled import shop


@pytest.fixture
def preview(tmp_path):
    def run(*arguments, culprit="cart", **overrides):
        (folder := tmp_path / "templates").mkdir()
        for name, source in overrides.items():
            (folder / f"{name}.j2").write_text(source)
        case = write_case_folder(tmp_path / "case", culprit)
        command = ["templates", "preview", str(case), *arguments]
        return CliRunner().invoke(main, command, env={"ROOTWARD_TEMPLATES": str(folder)})

    return run


def test_every_template_is_shown_and_the_chart_written(preview, tmp_path):
    result = preview("--chart", str(tmp_path / "chart.png"))
    assert (result.exit_code, result.stderr) == (0, "")
    shipped = [path.name for path in files(alert_templates).iterdir() if path.name.endswith(".j2")]
    assert all(f"── {name}" in result.stdout for name in shipped)
    assert "🎯 cart is slow since" in result.stdout
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_the_footer_has_the_time_of_the_answer_as_when_it_is_sent(preview):
    assert " · answer as of " in preview("slack_footer").stdout


def test_a_missing_graph_is_learned_as_by_analyze(tmp_path):
    write_case(tmp_path, shop(500, slow={"ledger": 0.2}), [])
    result = CliRunner().invoke(main, ["templates", "preview", str(tmp_path)])
    assert "ledger → payments → checkout → frontend" in result.stdout
    assert "call graph is missing" not in result.stdout


def test_one_override_is_shown_as_it_would_be_sent(preview):
    source = "{{ alerts[0].labels.service }}\n{{ path | first }} {{ resolved }}\x1b"
    result = preview("slack_headline", "--resolved", culprit="<cart>", slack_headline=source)
    assert result.stdout == "web &lt;cart&gt; True\\x1b\n"


def test_an_override_that_fails_is_named_and_the_default_shown(preview):
    result = preview("slack_headline.j2", slack_headline="{{ suspects[9].name }}")
    assert "slack_headline.j2 failed, so the default is used: line 1" in result.stderr
    assert result.stdout.startswith("🎯")


@pytest.mark.parametrize(
    ("arguments", "overrides", "reason"),
    [([], {"slack_body": "\n{% if %}"}, "is broken: line 2"), (["body"], {}, "slack_body.j2")],
)
def test_a_mistake_is_an_error(preview, arguments, overrides, reason):
    result = preview(*arguments, **overrides)
    assert result.exit_code == 1
    assert reason in result.stderr
