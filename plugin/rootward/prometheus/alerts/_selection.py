"""Finds what alerts are about, asking Prometheus what a rule selects where no label says it."""

from collections.abc import Sequence
from contextlib import suppress

from rootward.prometheus import promql
from rootward.prometheus.alerts._components import AlertedComponent, ComponentResolver
from rootward.prometheus.alerts._rule_index import MatchedAlert
from rootward.prometheus.client import Labels, QueryError, Reader

_MOST_QUERIES = 5
_MOST_SERIES = 2000
# Long enough to see what has just died.
_WINDOW = "30m"


def resolve_alerts(
    reader: Reader, resolver: ComponentResolver, matched_alerts: Sequence[MatchedAlert], at: float
) -> list[AlertedComponent]:
    """What each alert is about. If a query fails, the alert's labels are all there is to go by."""
    named = list(map(resolver.named, matched_alerts))
    queries = {
        index: _query(matched, resolver.naming_labels)
        for index, matched in enumerate(matched_alerts)
        if not named[index] and matched.analysis.series and not matched.fired_series
    }
    asked = list(dict.fromkeys(filter(None, queries.values())))[:_MOST_QUERIES]
    selected: dict[str, list[Labels]] = {}
    for query, pending in [(each, reader.labels(each, at)) for each in asked]:
        with suppress(QueryError):
            selected[query] = reader.wait(pending, share=0.2)
    return [
        named[index] or resolver.resolve(matched, selected.get(queries.get(index, ""), ()))
        for index, matched in enumerate(matched_alerts)
    ]


def _query(matched: MatchedAlert, labels: Sequence[str]) -> str:
    """The names in the series that went into the alert, before the rule summed them up."""
    selectors = matched.analysis.series[0].inputs(matched.labels)
    seen = " or ".join(f"last_over_time({each}[{_WINDOW}])" for each in selectors)
    by = ", ".join(map(promql.label, labels))
    return f"topk({_MOST_SERIES}, count by ({by}) ({seen}))" if seen else ""
