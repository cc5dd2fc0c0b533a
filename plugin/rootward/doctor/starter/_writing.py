"""Finds a job on the server, and writes its starter preset to a new file."""

import difflib
import re
import time
from collections.abc import Sequence
from pathlib import Path

import yaml

from rootward.doctor._kinds import guess_kind
from rootward.doctor._wording import first_names
from rootward.doctor.starter._guesses import SignalGuess, guess_signals
from rootward.model import ComponentKind, InputError
from rootward.prometheus import (
    Coverage,
    CoverageCollector,
    JobMetric,
    PrometheusSettings,
    ScrapeJob,
)

_LONGEST_FILE_NAME = 50
_MOST_LEFT_OUT = 100
_HEADER = """\
# A starter preset, written by `rootward doctor`. All of it is guessed from names, so check:
# - the kind, which is service, database, cache, queue, proxy or external;
# - each signal's role and unit. Delete a signal that says nothing about trouble.
# The format is described under "Your own preset" in Rootward's docs/prometheus.md.
"""


def write_starter_preset(
    settings: PrometheusSettings, name: str, folder: Path
) -> tuple[Path, ComponentKind, list[SignalGuess]]:
    """The new file, and what it guesses. Raises `InputError` or `QueryError`."""
    collector, now = CoverageCollector(settings), time.time()
    job = _job_named(name, collector.coverage(now))
    metrics = collector.job_metrics(job, now)
    if not metrics:
        raise InputError(
            f"The job {name} has no metrics beyond those of its process."
            " Have it report on its own work, such as its requests and their duration."
        )
    if not (guesses := guess_signals(metrics)):
        raise InputError(
            f"The names of the metrics of {name} do not say what they mean:"
            f" {first_names([metric.name for metric in metrics])}."
            ' Write its preset as "Your own preset" in docs/prometheus.md shows.'
        )
    kind = guess_kind(job.subject)
    file = folder / f"{_file_name(name)}-preset.yaml"
    _create(file, _HEADER + _preset(job, kind, guesses) + _left_out(metrics, guesses))
    return file, kind, guesses


def _job_named(name: str, coverage: Coverage) -> ScrapeJob:
    if coverage.jobs_error:
        raise InputError(f"Could not list the jobs. {coverage.jobs_error}")
    if not (job := next((each for each in coverage.jobs if each.name == name), None)):
        names = [each.name for each in coverage.jobs]
        near = difflib.get_close_matches(name, names) or [j.name for j in coverage.unknown_jobs]
        fix = f"Give one such as {first_names(near)}." if near else "See `rootward doctor`."
        raise InputError(f'Prometheus has no job "{name}". {fix}')
    if job.is_understood:
        # A user's preset comes first, so its guesses would displace what is known.
        raise InputError(
            f"A preset already understands {name}. To read more of its metrics,"
            ' see "Your own preset" in docs/prometheus.md.'
        )
    if not job.live_targets:
        raise InputError(f"No target of {name} answers, so it has no metrics. Repair its scrape.")
    return job


def _preset(job: ScrapeJob, kind: ComponentKind, guesses: Sequence[SignalGuess]) -> str:
    naming = {"kind": kind.value, "label": job.label, "namespace": "namespace"}
    up = next((each for each in guesses if each.signal == "up"), None)
    if job.name.endswith("exporter") or up:
        naming["form"] = "exporter"
    source = {
        "service": naming,
        "where": job.matcher,
        # An exporter has only this metric while its server is down.
        "seen": up and up.metrics[0],
        "signals": {each.signal: each.query for each in guesses},
        "limits": {each.signal: each.limit for each in guesses if each.limit},
    }
    preset = {
        # The job's bare name could be that of a built-in preset, and would replace it.
        "name": f"{job.name}-starter",
        "supplement": True,
        "meanings": {each.signal: dict(each.meaning) for each in guesses if each.meaning},
        "sources": [{key: value for key, value in source.items() if value}],
    }
    return yaml.safe_dump({k: v for k, v in preset.items() if v}, sort_keys=False, width=1000)


def _left_out(metrics: Sequence[JobMetric], guesses: Sequence[SignalGuess]) -> str:
    used = {metric for guess in guesses for metric in guess.metrics}
    if not (names := [metric.name for metric in metrics if metric.name not in used]):
        return ""
    if more := names[_MOST_LEFT_OUT:]:
        names[_MOST_LEFT_OUT:] = [f"and {len(more):,} more"]
    return "\n# The job's other metrics:\n" + "".join(f"#   {name}\n" for name in names)


def _file_name(job: str) -> str:
    """The job's name, without anything that a path or a shell would interpret."""
    return re.sub(r"\W+", "-", job)[:_LONGEST_FILE_NAME].strip("-") or "job"


def _create(file: Path, text: str) -> None:
    try:
        with file.open("x", encoding="utf-8") as opened:
            opened.write(text)
    except FileExistsError:
        raise InputError(
            f"{file} exists, and is left as it is. Move it to get a new one."
        ) from None
    except OSError as error:
        raise InputError(
            f"{file} cannot be written: {error.strerror}. Run this in a folder that you may write."
        ) from None
