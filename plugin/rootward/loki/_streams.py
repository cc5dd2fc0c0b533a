"""Finds the labels by which Loki's streams belong to components, and writes their selectors."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

from rootward.logs import HISTORY
from rootward.loki._client import AnswerTooLargeError, LokiClient, period
from rootward.model import Service
from rootward.prometheus import promql
from rootward.prometheus.scope import ScopeLabels

# Tried first, and preferred in this order where several name equally many components.
_USUAL_LABELS = (
    *("service_name", "service", "app", "app_kubernetes_io_name", "application"),
    *("k8s_deployment_name", "container", "k8s_container_name", "compose_service", "job", "unit"),
)
_NAMESPACE_LABELS = ("namespace", "k8s_namespace_name", "service_namespace")
_NEVER_A_SERVICE = re.compile(r"__.*|.*(pod|instance|filename|level|stream|_id|_uid)(_name)?")
_MOST_TRIED = 8


@dataclass(frozen=True)
class StreamLabels:
    """`values` has each component's value of `label`. `scope` holds for all their streams."""

    label: str
    values: Mapping[Service, str]
    namespace_label: str | None
    scope: Mapping[str, str]

    def selector(self, services: Collection[Service]) -> str:
        matchers = [_matcher(self.label, (self.values[each] for each in services))]
        if self.namespace_label and all(each.namespace for each in services):
            matchers.append(_matcher(self.namespace_label, (each.namespace for each in services)))
        matchers += [_matcher(name, [value]) for name, value in self.scope.items()]
        return f"{{{', '.join(matchers)}}}"

    def owns(self, service: Service, stream: Mapping[str, str]) -> bool:
        namespace = stream.get(self.namespace_label or "", service.namespace)
        is_there = service.namespace in ("", namespace)
        return is_there and stream.get(self.label) == self.values[service]


def find_labels(
    loki: LokiClient,
    pool: Executor,
    services: Sequence[Service],
    scope: Mapping[str, str],
    end: float,
) -> StreamLabels | None:
    """By the label whose values name the most of `services`. None if no label names any."""
    history = period(end - HISTORY, end)

    def values_of(name: str) -> set[str]:
        try:
            return set(loki.data(f"label/{name}/values", **history))
        except AnswerTooLargeError:
            return set()

    names = sorted(name for name in loki.data("labels", **history) if name.isidentifier())
    places = [name for name in _NAMESPACE_LABELS if name in names]
    known = ScopeLabels()
    scopes = {name: v for name in names if (v := scope.get(name) or known.value(name, scope))}
    not_services = {*_NAMESPACE_LABELS, *known.among(names), *scopes}
    others = (name for name in names if name not in not_services)
    ordered = dict.fromkeys([*(name for name in _USUAL_LABELS if name in names), *others])
    tried = [name for name in ordered if not _NEVER_A_SERVICE.fullmatch(name)][:_MOST_TRIED]
    asked = [*tried, *places, *scopes]
    values = dict(zip(asked, pool.map(values_of, asked), strict=True))

    named = {name: _named(services, values[name]) for name in tried}
    label = max(named, key=lambda name: len(named[name]), default=None)
    if not label or not named[label]:
        return None
    namespaces = {service.namespace for service in named[label]}
    return StreamLabels(
        label,
        named[label],
        next((name for name in places if values[name] & namespaces), None),
        {name: value for name, value in scopes.items() if value in values[name]},
    )


def _named(services: Sequence[Service], values: set[str]) -> dict[Service, str]:
    """A value may be spelled `namespace/name` or `name.service`, or with other punctuation."""
    loose = {_normalized(value.removesuffix(".service")): value for value in sorted(values)}
    found = {}
    for service in services:
        spellings = (f"{service.namespace}/{service.name}", service.name)
        exact = (each for each in spellings if each in values)
        near = (loose.get(_normalized(each)) for each in spellings)
        if value := next(exact, None) or next(filter(None, near), None):
            found[service] = value
    return found


def _normalized(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _matcher(label: str, values: Iterable[str]) -> str:
    first, *others = distinct = set(values)
    if others:
        return f"{label}=~{promql.string(promql.any_of(distinct))}"
    return f"{label}={promql.string(first)}"
