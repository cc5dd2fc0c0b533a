"""What the presets say a metric measures, however it is spelled."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from rootward.model import Role, Signal
from rootward.prometheus.discovery import spellings
from rootward.prometheus.presets import FAILURES, MACRO, Preset, load_presets, selectors_in
from rootward.prometheus.promql.syntax import Selector


class KnownMetric(NamedTuple):
    """The signal that a preset reads from a metric, and what it divides the metric by."""

    signal: Signal
    divisor: float = 1.0


class KnownMetrics:
    def __init__(self, presets: Iterable[Preset]) -> None:
        found = [pair for preset in presets for pair in _read_by(preset)]
        self._by_name: Mapping[str, KnownMetric] = dict(reversed(found))  # The first one counts.

    def get(self, selector: Selector) -> KnownMetric | None:
        return self._by_name.get(selector.metric.replace(".", "_"))


@cache
def built_in_metrics() -> KnownMetrics:
    return KnownMetrics(load_presets(()))


def _read_by(preset: Preset) -> Iterator[tuple[str, KnownMetric]]:
    for source in preset.sources:
        for name, template in source.signals.items():
            signal = preset.signal("errors" if name == FAILURES else name)
            # A term of a sum or of a difference is not the signal.
            if not signal or re.search(r"\s[-+]\s", template):
                continue
            divisor = re.search(r"/\s*(\d[\d.]*(e\d+)?)$", template)
            known = KnownMetric(signal, float(divisor[1]) if divisor else 1.0)
            for metric, matchers in selectors_in(MACRO.findall(template)[0][1]):
                # Failures that a matcher picks are among all requests.
                if not (matchers and signal.role is Role.ERRORS):
                    for spelled in spellings(metric, otlp=source.otlp):
                        yield from ((each, known) for each in _parts(spelled, signal))


def _parts(metric: str, signal: Signal) -> list[str]:
    """A histogram has its latencies in its sum and its buckets, or in one native series."""
    histogram = re.sub("_(sum|bucket)$", "", metric)
    if signal.role is Role.LATENCY and histogram != metric:
        return [histogram, f"{histogram}_sum", f"{histogram}_bucket"]
    return [metric]
