"""`rootward backtest`: diagnose every alert of a period."""

import json
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import islice
from pathlib import Path

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from rootward.cli import past_alerts
from rootward.cli.terminal import headline, moment, plain_errors, show, show_note
from rootward.model import InputError
from rootward.replay import (
    BacktestAccuracy,
    BacktestSummary,
    ReplayResult,
    group_alerts,
    merge_results,
    summarise,
)
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.history import read_past_alerts

_CAUSES_SHOWN = 5
_NO_ALERTS = (
    "No alert began to fire in this period. Prometheus and vmalert keep past alerts in the"
    " ALERTS series; Grafana's own alerts are not there."
)


@click.command("backtest")
@click.option(
    "--since",
    type=moment,
    default="7d",
    show_default=True,
    metavar="TIME",
    help="The period's start: how long ago, or a time (UTC unless it says).",
)
@click.option("--until", type=moment, metavar="TIME", help="Its end. [default: now]")
@past_alerts.shared_options
def command(
    since: float,
    until: float | None,
    labels: Sequence[tuple[str, str]],
    group_by: str,
    after: float | None,
    save: Path | None,
    config: Path | None,
    as_json: bool,
) -> None:
    """Diagnose every alert that Prometheus's ALERTS series has for a period, posting nothing.

    Where responders have marked the true cause, the summary says how often Rootward names it.
    """
    until = time.time() if until is None else min(until, time.time())
    if since >= until:
        raise click.UsageError("--since must be earlier than --until, and in the past.")
    results: list[ReplayResult] = []
    with plain_errors(InputError, QueryError), _progress() as progress:
        replayer = past_alerts.replayer(config, after, save)
        task = progress.add_task("Reading alerts", total=None)
        past = read_past_alerts(
            replayer.collector,
            since,
            until,
            past_alerts.label_filter(labels),
            lambda done, total: progress.update(task, completed=done, total=total),
        )
        groups = group_alerts(past.began, past_alerts.label_names(group_by, replayer.collector))
        progress.reset(task, description="Diagnosing", total=len(groups))
        try:
            for group in groups:
                results.append(replayer.replay(group))
                progress.advance(task)
        except KeyboardInterrupt:
            show_note(f"Stopped after {len(results):,} of {len(groups):,} incidents.")

    outages = merge_results(results)
    summary = summarise(outages)
    if as_json:
        totals = asdict(summary) | {"already_firing": len(past.earlier)}
        click.echo(json.dumps({"incidents": list(map(_as_json, outages)), "summary": totals}))
    else:
        lines = [*_incident_lines(outages), *_summary_lines(summary)] if groups else [_NO_ALERTS]
        if past.earlier:
            lines.append(f"Left out, as already firing at the start: {len(past.earlier):,}.")
        show(lines)
    past_alerts.fail_on_errors(results)
    if len(results) < len(groups):
        raise click.exceptions.Exit(130)


def _progress() -> Progress:
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    return Progress(*columns, console=console, transient=True, disable=not console.is_terminal)


def _as_json(result: ReplayResult) -> dict[str, object]:
    return {
        "alerts": [alert.model_dump(mode="json") for alert in result.group.alerts],
        "report": result.report.model_dump(mode="json"),
        "truth": result.truth and result.truth.model_dump(mode="json"),
        "case": result.case and str(result.case),
    }


def _incident_lines(results: Sequence[ReplayResult]) -> Iterator[str]:
    for result in results:
        report, truth = result.report, result.truth
        yield from headline(past_alerts.title(result), report)
        if report.verdict == "no_data":
            yield from (f"  Gap: {gap}" for gap in report.gaps[:1] if gap not in report.summary)
        if truth and truth.kind == "quiet":
            yield "  Marked: nothing was wrong."
        elif truth and truth.service:
            yield f"  Marked: the cause was {truth.service}."
    yield ""


def _summary_lines(summary: BacktestSummary) -> Iterator[str]:
    verdicts = (f"{name.replace('_', ' ')} {count:,}" for name, count in summary.verdicts.items())
    yield f"Alerts: {summary.episodes:,}. Incidents: {summary.incidents:,}."
    yield f"Verdicts: {', '.join(verdicts)}."
    if summary.causes:
        causes = islice(summary.causes.items(), _CAUSES_SHOWN)
        yield f"Named most: {', '.join(f'{name} {count:,}' for name, count in causes)}."
    if summary.accuracy:
        yield from _accuracy_lines(summary.accuracy)
    else:
        yield "For your own accuracy, mark true causes on the incident pages, or use --save and"
        yield 'put a truth.json such as {"service": "payments"} into the case folders.'


def _accuracy_lines(score: BacktestAccuracy) -> Iterator[str]:
    shares = {
        "The marked cause was the first suspect": (score.first, score.faults),
        "It was among the first three": (score.top_three, score.faults),
        "A verdict of cause was right": (score.right_claims, score.claims),
        "Where nothing was wrong, no cause was claimed": (score.stayed_quiet, score.quiet),
    }
    for claim, (part, whole) in shares.items():
        if whole:
            yield f"{claim} in {part:,} of {whole:,} ({part / whole:.0%})."
