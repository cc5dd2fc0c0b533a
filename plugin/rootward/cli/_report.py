"""Formats a report for a terminal: as a short summary, or as a line of JSON."""

import json
from collections.abc import Iterator

import click

from rootward.model import Report, Suspect, suspect_title

_SUSPECTS_SHOWN = 3


def print_json(report: Report) -> None:
    # As ASCII, so that no name can break the line or send control codes.
    click.echo(json.dumps(report.model_dump(mode="json")))


def headline(title: object, report: Report) -> Iterator[str]:
    yield f"{title}: {report.verdict.replace('_', ' ')}"
    yield f"  {report.summary}"


def describe(title: object, report: Report) -> Iterator[str]:
    yield from headline(title, report)
    if len(report.path) > 1:
        yield f"  Path: {' -> '.join(report.path)}"
    for rank, suspect in enumerate(report.contenders[:_SUSPECTS_SHOWN], start=1):
        yield from _describe_suspect(rank, suspect, report)
    if report.cleared:
        yield f"  Not to blame: {', '.join(map(report.name_of, report.cleared))}"
    yield from (f"  Gap: {gap}" for gap in report.gaps)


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
