"""What `replay` and `backtest` share: the options that select past alerts, and the replayer."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from rootward.cli.terminal import duration, format_time, show_error, show_note, warn
from rootward.config.loading import load_settings
from rootward.learning.callgraph.fit import fit
from rootward.model import InputError
from rootward.pipeline import open_sources
from rootward.replay import GROUP_WAIT, Replayer, ReplayResult, StoredFeedback
from rootward.sources.prometheus.collector import Collector

_F = TypeVar("_F", bound=Callable[..., Any])

_LABEL_NAME = re.compile(r"[a-zA-Z_][a-zA-Z0-9_]*")


def shared_options(command: _F) -> _F:
    options = [
        click.option(
            "--label",
            "labels",
            type=_label,
            multiple=True,
            metavar="NAME=VALUE",
            help="Only alerts with this label. Repeat a name to allow several values.",
        ),
        click.option(
            "--group-by",
            default="alertname,namespace",
            show_default=True,
            metavar="LABELS",
            help="Alerts that fire together and agree in these share a diagnosis.",
        ),
        click.option(
            "--after",
            type=duration,
            metavar="DURATION",
            help="Diagnose this long after the alert fired. [default: as the service's last look]",
        ),
        click.option(
            "--save",
            type=click.Path(file_okay=False, path_type=Path),
            metavar="DIR",
            help="Write a case folder for each incident into this folder.",
        ),
        click.option(
            "--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings as YAML."
        ),
        click.option("--json", "as_json", is_flag=True, help="Print the result as JSON."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _label(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (equals and _LABEL_NAME.fullmatch(name) and value.isprintable()):
        raise click.BadParameter("write NAME=VALUE, such as severity=critical.")
    return name, value.strip('"')


def label_filter(labels: Sequence[tuple[str, str]]) -> dict[str, list[str]]:
    return {name: [value for same, value in labels if same == name] for name, _ in labels}


def label_names(group_by: str, collector: Collector) -> list[str]:
    """With the labels of a scope, by which the service splits every group."""
    return [*re.findall(r"[^\s,\[\]]+", group_by), *collector.scope_labels.names]


def replayer(config: Path | None, after: float | None, save: Path | None) -> Replayer:
    settings = load_settings(config)
    try:
        feedback = StoredFeedback.load(settings)
    except InputError as error:
        show_note(f"Going on without the responders' marks. {error}")
        feedback = StoredFeedback()
    if after is None:
        after = GROUP_WAIT + max(settings.rediagnose_after, default=0)
    collector, sources = open_sources(settings)
    return Replayer(collector, after, [fit], feedback, save, sources)


def fail_on_errors(results: Sequence[ReplayResult]) -> None:
    """Print the results' warnings and errors, and exit with status 1 if there is an error."""
    for warning in dict.fromkeys(each for result in results for each in result.warnings):
        warn(warning)
    errors = dict.fromkeys(error for result in results for error in result.errors)
    for error in errors:
        show_error(error)
    if errors:
        raise click.exceptions.Exit(1)


def title(result: ReplayResult) -> str:
    alerts = result.group.alerts
    more = f" and {len(alerts) - 1:,} more" if alerts[1:] else ""
    return f"{format_time(result.group.start)}  {alerts[0].name}{more}"
