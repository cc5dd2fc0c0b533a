"""`rootward templates preview`: render the templates for a case."""

from datetime import UTC, datetime
from pathlib import Path
from typing import IO

import click

from rootward.cases import read_case, read_case_alerts
from rootward.cli.terminal import printable, show, warn
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.model import Alert, Incident, InputError, Snapshot
from rootward_exporters import ExporterContext
from rootward_exporters.destinations import preview_chart, preview_texts


@click.group("templates")
def command() -> None:
    """Work on the templates of messages, notes and annotations."""


@command.command()
@click.argument("case", type=click.Path(readable=False, path_type=Path))
@click.argument("names", metavar="[TEMPLATE]...", nargs=-1)
@click.option(
    "--templates",
    "folder",
    envvar="ROOTWARD_TEMPLATES",
    show_envvar=True,
    type=click.Path(readable=False, path_type=Path),
    help="The folder of your overrides.",
)
@click.option("--resolved", is_flag=True, help="Show the incident as resolved.")
@click.option("--chart", type=click.File("wb"), help="Write the message's chart to this PNG file.")
def preview(
    case: Path, names: tuple[str, ...], folder: Path | None, resolved: bool, chart: IO[bytes] | None
) -> None:
    """Diagnose a case folder and print each template, or those named. Nothing is sent."""
    context = ExporterContext(folder, "https://rootward.example", "https://grafana.example")
    try:
        snapshot = fit(read_case(case))
        incident, report = _incident(read_case_alerts(case), snapshot, resolved), diagnose(snapshot)
        texts = preview_texts(incident, report, context, warn, snapshot)
    except InputError as error:
        raise click.ClickException(printable(str(error))) from None
    chosen = [f"{Path(name).stem}.j2" for name in names] or list(texts)
    if unknown := [name for name in chosen if name not in texts]:
        problem = f"There is no template {unknown[0]}. The templates are {', '.join(texts)}."
        raise click.ClickException(printable(problem))
    for name in chosen:
        if len(chosen) > 1:
            click.secho(f"── {name}", bold=True)
        show(texts[name].split("\n") + [""] * (len(chosen) > 1))
    if chart:
        if not (png := preview_chart(incident, snapshot, report)):
            raise click.ClickException("This case has no chart: its report points at no series.")
        chart.write(png)


def _incident(alerts: tuple[Alert, ...], snapshot: Snapshot, resolved: bool) -> Incident:
    """An incident for the case's alerts. If resolved, it ends at the last sample."""
    opened = min((alert.starts_at for alert in alerts), default=datetime.now(UTC))
    last = datetime.fromtimestamp(max([opened.timestamp(), *snapshot.times[-1:]]), UTC)
    return Incident(
        id="preview",
        status="resolved" if resolved else "firing",
        alerts=alerts,
        opened_at=opened,
        resolved_at=last if resolved else None,
    )
