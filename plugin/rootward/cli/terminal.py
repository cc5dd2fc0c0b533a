"""What the commands share: printing reports, notes and errors, and reading times."""

import json
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import click

from rootward.model import InputError, Report, Suspect
from rootward.model.report import suspect_title
from rootward.question import read_time
from rootward.sources.prometheus.promql import parse_duration

_SUSPECTS_SHOWN = 3


def describe(title: object, report: Report) -> Iterator[str]:
    yield from headline(title, report)
    if len(report.path) > 1:
        yield f"  Path: {' -> '.join(report.path)}"
    for rank, suspect in enumerate(report.contenders[:_SUSPECTS_SHOWN], start=1):
        yield from _describe_suspect(rank, suspect, report)
    if report.cleared:
        yield f"  Not to blame: {', '.join(map(report.name_of, report.cleared))}"
    yield from (f"  Gap: {gap}" for gap in report.gaps)


def headline(title: object, report: Report) -> Iterator[str]:
    yield f"{title}: {report.verdict.replace('_', ' ')}"
    yield f"  {report.summary}"


def _describe_suspect(rank: int, suspect: Suspect, report: Report) -> Iterator[str]:
    parts = {} if suspect.node else suspect.slice
    yield (
        f"  {rank}. {suspect_title(report, suspect)} ({suspect.fault}) since"
        f" {suspect.onset:%Y-%m-%d %H:%M:%S %Z}, confidence {suspect.confidence:.0%}"
    )
    quote = next(iter(suspect.logs), None)
    details = {
        "Slice": ", ".join(f"{key} {value}" for key, value in parts.items()),
        "Look first": suspect.advice if suspect in report.causes else None,
        "Change": suspect.change,
        "No longer logged" if quote and quote.has_stopped else "Log": quote and quote.text,
        "KPI cluster": suspect.kpi_cluster,
    }
    yield from (f"     {label}: {text}" for label, text in details.items() if text)
    if rank == 1 or suspect in report.causes:
        yield from (f"     - {e.text}" for e in suspect.evidence if e.text != suspect.change)


def print_json(report: Report) -> None:
    # As ASCII, so that no name can break the line or send control codes.
    click.echo(json.dumps(report.model_dump(mode="json")))


def printable(text: str) -> str:
    """Escape control characters, which a terminal would interpret instead of showing."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def show(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))


def show_note(text: str) -> None:
    """Print to standard error, so that JSON on standard output stays valid."""
    click.echo(printable(text), err=True)


def warn(text: str) -> None:
    show_note(f"Warning: {text}")


def show_error(text: str) -> None:
    """Print an error in click's format, without ending the command."""
    click.ClickException(printable(text)).show()


@contextmanager
def plain_errors(*kinds: type[Exception]) -> Iterator[None]:
    """End the command with the message of such an error, and no traceback."""
    try:
        yield
    except kinds as error:
        raise click.ClickException("\n".join(map(printable, str(error).split("\n")))) from None


def duration(text: str) -> float:
    seconds = parse_duration(text.strip())
    if seconds is None:
        raise click.BadParameter("write a duration such as 90s, 2h or 7d.")
    return seconds


def moment(text: str) -> float:
    try:
        return read_time(text, time.time())
    except InputError as error:
        raise click.BadParameter(str(error)) from None


def format_time(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S} UTC"
