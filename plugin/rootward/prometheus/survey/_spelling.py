"""How this server spells the metrics and labels that presets name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rootward.prometheus import _promql as promql
from rootward.prometheus.presets import Selector

# What Prometheus puts before a label that collides with one of the target's.
EXPORTED = "exported_"
_NATIVE_PARTS = {"_count": "histogram_count", "_sum": "histogram_sum", "_bucket": ""}


class Stored(NamedTuple):
    """A selector in the server's words.

    `part` is None for floats. For a native histogram it is the function that takes out what the
    classic metric would hold, and empty for the buckets.
    """

    metric: str
    matchers: str
    part: str | None = None


class Spelling:
    """Prometheus 3 may keep the dots in a name, and store a histogram as one native series."""

    def __init__(self, metrics: frozenset[str], labels: frozenset[str]) -> None:
        self.metrics, self.labels = metrics, labels
        self._dotted_metrics = _by_plain_name(metrics)
        self._dotted_labels = _by_plain_name(labels)

    def stored(self, selectors: Iterable[Selector]) -> list[Stored]:
        """Those of the selectors that can match anything here."""
        found = []
        for metric, matchers in selectors:
            name, part = self._metric(metric)
            labels = [self.label(m.label, dotted=bool(name and "." in name)) for m in matchers]
            pairs = list(zip(labels, matchers, strict=True))
            if name and all(self.has(label) or _allows_none(*m[1:]) for label, m in pairs):
                text = ",".join(promql.label(label) + m.operator + m.literal for label, m in pairs)
                found.append(Stored(name, text, part))
        return found

    def label(self, name: str, *, dotted: bool) -> str:
        """`dotted` tells that the metric's own name has kept its dots."""
        return self._dotted_labels.get(name, name) if dotted or not self.has(name) else name

    def choices(self, names: Sequence[str], *, dotted: bool = False) -> list[str]:
        """The labels that may stand for these. What a target exported beats what it was given."""
        spelled = [self.label(name, dotted=dotted) for name in names]
        exported = [EXPORTED + name for name in spelled if EXPORTED + name in self.labels]
        return [*exported, *filter(self.has, spelled)]

    def has(self, label: str) -> bool:
        return label in self.labels or not self.labels  # Some servers do not list them.

    def _metric(self, name: str) -> tuple[str | None, str | None]:
        if found := self._spelled(name):
            return found, None
        for ending, part in _NATIVE_PARTS.items():
            base = name.removesuffix(ending)
            # A summary has a series of the bare name too, but also a count.
            if base != name and not self._spelled(f"{base}_count"):
                return self._spelled(base), part
        return None, None

    def _spelled(self, name: str) -> str | None:
        return name if name in self.metrics else self._dotted_metrics.get(name)


def first_value(labels: Mapping[str, str], names: Iterable[str]) -> str:
    for name in names:
        if value := labels.get(name):
            return value
    return ""


def _by_plain_name(names: Iterable[str]) -> dict[str, str]:
    return {name.replace(".", "_"): name for name in sorted(names) if "." in name}


def _allows_none(operator: str, literal: str) -> bool:
    """Whether a matcher may accept a series that lacks its label."""
    text = literal[1:-1]
    if operator != "=~":
        return operator != "=" or not text
    try:
        return re.fullmatch(text, "") is not None
    except re.error:
        return True
