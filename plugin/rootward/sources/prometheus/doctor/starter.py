"""Writes a first preset for a job, with meanings guessed from its metrics' names."""

import difflib
import re
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import yaml

from rootward.model import ComponentKind, InputError, Role
from rootward.model.signals import Family, family
from rootward.sources.prometheus.doctor.account import first_names, guess_kind
from rootward.sources.prometheus.doctor.coverage import (
    Coverage,
    CoverageCollector,
    JobMetric,
    ScrapeJob,
)
from rootward.sources.prometheus.settings import PrometheusSettings

_MOST_SIGNALS = 20
_PER_SECOND = {"seconds": 1, "sec": 1, "milliseconds": 1000, "ms": 1000}
_PER_SECOND |= {"microseconds": 1_000_000, "usec": 1_000_000}
_UNITS = {*_PER_SECOND, "bytes", "ratio", "percent"}
_REQUESTS = {"request", "requests", "rpc", "http", "grpc", "query", "queries", "commands", "calls"}
_WORK = {
    *("processed", "handled", "served", "completed", "operations", "transactions"),
    *("job", "jobs", "task", "tasks", "message", "messages"),
}
# A time spent on these is not the time that the component's own clients wait.
_ASIDE = {"gc", "client", "outbound", "outgoing", "upstream", "db", "sql"}
_BACKLOG = {"backlog", "depth", "pending", "queued", "waiting", "lag", "unacked", "outstanding"}
_BUSY = {"active", "busy", "flight", "inflight", "used", "usage", "utilization", "utilisation"}
_SPARE = {"free", "available", "idle"}
_LIMITS = {"max", "maximum", "limit", "capacity"}
_LEVELS = {"current", "curr", "open", "in", "use", *_BUSY}
_CONSTANTS = {"timestamp", "uptime", "start", "last", "version", "config", "min", *_LIMITS}
_CONSTANTS |= {"settings", "variables", "is", "enabled", "offset"}
_RATES = {"rate", "per", "rps", "qps", "tps"}
# What is counted up, even in a name that lacks `_total`.
_EVENTS = {"queries", "commands", "processed", "handled", "completed", "evictions", "rejected"}
_STATUS_LABELS = ("code", "status_code", "status", "result", "outcome")
# The order in which signals are listed, and kept if there are too many.
_ROLES = (Role.AVAILABILITY, Role.TRAFFIC, Role.LATENCY, Role.ERRORS, Role.BACKLOG, Role.SATURATION)
_LONGEST_FILE_NAME = 50
_MOST_LEFT_OUT = 100
_HEADER = """\
# A starter preset, written by `rootward doctor`. All of it is guessed from names, so check:
# - the kind, which is service, database, cache, queue, proxy or external;
# - each signal's role and unit. Delete a signal that says nothing about trouble.
# The format is described under "Your own preset" in Rootward's docs/prometheus.md.
"""


class SignalGuess(NamedTuple):
    """A signal and the `metrics` that it reads. A common signal has no `meaning` of its own."""

    signal: str
    role: Role
    query: str
    metrics: tuple[str, ...]
    meaning: Mapping[str, object] = {}
    limit: str = ""


class _NamedMetric(NamedTuple):
    """A metric with the words of its name, less the program's prefix and an ending like `_sum`."""

    metric: JobMetric
    words: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.metric.name

    @property
    def family(self) -> Family:
        return family(" ".join(self.words))

    @property
    def per_second(self) -> int | None:
        """How many of its unit make a second, if that is a unit of time."""
        return next((_PER_SECOND[word] for word in self.words if word in _PER_SECOND), None)

    @property
    def label(self) -> str:
        return " ".join(word for word in self.words if word not in _UNITS) or self.name

    def has(self, words: set[str]) -> bool:
        return not words.isdisjoint(self.words)

    def guess(self, role: Role, query: str, unit: str | None, **more: object) -> SignalGuess:
        meaning = {"role": role.value, "unit": unit, "label": self.label} | more
        signal = re.sub(r"_(total|count)$", "", self.name)
        declared = {key: value for key, value in meaning.items() if value is not None}
        return SignalGuess(signal, role, query, (self.name,), declared)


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


def guess_signals(metrics: Sequence[JobMetric]) -> list[SignalGuess]:
    """The most telling signals of these metrics."""
    names = {metric.name for metric in metrics}
    timed = {name[:-4] for name in names if name.endswith("_sum") and f"{name[:-4]}_count" in names}
    timers: list[_NamedMetric] = []
    counters: list[_NamedMetric] = []
    gauges: list[_NamedMetric] = []
    # A short name is more often of the whole than of a part, so it is kept first.
    for each in sorted(_named(metrics), key=lambda each: len(each.words)):
        if each.has({"exporter", "scrape"}):
            continue
        if re.sub(r"_(sum|count|max)$", "", each.name) not in timed:
            (counters if _is_counter(each) else gauges).append(each)
        elif each.name.endswith("_count") and (each.per_second or each.family is Family.LATENCY):
            timers.append(each)
    guesses = list(_requests(timers, counters))
    taken = {metric for guess in guesses for metric in guess.metrics}
    guesses += [_timer(each) for each in timers if each.name not in taken]
    guesses += filter(None, (_counter(each) for each in counters if each.name not in taken))
    guesses += filter(None, (_gauge(each, gauges) for each in gauges))
    return _most_telling(_with_distinct_names(guesses))


def _named(metrics: Sequence[JobMetric]) -> list[_NamedMetric]:
    def words(name: str) -> tuple[str, ...]:
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", re.sub(r"_(total|count|sum)$", "", name))
        return tuple(filter(None, spaced.lower().split("_")))

    named = [_NamedMetric(metric, words(metric.name)) for metric in metrics]
    # A word that starts most names is the program's, and says nothing of any one metric.
    starts = Counter(each[:1] for each in {each.words for each in named})
    prefixes = {word for word, count in starts.items() if count > max(2, starts.total() / 2)}
    return [
        each._replace(words=each.words[1:]) if each.words[:1] in prefixes else each
        for each in named
    ]


def _is_counter(each: _NamedMetric) -> bool:
    if each.metric.falls:
        return False
    counts_events = each.family in (Family.ERRORS, Family.TRAFFIC) or each.has(_EVENTS)
    is_level = each.has(_UNITS | _LEVELS | _BACKLOG | _CONSTANTS | _RATES)
    return each.name.endswith("_total") or (counts_events and not is_level)


def _requests(
    timers: Sequence[_NamedMetric], counters: Sequence[_NamedMetric]
) -> Iterator[SignalGuess]:
    """The common signals of requests, from the metrics that most look like the job's main work."""

    def rank(each: _NamedMetric) -> tuple[bool, bool, bool, int]:
        has_status = bool(_failing(each.metric))
        return not each.has(_REQUESTS), not each.has(_WORK), not has_status, len(each.words)

    timer = min((t for t in timers if t.per_second and not t.has(_ASIDE)), key=rank, default=None)
    counting = [
        each
        for each in counters
        if each.has(_REQUESTS | _WORK) and not (each.has(_ASIDE | _UNITS) or _counter(each))
    ]
    if counter := min([*counting, *([timer] if timer else [])], key=rank, default=None):
        name = counter.name
        yield SignalGuess("traffic", Role.TRAFFIC, f"$rate({name})", (name,))
        if failing := _failing(counter.metric):
            yield SignalGuess("failures", Role.ERRORS, f"$rate({name}{{{failing}}})", (name,))
    if timer:
        mean = _timer(timer)
        yield mean._replace(signal="latency", role=Role.LATENCY, meaning={})
        if timer.metric.has_buckets:
            query = f"histogram_quantile(0.95, $buckets({mean.signal}_bucket))"
            yield SignalGuess("latency_p95", Role.LATENCY, _in_seconds(query, timer), mean.metrics)


def _failing(metric: JobMetric) -> str:
    """The matcher for the failed requests in a metric, if a label tells them apart."""
    for label in (each for each in _STATUS_LABELS if each in metric.labels):
        if all(re.fullmatch(r"[1-5](\d\d|xx)", value) for value in metric.labels[label]):
            return f'{label}=~"5.."'
        if not any(value.isdigit() for value in metric.labels[label]):
            return f'{label}=~"(?i).*(err|fail|timeout|internal|unavailable).*"'
    return 'success="false"' if "success" in metric.labels else ""


def _timer(each: _NamedMetric) -> SignalGuess:
    total = f"{each.name.removesuffix('_count')}_sum"
    query = _in_seconds(f"$rate({total}) / $rate({each.name})", each)
    role = Role.OTHER if each.has(_ASIDE) else Role.LATENCY
    guess = each.guess(role, query, "seconds" if each.per_second else None)
    return guess._replace(metrics=(total, each.name))


def _counter(each: _NamedMetric) -> SignalGuess | None:
    """The signal of a counter of trouble. Other counters only follow the traffic."""
    query, label = f"$rate({each.name})", f"rate of {each.label}"
    if each.has({"evictions", "evicted"}):
        return each.guess(Role.SATURATION, query, "per_second", label=label, mechanism="evictions")
    if each.has({"rejected", "rejections", "dropped", "refused", "throttled"}):
        return each.guess(Role.SATURATION, query, "per_second", label=label)
    if each.family is Family.ERRORS or each.has({"exceptions", "panics"}):
        return each.guess(Role.ERRORS, query, "per_second", label=label)
    if each.family is Family.CPU and each.per_second:
        cores = _in_seconds(query, each)
        return each.guess(Role.SATURATION, cores, "cores", mechanism="cpu", noise=0.05)
    return None


def _gauge(each: _NamedMetric, gauges: Sequence[_NamedMetric]) -> SignalGuess | None:
    if each.has(_CONSTANTS) or each.name.endswith("_sum"):
        return None
    if each.words == ("up",):
        return SignalGuess("up", Role.AVAILABILITY, f"$avg({each.name})", (each.name,))
    query, unit = _level(each)
    noise = 0.05 if unit == "ratio" else 2
    if each.has(_SPARE):
        return each.guess(Role.SATURATION, query, unit, bad="low")
    if each.has(_BACKLOG) or (each.has({"queue"}) and each.has({"size", "length", "messages"})):
        guess = each.guess(Role.BACKLOG, query, unit, noise=noise)
    elif each.family in (Family.LATENCY, Family.ERRORS):
        return each.guess(Role(each.family.value), query, unit)
    elif each.has({"connections", "conns"}):
        guess = each.guess(Role.SATURATION, query, unit, mechanism="connections", noise=noise)
    elif each.family in (Family.CPU, Family.MEMORY):
        guess = each.guess(Role.SATURATION, query, unit, mechanism=each.family.value)
    elif each.has(_BUSY):
        guess = each.guess(Role.SATURATION, query, unit)
    else:
        return None
    return _with_limit(guess, each, gauges)


def _with_limit(
    guess: SignalGuess, each: _NamedMetric, gauges: Sequence[_NamedMetric]
) -> SignalGuess:
    measured = set(each.words) - _LEVELS
    for limit in gauges:
        if limit.has(_LIMITS) and set(limit.words) - _LEVELS - _LIMITS == measured:
            return guess._replace(limit=_level(limit)[0], metrics=(each.name, limit.name))
    return guess


def _level(each: _NamedMetric) -> tuple[str, str | None]:
    """A gauge's query and unit. Times and shares do not add up over replicas."""
    if each.per_second or each.family is Family.LATENCY:
        return _in_seconds(f"$max({each.name})", each), "seconds" if each.per_second else None
    if each.has({"ratio", "percent"}):
        return f"$max({each.name})" + " / 100" * each.has({"percent"}), "ratio"
    return f"$sum({each.name})", "bytes" if each.has({"bytes"}) else "count"


def _in_seconds(query: str, each: _NamedMetric) -> str:
    return query if each.per_second in (None, 1) else f"{query} / {each.per_second}"


def _with_distinct_names(guesses: Sequence[SignalGuess]) -> Iterator[SignalGuess]:
    # A metric's own name must not pass for one of the signals that other presets give too.
    reserved = {"up", "traffic", "failures", "errors", "latency", "latency_p95", "cpu", "memory"}
    used: set[str] = set()
    for guess in guesses:
        name = guess.signal
        while name in used or (guess.meaning and name in reserved):
            name = f"own_{name}"
        # A second `up` would have no meaning.
        if guess.meaning or name == guess.signal:
            used.add(name)
            yield guess._replace(signal=name)


def _most_telling(guesses: Iterator[SignalGuess]) -> list[SignalGuess]:
    """The common signals, and then one of each role in turn, so that no role crowds out another."""
    order = {role: place for place, role in enumerate(_ROLES)}
    counts: Counter[Role] = Counter()
    turns = []
    for guess in guesses:
        counts[guess.role] += bool(guess.meaning)
        turns.append((counts[guess.role] if guess.meaning else 0, guess))
    kept = [guess for _, guess in sorted(turns, key=lambda turn: turn[0])[:_MOST_SIGNALS]]
    return sorted(kept, key=lambda guess: order.get(guess.role, len(order)))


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
