"""Finds a server's spelling of metrics and labels, and reads components' names from labels."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rootward.model import Gap, Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.presets.schema import Naming, TemplateSelector

# What Prometheus puts before a label that collides with one of the target's.
EXPORTED = "exported_"
_HISTOGRAM_FUNCTIONS = {"_count": "histogram_count", "_sum": "histogram_sum", "_bucket": ""}
# What a store may add to the name of an OTLP metric, before the ending of a histogram's part.
_OTLP_SUFFIXES = re.compile(
    r"(?:_(?:seconds|milliseconds|bytes))?(?:_total)?(_count|_sum|_bucket)?$"
)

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


class ResolvedSelector(NamedTuple):
    """A selector with the server's own metric and label names.

    `histogram_function` is None for floats. For a native histogram it extracts what the classic
    metric would hold, and is empty for the buckets.
    """

    metric: str
    matchers: str
    histogram_function: str | None = None

    def text(self, *more_matchers: str) -> str:
        return promql.selector(self.metric, self.matchers, *more_matchers)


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


@dataclass(frozen=True)
class NameLabel:
    """Reads a name from `label`, in the series that have none of the labels in `unless`.

    With `pod_label`, series are named by the pod in that label, and only alerts by `label`.
    `where` is a further matcher for the series that it names.
    """

    label: str
    unless: tuple[str, ...]
    namespaces: tuple[str, ...]
    form: str
    suffix: str
    # The labels that complete the name: a host's port, a mount point, or a broker's address.
    qualifiers: tuple[str, ...] = ()
    pod_label: str = ""
    where: str = ""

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
        return ",".join(filter(None, [promql.label(self._read_label) + own, *absent, self.where]))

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


def name_labels(
    naming: Naming, name_index: NameIndex, monitors: Collection[str], *, dotted: bool
) -> list[NameLabel]:
    """One `NameLabel` for each candidate label on this server. No two match the same series.

    The jobs in `monitors` name no workload, so their series are named by their pods.
    """
    labels = name_index.label_candidates(naming.label, dotted=dotted)
    namespaces = name_index.label_candidates(naming.namespace, dotted=dotted)
    broker = naming.address if naming.form == "name" else ()
    qualifiers = name_index.label_candidates(
        naming.port or naming.mountpoint or broker, dotted=dotted
    )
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
    by_label = [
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
    if monitors and "job" in labels and not pods:
        job, pattern = by_label[labels.index("job")], promql.string(promql.any_of(monitors))
        by_label[labels.index("job")] = replace(job, where=f"job!~{pattern}")
        form, where = "exporter" if job.form == "exporter" else "pod", f"job=~{pattern}"
        by_label.append(replace(job, form=form, suffix=POD_SUFFIX, pod_label="pod", where=where))
    return by_pod + by_label


def spellings(metric: str, *, otlp: bool) -> list[str]:
    """The metric's name and, if it may arrive over OTLP, the same without its unit and `_total`."""
    bare = _OTLP_SUFFIXES.sub(r"\1", metric, count=1) if otlp else metric
    return list(dict.fromkeys([metric, bare]))


def first_value(labels: Mapping[str, str], names: Iterable[str]) -> str:
    for name in names:
        if value := labels.get(name):
            return value
    return ""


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
