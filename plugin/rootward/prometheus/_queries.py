"""Turns a preset's sources into PromQL, and the labels of the answers back into services."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rootward.model import Service
from rootward.prometheus import _promql as promql
from rootward.prometheus._presets import MACRO, Naming, Source, selectors_in

# Beyond this, a list of names costs the server more than it saves, and may not fit a query.
_MOST_NAMES = 150
_SOURCE_LABEL = "rootward_source"


class Ranges(NamedTuple):
    """How to read counters (`rate` or `irate`, and over how many seconds) and gauges."""

    rate_function: str
    counter: float
    gauge: float


@dataclass(frozen=True)
class Scope:
    """The names of the services to ask for. None asks for all."""

    names: Collection[str] | None = None

    def selector(self, source: Source, metric: str, matchers: str = "") -> str:
        label, pattern = source.service.label, self._pattern(source.service)
        narrow = f"{label}=~{promql.string(pattern)}" if pattern else f'{label}!=""'
        return promql.selector(metric, source.where, matchers, narrow)

    def lead(self, source: Source, function: str, seconds: float) -> str:
        """A function over time of the source's lead metric."""
        return (
            f"{function}({self.selector(source, source.lead_metric)}[{promql.duration(seconds)}])"
        )

    def members(self, source: Source, seconds: float) -> str:
        """One series for each service or call that had a sample in the last `seconds`."""
        return self._grouped("count", source, self.lead(source, "last_over_time", seconds))

    def signal(self, sources: Sequence[Source], signal: str, ranges: Ranges) -> str:
        """One query for a signal from all these sources. `source_index` tells them apart."""
        parts = [self._expand(source, source.signals[signal], ranges) for source in sources]
        return union(parts)

    def _expand(self, source: Source, template: str, ranges: Ranges) -> str:
        def expand(macro: re.Match[str]) -> str:
            counter = macro[1] in {"rate", "buckets"}
            function = ranges.rate_function if counter else "last_over_time"
            window = promql.duration(ranges.counter if counter else ranges.gauge)
            inner = " or ".join(
                f"{function}({self.selector(source, *selector)}[{window}])"
                for selector in selectors_in(macro)
            )
            kept = ["le"] if macro[1] == "buckets" else []
            return self._grouped("sum" if counter else macro[1], source, inner, *kept)

        return MACRO.sub(expand, template)

    def _grouped(self, aggregation: str, source: Source, inner: str, *kept: str) -> str:
        labels = list(kept)
        for naming in filter(None, (source.caller, source.service)):
            labels += filter(None, (_name_label(naming), naming.namespace))
            if naming.suffix:
                scope = self if naming is source.service else Scope()
                pattern = promql.string(scope._pattern(naming))
                target = _name_label(naming)
                inner = f'label_replace({inner}, "{target}", "$1", "{naming.label}", {pattern})'
        return f"{aggregation} by ({', '.join(dict.fromkeys(labels))}) ({inner})"

    def _pattern(self, naming: Naming) -> str:
        """What the label must match, with the name as group 1. Empty if any value will do."""
        if self.names is None or len(self.names) > _MOST_NAMES:
            # Before Prometheus 3, a dot matches no newline unless told to.
            return f"((?s:.+?))(?:{naming.suffix})" if naming.suffix else ""
        names = promql.any_of(self.names)
        return f"({names})(?:{naming.suffix})" if naming.suffix else names


def union(parts: Sequence[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    return " or ".join(
        f'label_replace({part}, "{_SOURCE_LABEL}", "{index}", "", "")'
        for index, part in enumerate(parts)
    )


def source_index(labels: Mapping[str, str], count: int) -> int:
    """Which of the `count` parts of a union gave the series with these labels."""
    tag = labels.get(_SOURCE_LABEL)
    return next((index for index in range(count) if str(index) == tag), 0)


def service_in(
    labels: Mapping[str, str], naming: Naming | None, ignore: Collection[str]
) -> Service | None:
    if not naming or not (name := labels.get(_name_label(naming))) or name in ignore:
        return None
    namespace = labels.get(naming.namespace or "", "")
    return Service(name, "" if namespace in ignore else namespace)


def _name_label(naming: Naming) -> str:
    return f"rootward_{naming.label}" if naming.suffix else naming.label
