"""Makes the gaps that say what a snapshot lacks."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from rootward.model import Gap, GapKind, Service, Snapshot

NO_SAMPLES = Gap(GapKind.UNMEASURED, "Prometheus has no samples of these services.")
NO_SERVICES = Gap(
    GapKind.UNMEASURED,
    "Prometheus has no recent metrics that match a preset."
    " Describe yours in a file, and list it in prometheus.presets.",
)
_EXPECTED = {
    "latency": "latency",
    "errors": "error",
    "traffic": "traffic",
    "cpu": "CPU",
    "memory": "memory",
}
_MOST_NAMED = 4
_MOST_WARNINGS = 3


def missing_signals(services: Collection[Service], snapshot: Snapshot) -> Iterator[str]:
    """One gap for each set of services that lack the same signals."""
    present = {(kpi.service, kpi.signal) for kpi in snapshot.series}
    signals_by_lacking: dict[frozenset[Service], list[str]] = defaultdict(list)
    for signal, word in _EXPECTED.items():
        unscreened = (each for each in services if signal not in snapshot.screened.get(each, ()))
        if lacking := frozenset(each for each in unscreened if (each, signal) not in present):
            signals_by_lacking[lacking].append(word)
    for lacking, words in signals_by_lacking.items():
        everyone = len(lacking) == len(services) > 1
        who = "any service" if everyone else list_names(service.name for service in lacking)
        yield Gap(GapKind.UNMEASURED, f"No {_listed(words, 'or')} metrics for {who}.")


def warning_gaps(warnings: Iterable[Gap]) -> list[str]:
    """The first few, beginning with those that put the verdict in doubt."""
    gaps = list(dict.fromkeys(sorted(warnings, key=lambda w: (w.kind is not GapKind.PARTIAL, w))))
    if len(rest := gaps[_MOST_WARNINGS:]) > 1:
        gaps[_MOST_WARNINGS:] = [Gap(rest[0].kind, f"There were {len(rest)} more warnings.")]
    return [*gaps]


def list_names(names: Iterable[str]) -> str:
    ordered = sorted(set(names))
    if len(ordered) > _MOST_NAMED:
        ordered[_MOST_NAMED - 1 :] = [f"{len(ordered) - _MOST_NAMED + 1} others"]
    return _listed(ordered, "and")


def _listed(words: Sequence[str], conjunction: str) -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
