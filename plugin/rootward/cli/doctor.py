"""`rootward doctor`: check the set-up, or rule files."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rootward.cli.terminal import plain_errors, printable, show, show_error
from rootward.integration import SetupCheck
from rootward.model import InputError
from rootward.sources.prometheus.doctor.rules import (
    RuleCheck,
    check_rules,
    read_rule_file,
    rule_files_in,
)
from rootward.sources.prometheus.rules.recordings import Rules

if TYPE_CHECKING:
    from rootward.sources.prometheus.doctor.checks import Checkup

_COLOURS = {"ok": "green", "warning": "yellow", "problem": "red", "unchecked": "blue"}
_NO_RULES = "it holds no rules. Give rule files or PrometheusRule manifests."


@click.command("doctor")
@click.argument(
    "files", metavar="[--rules FILE...]", nargs=-1, type=click.Path(readable=False, path_type=Path)
)
@click.option(
    "--rules",
    "of_rules",
    is_flag=True,
    help="Check these rule files, manifests or folders instead, with no server and no settings.",
)
@click.option("--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings as YAML.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("--all-rules", is_flag=True, help="Also list the rules that have no problem.")
@click.option(
    "--write-preset",
    "job",
    metavar="JOB",
    help="Write a starter preset for this job to a new file in the current folder instead.",
)
def command(
    files: tuple[Path, ...],
    of_rules: bool,
    config: Path | None,
    as_json: bool,
    all_rules: bool,
    job: str | None,
) -> None:
    """Say what Rootward sees and what it lacks, and check the set-up and the alert rules.

    Nothing is posted. The exit status is 1 if there is a problem, not for a warning.
    """
    if of_rules != bool(files):
        raise click.UsageError("Write the files after --rules, as in --rules a.yml b.yml.")
    if job is not None:
        if files or as_json or all_rules:
            raise click.UsageError("Give --write-preset without --rules, --all-rules and --json.")
        _write_preset(config, job)
    elif _check_files(files, as_json) if files else _check_installation(config, as_json, all_rules):
        raise click.exceptions.Exit(1)


def _write_preset(config: Path | None, job: str) -> None:
    from rootward.config.loading import load_settings
    from rootward.sources.prometheus.client.session import QueryError
    from rootward.sources.prometheus.doctor.starter import write_starter_preset

    with plain_errors(InputError, QueryError):
        file, kind, guesses = write_starter_preset(load_settings(config).prometheus, job, Path())
    width = max(len(each.signal) for each in guesses)
    show([f"Wrote {file}. It takes {job} for a {kind}, with these signals:"])
    show(f"  {each.signal:<{width}}  {each.role:<12}  {each.query}" for each in guesses)
    show(
        [
            "Their meanings are guessed from the metrics' names, so read the file and correct it.",
            f"Then add {file.resolve()} to prometheus.presets, and run `rootward doctor` again.",
        ]
    )


def _check_files(paths: Sequence[Path], as_json: bool) -> bool:
    read: list[Rules] = []
    errors: list[str] = []
    for path in paths:
        before = len(read), len(errors)
        for file in rule_files_in(path):
            try:
                if (rules := read_rule_file(file)) != Rules():
                    read.append(rules)
            except InputError as error:
                errors.append(str(error))
        if (len(read), len(errors)) == before:
            errors.append(f"{path}: {_NO_RULES}")
    checks = check_rules(*read)
    if as_json:
        click.echo(json.dumps({"rules": _as_json(checks)}))
    elif read:
        good = sum(check.problem is None for check in checks)
        show(_rule_lines(checks))
        click.echo(f"Rootward can examine the series behind {good:,} of {len(checks):,} alerts.")
    for message in errors:
        show_error(message)
    return bool(errors)


def _check_installation(config: Path | None, as_json: bool, all_rules: bool) -> bool:
    from rootward.config.loading import load_settings
    from rootward.doctor import check_installation
    from rootward.sources.prometheus.doctor.checks import Checkup

    try:
        found = check_installation(load_settings(config))
    except InputError as error:
        fix = "Correct the settings: in the file given with --config, or in the variables."
        found = Checkup([SetupCheck("settings", "problem", " ".join(str(error).split()), fix)])
    if as_json:
        checks = [check._asdict() | {"fix": check.fix or None} for check in found.checks]
        coverage = found.account.as_json() if found.account else None
        click.echo(
            json.dumps({"checks": checks, "rules": _as_json(found.rules), "coverage": coverage})
        )
    else:
        _show_installation(found, all_rules)
    return any(check.status == "problem" for check in found.checks)


def _show_installation(found: "Checkup", all_rules: bool) -> None:
    steps = found.account.steps if found.account else []
    if found.account:
        _show_section("Coverage", [f"{name:<20} {text}" for name, text in found.account.rows])
        _show_section("Graph", found.account.graph)
    _show_section("What would help most", [f"{n}. {step}" for n, step in enumerate(steps, 1)])
    click.secho("Checks", bold=True)
    for check in found.checks:
        status = click.style(f"{check.status:<9}", fg=_COLOURS[check.status])
        click.echo(f"{status} " + printable(f"{check.subject:<10} {check.text}"))
        if check.fix:
            fix = f"See step {steps.index(check.fix) + 1}." if check.fix in steps else check.fix
            show([f"{'':20} Fix: {fix}"])
    listed = [rule for rule in found.rules if all_rules or rule.problem]
    if found.rules:
        click.echo()
    if listed:
        click.secho("Rules" if all_rules else "Rules with a problem", bold=True)
        show(_rule_lines(listed))
    if len(listed) < len(found.rules):
        click.echo("`rootward doctor --all-rules` shows the series behind every rule.")


def _show_section(heading: str, lines: Sequence[str]) -> None:
    if lines:
        click.secho(heading, bold=True)
        show([*lines, ""])


def _as_json(checks: Sequence[RuleCheck]) -> list[dict[str, object]]:
    return [
        {
            "alert": check.alert,
            "symptoms": list(dict.fromkeys(series.query for series in check.series)),
            "problem": check.problem,
        }
        for check in checks
    ]


def _rule_lines(checks: Sequence[RuleCheck]) -> Iterator[str]:
    for check in sorted(checks, key=lambda check: check.problem is not None):
        yield check.alert
        for series in check.series:
            direction = "falls" if series.falls else "rises"
            yield f"  {series.signal}, when this {direction}: {series.query}"
        if check.problem:
            yield f"  Cannot be examined. {check.problem}"
    if checks:
        yield ""
