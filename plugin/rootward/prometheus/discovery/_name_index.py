"""Maps the metric and label names in presets to those that a server stores."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rootward.model import Gap
from rootward.prometheus import promql
from rootward.prometheus.presets import TemplateSelector

# What Prometheus puts before a label that collides with one of the target's.
EXPORTED = "exported_"
_HISTOGRAM_FUNCTIONS = {"_count": "histogram_count", "_sum": "histogram_sum", "_bucket": ""}
# What a store may add to the name of an OTLP metric, before the ending of a histogram's part.
_OTLP_SUFFIXES = re.compile(
    r"(?:_(?:seconds|milliseconds|bytes))?(?:_total)?(_count|_sum|_bucket)?$"
)


class ResolvedSelector(NamedTuple):
    """A selector with the server's own metric and label names.

    `histogram_function` is None for floats. For a native histogram it extracts what the classic
    metric would hold, and is empty for the buckets.
    """

    metric: str
    matchers: str
    histogram_function: str | None = None


class NameIndex:
    """A server's metric and label names.

    Prometheus 3 may keep the dots in a name, and store a histogram as one native series. Azure
    lists names in lower case.
    """

    def __init__(
        self, metrics: frozenset[str], labels: frozenset[str], gaps: Sequence[Gap] = ()
    ) -> None:
        self.metrics, self.labels, self.gaps = metrics, labels, gaps
        self._dotted_metrics = _by_plain_name(metrics)
        self._dotted_labels = _by_plain_name(labels)

    def resolve(
        self, selectors: Iterable[TemplateSelector], *, otlp: bool = False
    ) -> list[ResolvedSelector]:
        """The selectors that can match on this server, rewritten with its names."""
        found = []
        spelled = ((name, own) for each, own in selectors for name in spellings(each, otlp=otlp))
        for metric, matchers in spelled:
            name, histogram_function = self._metric(metric)
            labels = [self.label(m.label, dotted=bool(name and "." in name)) for m in matchers]
            pairs = list(zip(labels, matchers, strict=True))
            if name and all(
                self.has(label) or _matches_missing_label(*m[1:]) for label, m in pairs
            ):
                text = ",".join(promql.label(label) + m.operator + m.literal for label, m in pairs)
                found.append(ResolvedSelector(name, text, histogram_function))
        return list(dict.fromkeys(found))

    def label(self, name: str, *, dotted: bool) -> str:
        """The label's name on this server. `dotted` says that the metric's name has dots."""
        if not self.has(name) and name.lower() in self.labels:
            return name.lower()
        return self._dotted_labels.get(name, name) if dotted or not self.has(name) else name

    def label_candidates(self, names: Sequence[str], *, dotted: bool = False) -> list[str]:
        """The server's labels for these names. `exported_` ones come before target labels."""
        stored = [self.label(name, dotted=dotted) for name in names]
        exported = [EXPORTED + name for name in stored if EXPORTED + name in self.labels]
        return [*exported, *filter(self.has, stored)]

    def has(self, label: str) -> bool:
        return label in self.labels or not self.labels  # Some servers do not list them.

    def stored_name(self, metric: str) -> str | None:
        """The metric's name on this server, if it has the metric."""
        plain = (name for name in (metric, metric.lower()) if name in self.metrics)
        return next(plain, None) or self._dotted_metrics.get(metric)

    def _metric(self, name: str) -> tuple[str | None, str | None]:
        if found := self.stored_name(name):
            return found, None
        for ending, histogram_function in _HISTOGRAM_FUNCTIONS.items():
            base = name.removesuffix(ending)
            # A summary has a series of the bare name too, but also a count.
            if base != name and not self.stored_name(f"{base}_count"):
                return self.stored_name(base), histogram_function
        return None, None


def spellings(metric: str, *, otlp: bool) -> list[str]:
    """The metric's name and, if it may arrive over OTLP, the same without its unit and `_total`."""
    bare = _OTLP_SUFFIXES.sub(r"\1", metric, count=1) if otlp else metric
    return list(dict.fromkeys([metric, bare]))


def first_value(labels: Mapping[str, str], names: Iterable[str]) -> str:
    for name in names:
        if value := labels.get(name):
            return value
    return ""


def _by_plain_name(names: Iterable[str]) -> dict[str, str]:
    return {name.replace(".", "_"): name for name in sorted(names) if "." in name}


def _matches_missing_label(operator: str, literal: str) -> bool:
    """Whether a matcher may accept a series that lacks its label."""
    text = literal[1:-1]
    if operator != "=~":
        return operator != "=" or not text
    try:
        return re.fullmatch(text, "") is not None
    except re.error:
        return True
