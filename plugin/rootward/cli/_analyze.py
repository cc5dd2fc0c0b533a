"""`rootward analyze`: diagnose case folders."""

import json
from collections.abc import Iterator
from pathlib import Path

import click

from rootward.cases import read_case
from rootward.cli._terminal import printable
from rootward.diagnosis import diagnose
from rootward.model import InputError, Report

_SUSPECTS_SHOWN = 3
_UNREADABLE = "The case could not be read."


@click.command("analyze")
@click.argument(
    "cases",
    metavar="CASE...",
    nargs=-1,
    required=True,
    type=click.Path(readable=False, path_type=Path),
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON report a line.")
def command(cases: tuple[Path, ...], as_json: bool) -> None:
    """Diagnose case folders.

    A case holds metrics.csv (time, then a column for each service/signal), alert.json (an
    Alertmanager webhook) and, optionally, calls.csv (caller,callee).
    """
    failed = False
    for case in cases:
        try:
            report = diagnose(read_case(case))
        except InputError as error:
            failed = True
            click.ClickException(printable(str(error))).show()
            if as_json and len(cases) > 1:
                # Reports are matched to cases by position, so a bad case keeps its line.
                _print_json(Report(verdict="no_data", summary=_UNREADABLE, gaps=(str(error),)))
            continue
        if as_json:
            _print_json(report)
        else:
            click.echo("\n".join(map(printable, _describe(case, report))) + "\n")
    if failed:
        raise click.exceptions.Exit(1)


def _print_json(report: Report) -> None:
    # As ASCII, so that no name can end the line or steer a terminal.
    click.echo(json.dumps(report.model_dump(mode="json")))


def _describe(case: Path, report: Report) -> Iterator[str]:
    yield f"{case}: {report.verdict.replace('_', ' ')}"
    yield f"  {report.summary}"
    if len(report.path) > 1:
        yield f"  Path: {' -> '.join(report.path)}"
    for rank, suspect in enumerate(report.suspects[:_SUSPECTS_SHOWN], start=1):
        yield (
            f"  {rank}. {suspect.service} ({suspect.signal}) since"
            f" {suspect.onset:%Y-%m-%d %H:%M:%S %Z}, confidence {suspect.confidence:.0%}"
        )
        if rank == 1:
            yield from (f"     - {evidence.text}" for evidence in suspect.evidence)
    yield from (f"  Cleared {cleared.service}: {cleared.reason}" for cleared in report.cleared)
    yield from (f"  Gap: {gap}" for gap in report.gaps)
