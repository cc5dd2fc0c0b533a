"""`rootward cluster`: group the KPIs of a table by shape."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import click

from rootward.cases import read_table
from rootward.cli._terminal import printable
from rootward.fleet import FEWEST_SAMPLES, cluster_kpis
from rootward.model import InputError, Kpi, Service


@click.command("cluster")
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help='Print {"clusters": {column: tag or null}}.')
def command(file: Path, as_json: bool) -> None:
    """Group the KPIs of a table by shape.

    FILE is CSV, plain or gzipped, with `time` and a column for each KPI. Two days or more show
    daily shapes.
    """
    try:
        tags = _tag_columns(file)
    except InputError as error:
        raise click.ClickException(printable(str(error))) from None
    if as_json:
        click.echo(json.dumps({"clusters": tags}))
    else:
        click.echo("\n".join(map(printable, _describe(tags))))


def _tag_columns(file: Path) -> dict[str, str | None]:
    table = read_table(file)
    for gap in table.gaps:
        click.echo(f"Warning: {gap}", err=True)
    if len(table.times) < FEWEST_SAMPLES:
        raise InputError(
            f"{file}: a shape needs at least {FEWEST_SAMPLES} rows, and there are"
            f" {len(table.times)}. Export a longer period."
        )
    kpis = {column: Kpi(Service(""), column) for column in table.columns}
    series = {kpis[column]: values for column, values in table.columns.items()}
    tags = cluster_kpis(series, table.times).tags
    return {column: tags.get(kpi) for column, kpi in kpis.items()}


def _describe(tags: Mapping[str, str | None]) -> Iterator[str]:
    groups = defaultdict(list)
    for column, tag in tags.items():
        groups[tag].append(column)
    for tag in sorted(groups, key=lambda tag: (tag is None, -len(groups[tag]), tag)):
        title = tag or "No cluster: constant, mostly missing, or like too few others"
        yield f"{title} ({len(groups[tag])} of {len(tags)})"
        yield from (f"  {column}" for column in groups[tag])
