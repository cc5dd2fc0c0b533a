"""Takes a service's name out of a label."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from rootward.model import Service
from rootward.prometheus import _promql as promql
from rootward.prometheus.presets import Naming
from rootward.prometheus.survey._spelling import EXPORTED, Spelling, first_value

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
class Namer:
    """Reads a name from `label`, in the series that have none of the labels in `unless`."""

    label: str
    unless: tuple[str, ...]
    namespaces: tuple[str, ...]
    form: str
    suffix: str

    @property
    def key(self) -> str:
        """The label that has the name in an answer: the server cuts off a suffix."""
        return "rootward_" + self.label.replace(".", "_") if self.suffix else self.label

    def matchers(self, values: Collection[str] | None = None, room: int = 0) -> str:
        """For the series with these values of `key`, or with any; see `promql.at_least`."""
        names = "(?s:.+)" if values is None else promql.at_least(values, room)
        pattern = f"(?:{names})(?:{self.suffix})" if self.suffix else names
        own = '!=""' if values is None and not self.suffix else f"=~{promql.string(pattern)}"
        absent = (f'{promql.label(each)}=""' for each in self.unless)
        return ",".join([promql.label(self.label) + own, *absent])

    def relabelled(self, query: str) -> str:
        if not self.suffix:
            return query
        # Before Prometheus 3, a dot matches no newline unless told to.
        pattern = promql.string(f"((?s:.+?))(?:{self.suffix})")
        return f'label_replace({query}, "{self.key}", "$1", "{self.label}", {pattern})'

    def service(self, labels: Mapping[str, str], ignore: Collection[str] = ()) -> Service | None:
        name, namespace = labels.get(self.key, ""), first_value(labels, self.namespaces)
        if self.form == "job":
            name, own = in_namespace(name)
            namespace = namespace or own
        elif self.form == "host":
            name, own = at_host(name)
            namespace = own or namespace
        if not name or name in ignore:
            return None
        return Service(name, "" if namespace in ignore else namespace)


def namers(naming: Naming, spelling: Spelling, *, dotted: bool) -> list[Namer]:
    """One for each label that may hold the name here. No two read the same series."""
    labels = spelling.choices(naming.label, dotted=dotted)
    namespaces = spelling.choices(naming.namespace, dotted=dotted)
    suffix = naming.suffix or (POD_SUFFIX if naming.form == "pod" else "")
    # Where the name was exported, `namespace` is the exporter's own.
    foreign = [each for each in namespaces if each != "namespace"]
    return [
        Namer(
            label,
            tuple(labels[:index]),
            tuple(foreign if label.startswith(EXPORTED) else namespaces),
            naming.form,
            suffix,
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
