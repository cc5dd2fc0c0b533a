"""`rootward replay`: diagnose one past alert."""

import time
from collections.abc import Sequence
from pathlib import Path

import click

from rootward.cli import past_alerts
from rootward.cli.terminal import (
    describe,
    format_time,
    moment,
    plain_errors,
    print_json,
    show,
    show_note,
)
from rootward.intake import MAX_BODY_BYTES, read_webhook
from rootward.model import InputError
from rootward.replay import AlertGroup, group_alerts, nearest
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.history import read_past_alerts

_HOUR = 3600.0
_SEARCHED_DAYS = 14


@click.command("replay")
@click.argument("alert")
@click.option(
    "--at",
    type=moment,
    metavar="TIME",
    help="About when it fired: a time (UTC unless it says) or how long ago. [default: the latest]",
)
@past_alerts.shared_options
def command(
    alert: str,
    at: float | None,
    labels: Sequence[tuple[str, str]],
    group_by: str,
    after: float | None,
    save: Path | None,
    config: Path | None,
    as_json: bool,
) -> None:
    """Diagnose one past alert, posting nothing.

    ALERT is an alert's name, which is looked up in Prometheus's ALERTS series, or a file that
    holds a webhook's JSON.
    """
    with plain_errors(InputError, QueryError):
        replayer = past_alerts.replayer(config, after, save)
        if alert == "-" or alert.lower().endswith(".json") or _is_file(alert):
            if at is not None or labels:
                raise click.UsageError("A webhook says what fired and when: drop --at and --label.")
            group = _from_webhook(alert)
        else:
            group = _from_series(replayer.collector, alert, at, labels, group_by)
        result = replayer.replay(group)
    if as_json:
        print_json(result.report)
    else:
        show(describe(past_alerts.title(result), result.report))
    if result.case:
        show_note(f"The case is in {result.case}.")
    past_alerts.fail_on_errors([result])
    if result.report.verdict == "no_data":
        raise click.exceptions.Exit(1)


def _is_file(name: str) -> bool:
    try:
        return Path(name).exists() and not Path(name).is_dir()
    except OSError:
        return False


def _from_webhook(path: str) -> AlertGroup:
    try:
        with click.open_file(path, "rb") as file:
            alerts = read_webhook(file.read(MAX_BODY_BYTES + 1)).alerts
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return AlertGroup.of([alert for alert in alerts if alert.status == "firing"] or alerts)


def _from_series(
    collector: Collector,
    name: str,
    at: float | None,
    labels: Sequence[tuple[str, str]],
    group_by: str,
) -> AlertGroup:
    now = time.time()
    at = now if at is None else min(at, now)
    start, end = at - _SEARCHED_DAYS * 24 * _HOUR, min(at + _HOUR, now)
    past = read_past_alerts(
        collector, start, end, past_alerts.label_filter([*labels, ("alertname", name)])
    )
    if past.began:
        # A heartbeat is in no group, but this one was asked for by name.
        groups = group_alerts(past.began, past_alerts.label_names(group_by, collector))
        return nearest(groups or [AlertGroup.of([alert]) for alert in past.began], at)
    if past.earlier:
        raise InputError(f"{name} began to fire before {format_time(start)}. Give an earlier --at.")
    raise InputError(
        f"The ALERTS series has no firing {name}{' with these labels' * bool(labels)} in the"
        f" {_SEARCHED_DAYS} days before {format_time(end)}. Check the name and --at. Grafana's"
        " own alerts are not in that series: give their webhook as a file."
    )
