"""`rootward doctor`: check the set-up, or rule files."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from rootward.cli._terminal import printable, show, show_error
from rootward.doctor import RuleCheck, Rules, SetupCheck, check_rules, read_rule_file, rule_files_in
from rootward.model import InputError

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
def command(files: tuple[Path, ...], of_rules: bool, config: Path | None, as_json: bool) -> None:
    """Check the set-up, and say what Rootward will examine for each alert rule.

    Nothing is posted or stored. The exit status is 1 if there is a problem, not for a warning.
    """
    if of_rules != bool(files):
        raise click.UsageError("Write the files after --rules, as in --rules a.yml b.yml.")
    failed = _check_files(files, as_json) if files else _check_installation(config, as_json)
    if failed:
        raise click.exceptions.Exit(1)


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


def _check_installation(config: Path | None, as_json: bool) -> bool:
    from rootward.config import load_settings
    from rootward.doctor.installation import check_installation

    try:
        results, checks = check_installation(load_settings(config))
    except InputError as error:
        fix = "Correct the settings: in the file given with --config, or in the variables."
        results, checks = (
            [SetupCheck("settings", "problem", " ".join(str(error).split()), fix)],
            [],
        )
    if as_json:
        shown = [result._asdict() | {"fix": result.fix or None} for result in results]
        click.echo(json.dumps({"checks": shown, "rules": _as_json(checks)}))
    else:
        # The set-up checks come last, where hundreds of rules cannot push them off the screen.
        show(_rule_lines(checks))
        for result in results:
            status = click.style(f"{result.status:<9}", fg=_COLOURS[result.status])
            click.echo(f"{status} " + printable(f"{result.subject:<10} {result.text}"))
            if result.fix:
                show([f"{'':20} Fix: {result.fix}"])
    return any(result.status == "problem" for result in results)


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
