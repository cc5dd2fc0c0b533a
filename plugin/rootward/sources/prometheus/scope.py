"""Keeps a diagnosis within one cluster, region or environment of a shared store."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rootward.model import ComponentKind, Gap, GapKind, Service, Snapshot
from rootward.model.wording import listing
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import common_labels
from rootward.sources.prometheus.alerts.rule_index import MatchedAlert
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.promql import Rewrite
from rootward.sources.prometheus.scope_index import (
    ScopeIndex,
    ScopeLabels,
    Sighting,
)

# Every selector repeats the pattern, and Envoy alone may have hundreds of clusters.
_LONG_PATTERN = 200


@dataclass(frozen=True)
class Scope:
    """A part of a store. `labels` name it, and are empty for the whole.

    `rewrite` keeps a query within it. `unknown` has the alerts' labels that fit no series.
    """

    labels: Mapping[str, str]
    rewrite: Rewrite
    index: ScopeIndex
    # As `labels`, but with the values that the series have.
    stored: Mapping[str, str]
    unknown: Mapping[str, str]
    failure: Gap | None = None

    def mark(self, snapshot: Snapshot) -> Snapshot:
        """Names the scope in a snapshot that was read through `rewrite`, and any doubt about it."""
        doubt = (self.failure or next(self._doubts(snapshot), None)) if snapshot.series else None
        gaps = (doubt, *snapshot.gaps) if doubt else snapshot.gaps
        return replace(snapshot, scope=dict(self.labels), gaps=gaps)

    def _doubts(self, snapshot: Snapshot) -> Iterator[Gap]:
        everywhere = _examined(self.index.sightings, snapshot)
        read = [each for each in everywhere if _is_within(each, self.stored, self.index)]
        for name in self.index.values:
            values = {each.labels.get(name, "") for each in read}
            mixed = sorted(value for value in values if self.index.rivals(name, value) & values)
            if name in self.unknown and any(values):
                yield _doubt(
                    f"No service has {name}={self.unknown[name]}, so those"
                    f" with {name} {listing(sorted(values - {''}))} were read."
                )
            elif name not in self.stored and mixed:
                yield _doubt(
                    f"No label says which {name} is meant, so the metrics of"
                    f" {listing([value or 'none' for value in mixed])} were added up."
                    f" Add the label {name}."
                )
        for name, value in self.stored.items():
            rivals = self.index.rivals(name, value)
            elsewhere = {e.service.name for e in everywhere if e.labels.get(name) in rivals}
            for each in read:
                is_unlabelled = value and each.serves and self.stored.keys().isdisjoint(each.labels)
                if is_unlabelled and each.service.name in elsewhere:
                    yield _doubt(
                        f"The {each.preset} metrics lack the label {name}, and {each.service.name}"
                        f" also runs outside {value}, so they may add up several. Add the label."
                    )


def find_scope(index: ScopeIndex, alerts: Sequence[MatchedAlert]) -> Scope:
    """The scope that the alerts or their rules name, or else the only one with their services."""
    given = [_given_labels(alert) for alert in alerts]
    named = named_scope(index, *given).stored
    mentioned = {value for alert in alerts for value in alert.labels.values()}
    own = (each for each in index.sightings if each.service.name in mentioned)
    shared = common_labels([each.labels for each in own if _is_within(each, named, index)])
    return named_scope(index, *given, shared)


def named_scope(index: ScopeIndex, *given: Mapping[str, str]) -> Scope:
    """The scope that these label sets name between them."""
    # Azure Monitor answers in lower case.
    known = {value.lower() for values in index.values.values() for value in values}
    stored, labels, unknown = {}, {}, {}
    for name, values in index.values.items():
        wanted = {index.names.value(name, each) for each in given} - {""}
        spelled = {value if value in values else value.lower() for value in wanted}
        scopes = [value for value in spelled if index.rivals(name, value)]
        foreign = sorted(value for value in wanted if value.lower() not in known)
        if len(scopes) == 1 and not foreign:
            stored[name] = labels[name] = scopes[0]
        elif len(wanted) == len(foreign) == 1 and index.rivals(name, ""):
            # An external label, of a Prometheus that also holds the series of others.
            stored[name], labels[name] = "", foreign[0]
        elif foreign:
            unknown[name] = foreign[0]
    implied = _implied(index, stored)
    stored, labels = implied | stored, implied | labels
    matchers = ",".join(_matcher(index, name, value) for name, value in sorted(stored.items()))
    rewrite = Rewrite(matchers, index.replicas)
    return Scope(dict(sorted(labels.items())), rewrite, index, stored, unknown)


def all_scopes(index: ScopeIndex) -> list[dict[str, str]]:
    """The labels of each scope that has services."""
    seen = {tuple(each.labels.items()) for each in index.sightings}
    scopes = {tuple(named_scope(index, dict(labels)).labels.items()) for labels in seen}
    return [dict(labels) for labels in sorted(scopes) if labels]


def _given_labels(matched: MatchedAlert) -> dict[str, str]:
    """What a rule selects outranks the alert's labels, which may be those of a central ruler."""
    series = matched.analysis.series
    return {**matched.alert.labels, **(series[0].selects if series else {})}


def _implied(index: ScopeIndex, stored: Mapping[str, str]) -> dict[str, str]:
    """What follows from these labels, such as a cluster's region, so that a scope has one name."""
    own = [
        each.labels
        for each in index.sightings
        if each.labels.items() & stored.items() and _is_within(each, stored, index)
    ]
    return {name: value for name, value in common_labels(own).items() if index.rivals(name, value)}


def _is_within(sighting: Sighting, stored: Mapping[str, str], index: ScopeIndex) -> bool:
    return not any(
        sighting.labels.get(name, "") in index.rivals(name, value) for name, value in stored.items()
    )


def _matcher(index: ScopeIndex, name: str, value: str) -> str:
    """Keeps the series that lack the label, and those where it means something else."""
    rivals = index.rivals(name, value)
    kept, dropped = promql.any_of({"", *index.values[name]} - rivals), promql.any_of(rivals)
    # Listing what is kept also drops the scopes that have ceased to exist.
    if len(kept) <= max(_LONG_PATTERN, len(dropped)):
        return promql.matcher(name, kept)
    return f"{promql.label(name)}!~{promql.string(dropped)}"


def unverified_scope(
    names: ScopeLabels,
    alerts: Sequence[MatchedAlert],
    stored_labels: frozenset[str],
    error: QueryError,
) -> Scope:
    """The scope that all the alerts name, when the server could not say which scopes it has."""
    shared = names.of(common_labels([_given_labels(alert) for alert in alerts]))
    labels = {name: value for name, value in sorted(shared.items()) if name in stored_labels}
    matchers = (promql.matcher(name, promql.any_of(["", value])) for name, value in labels.items())
    failure = _doubt(f"Could not read which clusters or environments there are. {error}")
    rewrite = Rewrite(",".join(matchers), names.replicas_among(stored_labels))
    return Scope(labels, rewrite, ScopeIndex(names), labels, {}, failure)


def _examined(sightings: Sequence[Sighting], snapshot: Snapshot) -> list[Sighting]:
    """Those of the alerted services, and of the others that serve requests in the snapshot."""
    alerted = {symptom.service for symptom in snapshot.symptoms if symptom.service}
    measured = {kpi.service for kpi in snapshot.series}
    services = {each for each in measured if snapshot.kind(each) is ComponentKind.SERVICE}
    serving = [each for each in sightings if each.serves]
    if not (serving or _among(sightings, alerted)):
        return _among(sightings, services)
    return [*_among(sightings, alerted), *_among(serving, services)]


def _among(sightings: Sequence[Sighting], services: set[Service]) -> list[Sighting]:
    """A service without a namespace matches any of its name."""
    matching = services | {Service(each.name) for each in services}
    return [
        each
        for each in sightings
        if each.service in matching or Service(each.service.name) in services
    ]


def _doubt(sentence: str) -> Gap:
    return Gap(GapKind.MIXED_SCOPES, sentence)
