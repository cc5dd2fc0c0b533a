import json
from textwrap import indent

import pytest
import yaml
from click.testing import CliRunner

from rootward.cli import main

RULES = """\
groups:
  - name: shop
    rules:
      - alert: Watchdog
        expr: vector(1)
      - alert: CartBurnsBudget
        expr: |
          cart:bad:ratio_1h > 0.01
          and cart:bad:ratio_5m > 0.01
      - alert: On
        expr: free_slots < 2 or absent(free_slots)
"""
RECORDINGS = """\
groups:
  - name: sli
    rules:
      - record: cart:bad:ratio_5m
        expr: rate(calls_total{code="500"}[5m]) / rate(calls_total[5m])
"""
MANIFEST = f"kind: PrometheusRule\nspec:\n{indent(RULES, '  ')}"
SYMPTOMS = [
    ("Watchdog", []),
    ("CartBurnsBudget", ["cart:bad:ratio_5m"]),
    ("On", ["free_slots", "group(free_slots) or vector(0)"]),
]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def doctor(*arguments, **options):
    return CliRunner().invoke(main, ["doctor", *arguments], catch_exceptions=False, **options)


def symptoms(result):
    return [(rule["alert"], rule["symptoms"]) for rule in json.loads(result.stdout)["rules"]]


def test_several_files_share_their_recording_rules(tmp_path):
    (tmp_path / "a.yml").write_text(RULES)
    (tmp_path / "b.yml").write_text(RECORDINGS)

    result = doctor("--rules", "a.yml", "b.yml")

    assert result.exit_code == 0
    assert result.stdout == (
        "CartBurnsBudget\n"
        "  errors, when this rises: cart:bad:ratio_5m\n"
        "On\n"
        "  free_slots, when this falls: free_slots\n"
        "  up, when this falls: group(free_slots) or vector(0)\n"
        "Watchdog\n"
        "  Cannot be examined. The rule reads no series, so there is nothing to examine."
        " If it is a heartbeat, do not route it to Rootward.\n"
        "\n"
        "Rootward can examine the series behind 2 of 3 alerts.\n"
    )


def test_the_json_form():
    rules = "rules: [{alert: A, expr: x > 1}, {alert: B}]"

    assert json.loads(doctor("--rules", "-", "--json", input=rules).stdout) == {
        "rules": [
            {"alert": "A", "symptoms": ["x"], "problem": None},
            {
                "alert": "B",
                "symptoms": [],
                "problem": "The expression is empty. Give the rule an expr.",
            },
        ]
    }


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(MANIFEST.encode(), id="manifest"),
        pytest.param(f"---\nkind: Service\n---\n---\n{MANIFEST}...\n".encode(), id="documents"),
        pytest.param(f"kind: List\nitems:\n-\n{indent(MANIFEST, '  ')}".encode(), id="list"),
        pytest.param(f"data:\n  shop.yml: |\n{indent(RULES, '    ')}".encode(), id="config map"),
        pytest.param(
            json.dumps(yaml.load(RULES, yaml.BaseLoader), indent="\t").encode(), id="json"
        ),
        pytest.param(RULES.replace("\n", "\r\n").encode("utf-8-sig"), id="windows"),
        pytest.param(RULES.encode("utf-16"), id="utf-16"),
        pytest.param(
            ("base: &b {for: 5m}\n" + RULES.replace("- alert", "- <<: *b\n        alert")).encode(),
            id="merge keys",
        ),
    ],
)
def test_rules_are_found_however_they_are_wrapped(content):
    assert symptoms(doctor("--json", "--rules", "-", input=content)) == SYMPTOMS


def test_a_folder_is_searched_without_its_hidden_copies(tmp_path):
    for name, text in {"a/r.yaml": RULES, "..data/r.yaml": RULES, "s.yml": "kind: Service"}.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    result = doctor("--json", "--rules", str(tmp_path))

    assert (result.exit_code, symptoms(result)) == (0, SYMPTOMS)


ALIASES = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(None, "No such file", id="missing"),
        pytest.param(b"", "holds no rules", id="empty"),
        pytest.param(ALIASES.encode(), "holds no rules", id="aliases"),
        pytest.param(b"groups:\n\t- name: a", "line 2: this is not valid YAML", id="tab"),
        pytest.param((RULES + RULES).encode(), "'groups' is there twice", id="joined"),
        pytest.param(b"\xff\x00\x01", "not YAML in UTF-8", id="binary"),
        pytest.param(b"- " * 5000, "not YAML in UTF-8", id="deep"),
    ],
)
def test_a_bad_file_is_named_and_loses_no_other(tmp_path, content, cause):
    (tmp_path / "good.yml").write_text(RULES)
    if content is not None:
        (tmp_path / "bad.yml").write_bytes(content)

    result = doctor("--json", "--rules", "bad.yml", "good.yml")

    assert (result.exit_code, symptoms(result)) == (1, SYMPTOMS)
    assert result.stderr.startswith("Error: bad.yml: ")
    assert cause in result.stderr


def test_names_stay_text():
    result = doctor("--rules", "-", input='rules: [{alert: "a\\e[2J", expr: x}]', color=True)

    assert result.stdout.startswith("a\\x1b[2J\n")


def test_files_need_the_flag_and_the_flag_needs_files():
    assert doctor("a.yml").exit_code == doctor("--rules").exit_code == 2


@pytest.mark.parametrize("more", [["--json"], ["--all-rules"], ["--rules", "a.yml"]])
def test_a_preset_is_written_alone(more):
    assert doctor("--write-preset", "mailer", *more).exit_code == 2
