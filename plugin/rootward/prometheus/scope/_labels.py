"""The names of the labels that may hold a scope, or the replica that scraped a series."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

# Each row spells one thing, so an alert may use one name and the series another.
_SYNONYMS = (
    (
        *("cluster", "cluster_name", "k8s_cluster", "k8s_cluster_name"),
        *("kube_cluster", "kubernetes_cluster"),
    ),
    ("env", "environment", "deployment_environment", "deployment_environment_name"),
    ("region", "cloud_region", "datacenter", "dc"),
)
# These may also name a database's cluster, a group of hosts, or where one system has a part.
_AMBIGUOUS = {"cluster", "cluster_name", *_SYNONYMS[2]}
_REPLICA = re.compile(r"(?!is_)(\w+_)?replica|__replica__", re.ASCII)


@dataclass(frozen=True)
class ScopeLabels:
    """The labels that may hold a scope: those of the setting, or else the common ones."""

    configured: tuple[str, ...] | None = None

    @property
    def names(self) -> list[str]:
        common = (name for row in _SYNONYMS for name in row)
        return list(common if self.configured is None else map(_plain, self.configured))

    def among(self, names: Collection[str]) -> list[str]:
        own = self.names
        return sorted(name for name in names if _plain(name) in own)

    def of(self, labels: Mapping[str, str]) -> dict[str, str]:
        """Those of these labels that may hold a scope."""
        return {name: labels[name] for name in self.among(labels) if labels[name]}

    def value(self, name: str, labels: Mapping[str, str]) -> str:
        """The value of the label `name`, or else of a synonym."""
        given = {_plain(key): value for key, value in self.of(labels).items()}
        synonyms = next((row for row in _SYNONYMS if _plain(name) in row), ())
        return next((given[each] for each in (_plain(name), *synonyms) if each in given), "")

    def is_ambiguous(self, name: str) -> bool:
        return self.configured is None and _plain(name) in _AMBIGUOUS

    def replicas_among(self, names: Collection[str]) -> tuple[str, ...]:
        """The labels that may name the Prometheus that scraped a series, of several that did."""
        return tuple(sorted(set(filter(_REPLICA.fullmatch, names)) - set(self.names)))


def _plain(name: str) -> str:
    """Prometheus 3 may keep the dots of `k8s.cluster.name`."""
    return name.replace(".", "_")
