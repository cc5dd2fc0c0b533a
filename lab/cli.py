"""The command line: run a stack, record it, run Rootward on it live, or score recordings."""

import signal
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlencode

import click
from click.core import ParameterSource
from rich.console import Console

from lab.errors import LabError
from lab.faults.catalog import FAULTS, choices
from lab.live.outcomes import describe
from lab.live.run import run_live
from lab.monitoring.config import Route
from lab.monitoring.rules import PAGING
from lab.recording.archive import Recording, read_recording
from lab.recording.recorder import record
from lab.recording.schedule import Timing, schedule
from lab.scoring.scoreboard import describe_miss, score, table
from lab.scoring.trials import (
    INCIDENTS,
    Trial,
    TrialResult,
    describe_trial_miss,
    read_trial,
    score_live,
    score_replayed,
    trial_table,
)
from lab.stack import Stack, running_stack
from lab.wiring import Wiring
from lab.wirings import WIRINGS
from rootward.demo.errors import DemoError, Interrupted, interruptible

_F = TypeVar("_F", bound=Callable[..., Any])
_SECONDS = click.FloatRange(min=0)


class _Commands(click.Group):
    """Lets every `with` block unwind on a signal, and reports the lab's errors without a trace."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with interruptible():
                return super().invoke(ctx)
        except (LabError, DemoError) as error:
            raise click.ClickException(str(error)) from error
        except Interrupted as interruption:
            sys.exit(interruption.status)


def _wiring_options(default: str) -> Callable[[_F], _F]:
    wiring = click.option("--wiring", "name", type=click.Choice(list(WIRINGS)), default=default)
    no_disk = click.option("--no-disk", is_flag=True, help="Mount no filesystem, which needs root.")
    return lambda command: wiring(no_disk(command))


def _schedule_options(command: _F) -> _F:
    options = [
        click.option(
            "--seed", default=0, help="Decides the order, the targets and the users' arrivals."
        ),
        click.option(
            "--fault",
            "faults",
            multiple=True,
            metavar="FAULT[:TARGET]",
            help="Inject only these, in this order. May be repeated.",
        ),
        click.option(
            "--history", type=_SECONDS, default=Timing.history, help="Seconds of health first."
        ),
        click.option(
            "--lasting", type=_SECONDS, default=Timing.lasting, help="Seconds of each fault."
        ),
        click.option(
            "--recovery", type=_SECONDS, default=Timing.recovery, help="Seconds between faults."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _wiring(name: str, no_disk: bool) -> Wiring:
    return WIRINGS[name].without_disk() if no_disk else WIRINGS[name]


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"show_default": True},
    epilog=f"\b\nThe faults:\n  {(chr(10) + '  ').join(FAULTS)}",
)
@_wiring_options("small")
@click.option("--webhook", metavar="URL", help="Where Alertmanager sends the paging alerts.")
@click.option("--fault", metavar="FAULT[:TARGET]", help="A fault to inject.")
@click.option("--after", type=_SECONDS, default=60, help="Seconds of health before the fault.")
@click.option("--lasting", type=_SECONDS, default=60, help="Seconds until it is repaired.")
def main(
    name: str, no_disk: bool, webhook: str | None, fault: str | None, after: float, lasting: float
) -> None:
    """Without a command, run a stack until Ctrl-C."""
    context = click.get_current_context()
    if context.invoked_subcommand:
        if ParameterSource.COMMANDLINE in map(context.get_parameter_source, context.params):
            raise click.UsageError(f"Put the options after {context.invoked_subcommand}.")
        return
    wiring = _wiring(name, no_disk)
    fault, targets = choices(wiring, fault) if fault else (None, [])
    with running_stack(wiring, [Route(webhook, PAGING)] if webhook else []) as stack:
        _print_urls(stack)
        if fault:
            time.sleep(after)
            with FAULTS[fault].inject(stack, targets[0]):
                click.echo(f"Injected {fault} on {targets[0]}.")
                time.sleep(lasting)
            click.echo(f"Repaired {fault}.")
        signal.pause()


def _print_urls(stack: Stack) -> None:
    click.echo(f"Prometheus: {stack.prometheus.url}")
    click.echo(f"Alertmanager: {stack.alertmanager.url}")
    click.echo(f"Users call: {stack.load.url}/items")
    for job in stack.jobs:
        query = f"?{urlencode(job['params'], doseq=True)}" if "params" in job else ""
        for address in job["static_configs"][0]["targets"]:
            click.echo(f"{job['job_name']}: http://{address}{job['metrics_path']}{query}")


@main.command("record")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@_wiring_options("shop")
@_schedule_options
def record_command(
    folder: Path, name: str, no_disk: bool, seed: int, faults: tuple[str, ...], **seconds: float
) -> None:
    """Record a schedule of faults into FOLDER."""
    wiring = _wiring(name, no_disk)
    record(folder, wiring, schedule(wiring, seed, Timing(**seconds), faults), seed, click.echo)


@main.command("live")
@_wiring_options("shop")
@_schedule_options
def live_command(
    name: str, no_disk: bool, seed: int, faults: tuple[str, ...], **seconds: float
) -> None:
    """Run a schedule of faults against a real Rootward, and judge each outage's messages."""
    wiring = _wiring(name, no_disk)
    results = run_live(wiring, schedule(wiring, seed, Timing(**seconds), faults), seed, click.echo)
    click.echo("\n".join(describe(results)))
    if any(each.is_stale or each.is_wrong or not each.has_one_message for each in results):
        sys.exit(1)


@main.command("score")
@click.argument("folders", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--misses", is_flag=True, help="Also print each answer that is not fully right.")
@click.option(
    "--fault",
    "faults",
    multiple=True,
    type=click.Choice(list(FAULTS)),
    metavar="FAULT",
    help="Score only these. May be repeated.",
)
@click.option("--live", is_flag=True, help="Grade what was said while a trial ran, with no replay.")
def score_command(
    folders: tuple[Path, ...], misses: bool, faults: tuple[str, ...], live: bool
) -> None:
    """Replay the recordings or trials in FOLDERS through Rootward, and grade its answers."""
    trials = [read_trial(each) for each in folders if live or (each / INCIDENTS).exists()]
    recordings = [read_recording(f) for f in folders if all(f != t.folder for t in trials)]
    if trials and faults:
        raise click.UsageError("--fault picks among the lab's own faults, which a trial lacks.")
    if recordings:
        _score_recordings(recordings, faults, misses)
    if trials:
        _score_trials(trials, score_live if live else score_replayed, misses)


def _score_recordings(recordings: Sequence[Recording], faults: Sequence[str], misses: bool) -> None:
    results = [result for recording in recordings for result in score(recording, faults)]
    for result in results:
        if misses and result.grade.is_miss:
            click.echo(describe_miss(result))
    injected = [each.fault for recording in recordings for each in recording.truth.injections]
    Console().print(table(results, faults or injected))


def _score_trials(
    trials: Sequence[Trial], grade: Callable[[Trial], list[TrialResult]], misses: bool
) -> None:
    results = {str(each.folder): grade(each) for each in trials}
    for name, result in ((name, each) for name, own in results.items() for each in own):
        if misses and result.is_miss:
            click.echo(describe_trial_miss(name, result))
    Console().print(trial_table(results))
