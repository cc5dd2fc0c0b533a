"""`rootward analyze`: diagnose case folders."""

from pathlib import Path

import click

from rootward.cases import read_case, read_case_alerts
from rootward.cli.terminal import describe, print_json, show, show_error
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.model import InputError, Report, Snapshot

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
    Alertmanager webhook) and, optionally, calls.csv (caller,callee) and logs.csv
    (time,service,line).
    """
    if page and len(cases) > 1:
        raise click.UsageError("--html writes one page. Give it one case at a time.")
    failed = False
    for case in cases:
        try:
            snapshot = fit(read_case(case))
            report = diagnose(snapshot)
            if as_json:
                print_json(report)
            else:
                show([*describe(case, report), ""])
            if page:
                _write_page(page, case, snapshot, report)
        except InputError as error:
            failed = True
            show_error(str(error))
            if as_json and len(cases) > 1:
                # Reports are matched to cases by position, so a bad case keeps its line.
                print_json(Report(verdict="no_data", summary=_UNREADABLE, gaps=(str(error),)))
    if failed:
        raise click.exceptions.Exit(1)


def _write_page(page: Path, case: Path, snapshot: Snapshot, report: Report) -> None:
    from rootward.pages.render import render_case

    html = render_case(case.resolve().name, snapshot, report, read_case_alerts(case))
    try:
        # `--html cases/*.zip` must not overwrite a case.
        if page.is_file() and page.stat().st_size and page.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"{page}: this file exists and is no page. Name a .html file.")
        page.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{page}: {error.strerror or error}.") from None
