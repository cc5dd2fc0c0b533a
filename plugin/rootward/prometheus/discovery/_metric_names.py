"""Asks a server for the names of its metrics and labels."""

from collections.abc import Sequence

from rootward.model import Gap, GapKind
from rootward.prometheus import promql
from rootward.prometheus.client import QueryError, Reader
from rootward.prometheus.discovery._intervals import DAY, HOUR
from rootward.prometheus.discovery._name_index import NameIndex, spellings
from rootward.prometheus.presets import Preset, selectors_in


def read_names(reader: Reader, presets: Sequence[Preset], end: float) -> NameIndex:
    """The names on the server, or those that the presets need if it does not list them."""

    reader = reader.rewriting(str)  # All scopes share the names.

    def compute() -> NameIndex:
        listed, labels = reader.metric_names(end - DAY, end), reader.label_names(end - DAY, end)
        gaps = []
        try:
            metrics = reader.wait(listed, share=0.6)
        except QueryError as error:
            if not (metrics := _probed_metrics(reader, presets, end)):
                raise
            text = f"Could not list the metrics, so only those of the presets were sought. {error}"
            gaps.append(Gap(GapKind.FAILED, text))
        try:
            return NameIndex(metrics, reader.wait(labels, share=0.25), gaps)
        except QueryError:
            return NameIndex(metrics, frozenset(), gaps)

    return reader.cached(("names", end), compute, size=lambda _: 0)


def _probed_metrics(reader: Reader, presets: Sequence[Preset], end: float) -> frozenset[str]:
    """The presets' metrics that have recent samples. Empty if any query for them fails."""
    names = {str(key): name for key, name in enumerate(sorted(_sought(presets)), start=1)}
    window = promql.duration(HOUR)
    queries = {key: f"count(count_over_time({name}[{window}]))" for key, name in names.items()}
    try:
        # One at a time, since the server may be failing under its load.
        found = [
            promql.union_key(labels)
            for query in promql.unions(queries)
            for labels in reader.wait(reader.labels(query, end))
        ]
    except QueryError:
        return frozenset()
    return frozenset(names[key] for key in found if key in names)


def _sought(presets: Sequence[Preset]) -> set[str]:
    names = {"ALERTS"}
    for preset in presets:
        names.update(each.metric for fact in preset.facts for each in selectors_in(fact.metric))
        for source in preset.sources:
            names.update(
                name for metric in source.metrics for name in spellings(metric, otlp=source.otlp)
            )
    # A native histogram has no such ending.
    return names | {name.removesuffix("_count") for name in names}
