"""`rootward cluster`: group the KPIs of a table or a query by shape."""

import json
import math
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

import click
import numpy as np
from rich.console import Console
from rich.progress import Progress

from rootward.cases.table import MetricsTable, read_table
from rootward.cli.terminal import moment, plain_errors, printable, show, warn
from rootward.learning.clusters.clustering import FEWEST_SAMPLES, cluster_kpis
from rootward.learning.clusters.model import KpiClusters
from rootward.learning.clusters.plot import plot_clusters
from rootward.model import InputError, Kpi, Service

_IMAGE_SUFFIXES = (".png", ".svg", ".pdf")
# A week at 5-minute steps. A shorter period gets finer steps, down to the usual scrape interval.
_POINTS = 2016
_FINEST_STEP = 15


@click.command("cluster")
@click.argument(
    "file", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--query", metavar="PROMQL", help="Read the KPIs from Prometheus, not from a file.")
@click.option(
    "--since",
    metavar="TIME",
    help="The query's start: how long ago, or a time (UTC unless it says). [default: 7d]",
)
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Settings as YAML, for --query. Or set ROOTWARD_PROMETHEUS__URL.",
)
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    metavar="FILE",
    help="Draw each cluster with its centroid, as .png, .svg or .pdf.",
)
@click.option("--json", "as_json", is_flag=True, help='Print {"clusters": {column: tag or null}}.')
def command(
    file: Path | None,
    query: str | None,
    since: str | None,
    config: Path | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Group the KPIs of a table or a PromQL query by shape.

    FILE is CSV, plain or gzipped, with `time` and a column for each KPI. Two days or more show
    daily shapes.
    """
    if (file is None) == (query is None):
        raise click.UsageError("Give either a FILE or --query.")
    if file and since:
        raise click.UsageError("--since goes with --query. A file is read whole.")
    if plot and (plot.suffix.lower() not in _IMAGE_SUFFIXES or not plot.parent.is_dir()):
        raise click.UsageError("--plot takes a .png, .svg or .pdf file in a folder that exists.")

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Reading", total=None)
        with plain_errors(InputError):
            table = _read_file(file) if file else _read_query(query or "", since or "7d", config)
        series = {_kpi(column): values for column, values in table.columns.items()}
        progress.update(task, description=f"Clustering {len(series):,} KPIs", total=1)
        clusters = cluster_kpis(
            series, table.times, progress=lambda share: progress.update(task, completed=share)
        )

    for gap in table.gaps:
        warn(gap.text)
    tags = {column: clusters.tags.get(_kpi(column)) for column in table.columns}
    if as_json:
        click.echo(json.dumps({"clusters": tags}))
    else:
        show(_describe(clusters, tags))
    if plot and not clusters.centroids:
        raise click.ClickException("No cluster was found, so there is nothing to draw.")
    if plot:
        try:
            plot_clusters(clusters, series, table.times, plot)
        except OSError as error:
            raise click.ClickException(printable(f"{plot}: {error.strerror}.")) from None


def _kpi(column: str) -> Kpi:
    return Kpi(Service(""), column)


def _read_file(file: Path) -> MetricsTable:
    table = read_table(file)
    if len(table.times) < FEWEST_SAMPLES:
        raise InputError(
            f"{file}: a shape needs at least {FEWEST_SAMPLES} rows, and there are"
            f" {len(table.times)}. Export a longer period."
        )
    return table


def _read_query(query: str, since: str, config: Path | None) -> MetricsTable:
    from rootward.config.loading import load_settings
    from rootward.sources.prometheus.client.session import QueryError
    from rootward.sources.prometheus.collector import Collector

    end = time.time()
    try:
        start = moment(since)
    except click.BadParameter as error:
        error.param_hint = "--since"
        raise
    step = _FINEST_STEP * max(1, math.ceil((end - start) / _POINTS / _FINEST_STEP))
    try:
        if end - start < FEWEST_SAMPLES * step:
            raise InputError("A shape needs more than 5 minutes. Give an earlier --since.")
        found = Collector(load_settings(config).prometheus).query_history(query, start, end, step)
    except QueryError as error:
        raise InputError(str(error)) from None
    if not found.rows:
        raise InputError("The query has no series in this period. Check it, and --since.")
    most_samples = max(np.count_nonzero(~np.isnan(row)) for row in found.rows)
    if most_samples < FEWEST_SAMPLES:
        raise InputError(
            f"A shape needs at least {FEWEST_SAMPLES} samples, and at steps of"
            f" {step} s the query has {most_samples}. Give a --since that starts nearer to its"
            " first sample."
        )
    rows = dict(zip(map(_name, found.labels), found.rows, strict=True))
    return MetricsTable(found.times, {name: rows[name] for name in sorted(rows)}, tuple(found.gaps))


def _name(labels: Mapping[str, str]) -> str:
    """A series' name in Prometheus's notation."""
    pairs = (
        f"{name}={json.dumps(value, ensure_ascii=False)}"
        for name, value in sorted(labels.items())
        if name != "__name__"
    )
    return f"{labels.get('__name__', '')}{{{', '.join(pairs)}}}"


def _describe(clusters: KpiClusters, tags: Mapping[str, str | None]) -> Iterator[str]:
    groups: dict[str | None, list[str]] = {tag: [] for tag in clusters.members()}
    for column, tag in tags.items():
        groups.setdefault(tag, []).append(column)
    for tag, columns in groups.items():
        title = tag or "No cluster: constant, mostly missing, or like too few others"
        yield f"{title} ({len(columns)} of {len(tags)})"
        yield from (f"  {column}" for column in columns)
