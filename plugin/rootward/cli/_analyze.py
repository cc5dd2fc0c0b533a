"""`rootward analyze`: diagnose case folders."""

import json
from collections.abc import Iterator
from pathlib import Path

import click

from rootward.cases import read_case, read_case_alerts
from rootward.cli._terminal import printable
from rootward.diagnosis import diagnose
from rootward.learning import fit
from rootward.model import InputError, Report, Snapshot, Suspect, spoken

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
@click.option(
    "--html",
    "page",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write the report page of one case to this file.",
)
def command(cases: tuple[Path, ...], as_json: bool, page: Path | None) -> None:
    """Diagnose case folders, or the zip files that the incident page offers.

    A case holds metrics.csv (time, then a column for each service/signal), alert.json (an
    Alertmanager webhook) and, optionally, calls.csv (caller,callee).
    """
    if page and len(cases) > 1:
        raise click.UsageError("--html writes one page. Give it one case at a time.")
    failed = False
    for case in cases:
        try:
            snapshot = fit(read_case(case))
            report = diagnose(snapshot)
            if as_json:
                _print_json(report)
            else:
                click.echo("\n".join(map(printable, describe(case, report))) + "\n")
            if page:
                _write_page(page, case, snapshot, report)
        except InputError as error:
            failed = True
            click.ClickException(printable(str(error))).show()
            if as_json and len(cases) > 1:
                # Reports are matched to cases by position, so a bad case keeps its line.
                _print_json(Report(verdict="no_data", summary=_UNREADABLE, gaps=(str(error),)))
    if failed:
        raise click.exceptions.Exit(1)


def describe(title: object, report: Report) -> Iterator[str]:
    """The lines of a short summary, to be passed through `printable`."""
    yield f"{title}: {report.verdict.replace('_', ' ')}"
    yield f"  {report.summary}"
    if len(report.path) > 1:
        yield f"  Path: {' -> '.join(report.path)}"
    for rank, suspect in enumerate(report.contenders[:_SUSPECTS_SHOWN], start=1):
        yield from _describe_suspect(rank, suspect, report)
    if report.cleared:
        yield f"  Not to blame: {', '.join(map(report.name_of, report.cleared))}"
    yield from (f"  Gap: {gap}" for gap in report.gaps)


def _describe_suspect(rank: int, suspect: Suspect, report: Report) -> Iterator[str]:
    parts = {} if suspect.node else suspect.slice
    name = f"node {suspect.node}" if suspect.node else report.name_of(suspect)
    yield (
        f"  {rank}. {name} ({spoken(suspect.signal)}) since"
        f" {suspect.onset:%Y-%m-%d %H:%M:%S %Z}, confidence {suspect.confidence:.0%}"
    )
    details = {
        "Slice": ", ".join(f"{key} {value}" for key, value in parts.items()),
        "Change": suspect.change,
        "KPI cluster": suspect.kpi_cluster,
    }
    yield from (f"     {label}: {text}" for label, text in details.items() if text)
    if rank == 1 or suspect in report.causes:
        yield from (f"     - {e.text}" for e in suspect.evidence if e.text != suspect.change)


def _print_json(report: Report) -> None:
    # As ASCII, so that no name can end the line or steer a terminal.
    click.echo(json.dumps(report.model_dump(mode="json")))


def _write_page(page: Path, case: Path, snapshot: Snapshot, report: Report) -> None:
    from rootward.pages import render_case

    html = render_case(case.resolve().name, snapshot, report, read_case_alerts(case))
    try:
        # `--html cases/*.zip` must not cost a case.
        if page.is_file() and page.stat().st_size and page.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{page}: this file exists and is no page. Name a .html file.")
        page.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{page}: {error.strerror or error}.") from None
