"""Extracts the name of a service or node from a label."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from rootward.model import Service
from rootward.prometheus import promql
from rootward.prometheus.discovery._name_index import EXPORTED, NameIndex, first_value
from rootward.prometheus.presets import Naming

# Kubernetes writes its random parts without vowels, so that they spell no word.
_RANDOM = "[b-df-hj-np-tv-xz24-9]"
POD_SUFFIX = "|".join(
    (
        rf"-(?:{_RANDOM}{{5,10}}|[0-9a-f]{{6,10}})-[a-z0-9]{{5}}",  # A Deployment's or a CronJob's.
        rf"-{_RANDOM}{{5,15}}",  # A DaemonSet's, or a Deployment's that was cut to 63 characters.
        "-[0-9]+",  # A StatefulSet's.
        "",  # A static or a bare pod has none.
    )
)
_IN_CLUSTER = re.compile(r"([^.]+)\.([^.]+)\.svc(?:\..*)?")


@dataclass(frozen=True)
class NameLabel:
    """Reads a name from `label`, in the series that have none of the labels in `unless`.

    With `pod_label`, series are named by the pod in that label, and only alerts by `label`.
    """

    label: str
    unless: tuple[str, ...]
    namespaces: tuple[str, ...]
    form: str
    suffix: str
    # The labels that complete the name: a host's port, or a node's mount point.
    qualifiers: tuple[str, ...] = ()
    pod_label: str = ""

    @property
    def _read_label(self) -> str:
        return self.pod_label or self.label

    @cached_property
    def key(self) -> str:
        """The label that holds the name in a result, after the query has removed any suffix."""
        return "rootward_" + self._read_label.replace(".", "_") if self.suffix else self.label

    def matchers(self, values: Collection[str] | None = None, room: int = 0) -> str:
        """Matchers for these values of `key`, or for any. `room` limits the pattern's bytes."""
        names = "(?s:.+)" if values is None else promql.covering_pattern(values, room)
        pattern = f"(?:{names})(?:{self.suffix})" if self.suffix else names
        own = '!=""' if values is None and not self.suffix else f"=~{promql.string(pattern)}"
        absent = (f'{promql.label(each)}=""' for each in self.unless)
        return ",".join([promql.label(self._read_label) + own, *absent])

    def relabelled(self, query: str) -> str:
        if not self.suffix:
            return query
        # Before Prometheus 3, a dot matches no newline unless told to.
        pattern = promql.string(f"((?s:.+?))(?:{self.suffix})")
        return f'label_replace({query}, "{self.key}", "$1", "{self._read_label}", {pattern})'

    def relabel(self, labels: Mapping[str, str]) -> Mapping[str, str]:
        """Does to an alert's labels what `relabelled` does to a query's series."""
        if not self.suffix:
            return labels
        found = re.fullmatch(f"((?s:.+?))(?:{self.suffix})", labels.get(self._read_label, ""))
        return {**labels, self.key: found[1] if found else labels.get(self.label, "")}

    def service(self, labels: Mapping[str, str], ignore: Collection[str] = ()) -> Service | None:
        name, namespace = labels.get(self.key, ""), first_value(labels, self.namespaces)
        if self.form == "job":
            name, own = in_namespace(name)
            namespace = namespace or own
        elif self.form == "host":
            name, own = at_host(name)
            namespace = own or namespace
        # Azure gives values in lower case.
        if not name or name in ignore or (name.islower() and name in map(str.lower, ignore)):
            return None
        return Service(name, "" if namespace in ignore else namespace)


def name_labels(naming: Naming, name_index: NameIndex, *, dotted: bool) -> list[NameLabel]:
    """One `NameLabel` for each candidate label on this server. No two match the same series."""
    labels = name_index.label_candidates(naming.label, dotted=dotted)
    namespaces = name_index.label_candidates(naming.namespace, dotted=dotted)
    qualifiers = name_index.label_candidates(naming.port or naming.mountpoint, dotted=dotted)
    suffix = naming.suffix or (POD_SUFFIX if naming.form == "pod" else "")
    # Where the name was exported, `namespace` is the exporter's own.
    foreign = [each for each in namespaces if each != "namespace"]
    pods = name_index.label_candidates(naming.pod, dotted=dotted)
    by_pod = [
        NameLabel(
            naming.label[0],
            tuple(pods[:index]),
            tuple(namespaces),
            "pod",
            POD_SUFFIX,
            pod_label=pod,
        )
        for index, pod in enumerate(pods)
    ]
    return by_pod + [
        NameLabel(
            label,
            (*pods, *labels[:index]),
            tuple(foreign if label.startswith(EXPORTED) else namespaces),
            naming.form,
            suffix,
            tuple(qualifiers),
        )
        for index, label in enumerate(labels)
    ]


def in_namespace(text: str) -> Service:
    """Reads `name` or `namespace/name`."""
    namespace, _, name = text.rpartition("/")
    return Service(name, namespace)


def at_host(address: str) -> Service:
    """Reads `name:port`, or a name in a cluster's DNS."""
    host = host_of(address)
    found = _IN_CLUSTER.fullmatch(host)
    return Service(*found.groups()) if found else Service(host)


def host_of(address: str) -> str:
    return re.sub(r"(?<!:):\d+$", "", address)
