"""The schema of a preset file."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property
from importlib import resources
from typing import Annotated, Literal, NamedTuple, Self

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, TypeAdapter, model_validator

from rootward.model import ComponentKind, Role, Signal
from rootward.model.components import ChangeKind
from rootward.model.signals import plain_words
from rootward.sources.prometheus.promql import STRING

UnitName = Literal["seconds", "ratio", "per_second", "cores", "bytes", "count"]
MechanismName = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]

_LABEL = r"[a-zA-Z_][a-zA-Z0-9_]*"
_METRIC = r"[a-zA-Z_:][a-zA-Z0-9_:]*"
_MATCHER = rf"\s*{_LABEL}\s*(?:=~|!~|!=|=)\s*{STRING}\s*"
_MATCHERS = rf"(?:{_MATCHER}(?:,{_MATCHER})*)?"
_ONE = rf"{_METRIC}\s*(?:\{{{_MATCHERS}\}})?"
_SEVERAL = rf"{_ONE}(?:\s*\bor\s+{_ONE})*"
MACRO = re.compile(rf"\$(rate|buckets|resets|spread|sum|avg|min|max|count)\(\s*({_SEVERAL})\s*\)")
_TO_SECONDS = re.compile(r"\s*/ 1000$")

# Failed requests per second. Dividing them by `traffic` here spares the server reading that twice.
FAILURES = "failures"

# Ends the name under which a signal's limit is queried.
LIMIT = ":limit"

_SliceKey = Literal[
    "pod", "version", "zone", "route", "instance", "database", "queue", "mountpoint", "target"
]
_SLICES: dict[_SliceKey, tuple[str, ...]] = {
    "pod": ("k8s_pod_name", "pod", "kubernetes_pod_name", "instance"),
    "version": ("service_version", "version", "app_kubernetes_io_version"),
    "zone": ("zone", "topology_kubernetes_io_zone", "availability_zone", "cloud_availability_zone"),
    "route": ("http_route", "route", "uri", "handler", "grpc_method", "path"),
}

_one_or_many = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
_Name = Annotated[str, Field(pattern=r"^([^/]+/)?[^/]+$")]
_FactRole = Literal[
    "namespace",
    "pod",
    "owner",
    "owner_kind",
    "service",
    "address",
    "node",
    "host",
    "claim",
    "job",
    "ip",
    "endpointslice",
    "zone",
    "provider",
]


class TemplateMatcher(NamedTuple):
    label: str
    operator: str
    literal: str

    def accepts(self, labels: Mapping[str, str]) -> bool:
        text, value = self.literal[1:-1], labels.get(self.label, "")
        try:
            is_same = bool(re.fullmatch(text, value)) if "~" in self.operator else text == value
        except re.error:
            return False
        return is_same != self.operator.startswith("!")


class TemplateSelector(NamedTuple):
    metric: str
    matchers: tuple[TemplateMatcher, ...]


def matchers_in(text: str) -> tuple[TemplateMatcher, ...]:
    found = re.findall(rf"({_LABEL})\s*(=~|!~|!=|=)\s*({STRING})", text)
    return tuple(TemplateMatcher(*each) for each in found)


def selectors_in(text: str) -> list[TemplateSelector]:
    """`text` is a selector, or several joined by `or`."""
    found = re.findall(rf"(?:or\s+)?({_METRIC})\s*(?:\{{({_MATCHERS})\}})?", text)
    return [TemplateSelector(metric, matchers_in(matchers)) for metric, matchers in found]


def metrics_in(template: str) -> set[str]:
    """The metrics that a query's macros read."""
    return {each.metric for macro in MACRO.finditer(template) for each in selectors_in(macro[2])}


def _check_label(text: str) -> str:
    if not re.fullmatch(_LABEL, text):
        raise ValueError("write a name of letters, digits and underscores")
    return text


def _check_matchers(text: str) -> str:
    if not re.fullmatch(_MATCHERS, text):
        raise ValueError('write label matchers without braces, such as env="prod",code!="404"')
    return text.strip()


def _check_selectors(text: str) -> str:
    if not re.fullmatch(_SEVERAL, text.strip()):
        raise ValueError('write a selector without a range, such as links_total{role="client"}')
    return text.strip()


def _check_template(text: str) -> str:
    rest = re.sub(STRING, "", MACRO.sub("", text))
    if not MACRO.search(text) or "$" in rest:
        raise ValueError(
            "read each metric through $rate, $buckets, $resets, $spread, $sum, $avg, $min, $max"
            ' or $count, without a range, as in $rate(requests_total{code="500"})'
        )
    if pasted := re.search(r"[^\x00-\x7f]", re.sub("#.*", "", rest)):
        raise ValueError(f"replace {pasted[0]!r} with a plain character that PromQL knows")
    if rest.count("(") != rest.count(")"):
        raise ValueError("close each parenthesis")
    return text.strip()


def _check_pattern(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"write a regular expression: {error}") from None
    return text


_Label = Annotated[str, AfterValidator(_check_label)]
_Labels = Annotated[tuple[_Label, ...], _one_or_many]
_Selectors = Annotated[str, AfterValidator(_check_selectors)]
_Template = Annotated[str, AfterValidator(_check_template)]


class Meaning(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The fields of a `Signal`, as a preset writes them."""

    role: Role
    label: str = ""
    unit: UnitName | None = None
    bad: Literal["high", "low", "either", "never"] | None = None
    limit: Annotated[float, Field(gt=0)] | None = None
    noise: Annotated[float, Field(ge=0)] = 0.0
    mechanism: MechanismName | None = None
    percentile: bool = False
    trailing: bool = False
    condition: str = ""

    def signal(self, name: str) -> Signal:
        return Signal(
            role=self.role,
            label=self.label or plain_words(name),
            unit=self.unit or "",
            bad=self.bad or ("low" if self.role is Role.AVAILABILITY else "high"),
            limit=self.limit,
            noise=self.noise,
            mechanism=self.mechanism,
            is_percentile=self.percentile,
            is_trailing=self.trailing,
            condition=self.condition,
        )


@cache
def _common_meanings() -> Mapping[str, Meaning]:
    file = resources.files("rootward.sources.prometheus.presets") / "_meanings.yaml"
    return TypeAdapter(dict[str, Meaning]).validate_python(yaml.safe_load(file.read_bytes()))


class _StrictModel(BaseModel, frozen=True, extra="forbid"):
    pass


class Naming(_StrictModel, frozen=True):
    """The labels that hold a name. The first one that a series has is used."""

    label: Annotated[_Labels, Field(min_length=1)]
    namespace: _Labels = ()
    # The labels that hold a pod's name. Where a series has one, its workload is the name.
    pod: _Labels = ()
    kind: ComponentKind = ComponentKind.SERVICE
    # What the value is, if more than the name: a pod's name, `host:port`, `namespace/name`, the
    # name of an exporter that reports on the component, what a probe was sent to, the name of an
    # object that is named after the component, such as its ConfigMap, or an API that it serves.
    form: Literal["name", "pod", "host", "job", "exporter", "target", "object", "api"] = "name"
    # The labels that hold the APIs that it serves, such as gRPC services.
    serves: _Labels = ()
    # Beside a `host`, the labels that hold its port.
    port: _Labels = ()
    # The labels that hold a server's address: the one that an `exporter` reports on, or a
    # broker's, which tells the clusters behind one `name` apart.
    address: _Labels = ()
    # Beside a node, the labels that tell its filesystems apart. Each is then a disk.
    mountpoint: _Labels = ()
    # A pattern for what follows the name.
    suffix: Annotated[str, AfterValidator(_check_pattern)] = ""

    @model_validator(mode="after")
    def _fits_its_form(self) -> Self:
        if self.port and self.form != "host":
            raise ValueError("give port only with form: host")
        if self.address and self.form != "exporter" and self.kind is not ComponentKind.QUEUE:
            raise ValueError("give address only with form: exporter, or kind: queue")
        return self


class ChangeQuery(_StrictModel, frozen=True):
    """A query that detects a change.

    `when` dates the change: the query turns positive, has a new `detail`, returns a timestamp,
    a higher count, or a different value.
    """

    kind: ChangeKind
    query: _Template
    when: Literal["positive", "new", "timestamp", "count", "different"] = "positive"
    detail: _Labels | None = None
    # The words that precede the detail in a sentence, such as `ConfigMap`.
    noun: str = ""
    # Whether each program puts its own name before that of the query's first metric.
    any_prefix: bool = False


class Source(_StrictModel, frozen=True):
    """Metrics that describe components, nodes or, with `caller`, calls."""

    service: Naming | None = None
    node: Naming | None = None
    caller: Naming | None = None
    where: Annotated[str, AfterValidator(_check_matchers)] = ""
    signals: dict[_Label, _Template] = {}
    # By signal, the query for the most that it can reach.
    limits: dict[_Label, _Template] = {}
    # By signal, the labels of the parts that fill up separately, such as pools. The highest counts.
    worst_of: dict[_Label, _Labels] = {}
    # The labels that tell its series apart. Copies, as from a second exporter, then count once.
    distinct: _Labels = ()
    change: ChangeQuery | None = None
    # The series that show which services or nodes exist. Default: `traffic`, else the first signal.
    seen: _Selectors | None = None
    slices: dict[_SliceKey, _Labels] = {}
    # Whether it is also read for what an earlier source covers, to fill in missing samples.
    fills: bool = False
    # Whether its names only refer to services that other sources find.
    alias: bool = False
    # Whether its metrics may arrive over OTLP, where a store may add neither unit nor `_total`.
    otlp: bool = False
    # Whether it names proxies that only pass calls on, which the preset's other sources then skip.
    transparent: bool = False

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if bool(self.service) == bool(self.node) or (self.node and (self.caller or self.change)):
            raise ValueError("give either service, with a caller or a change if any, or node")
        if not (self.signals or self.change or self.seen) or (self.signals and self.change):
            raise ValueError("give signals, or a change, or only the metric that is seen")
        if FAILURES in self.signals and ("traffic" not in self.signals or "errors" in self.signals):
            raise ValueError("give failures together with traffic, and without errors")
        if unknown := sorted((self.limits | self.worst_of).keys() - self.signals.keys()):
            key = "limit" if unknown[0] in self.limits else "worst_of"
            raise ValueError(f"give the signal {unknown[0]} too, or remove its {key}")
        if self.transparent and (self.templates or self.caller or self.node):
            raise ValueError("give transparent only with a service and the metric that is seen")
        if any(each and each.mountpoint for each in (self.service, self.caller)):
            raise ValueError("give mountpoint only under node")
        forms = {each.form for each in (self.service, self.node, self.caller) if each}
        if "object" in forms and not (self.change and self.alias and not self.caller):
            raise ValueError("give form: object only with a change, alias: true and no caller")
        if "api" in forms and not (self.caller and self.caller.form != "api"):
            raise ValueError("give form: api only under service, and with a caller")
        if any(
            each and each.serves for each in (self.node, self.caller, self.caller and self.service)
        ):
            raise ValueError("give serves only under service, and without a caller")
        return self

    @property
    def templates(self) -> dict[str, str]:
        if self.change:
            return {self.change.kind: self.change.query}
        return self.signals | {name + LIMIT: query for name, query in self.limits.items()}

    @property
    def metrics(self) -> set[str]:
        """All the metrics that it reads."""
        seen = {each.metric for each in selectors_in(self.seen or "")}
        return seen.union(*map(metrics_in, self.templates.values()))

    def in_seconds(self) -> "Source | None":
        """Its twin for a histogram of milliseconds that has no unit in its name and holds seconds.

        Only a histogram of seconds has a bucket below 0.1.
        """
        timed = (text for text in self.signals.values() if self.otlp and _TO_SECONDS.search(text))
        if not (sums := re.findall(r"(\w+)_milliseconds_sum", " ".join(timed))):
            return None
        seen = " or ".join(f'{name}_bucket{{le=~"0[.]0+[1-9].*"}}' for name in sums)
        signals = {
            name: _TO_SECONDS.sub("", text).replace("_milliseconds_", "_")
            for name, text in self.signals.items()
        }
        return self.model_copy(update={"seen": seen, "signals": signals})

    @cached_property
    def is_about_services(self) -> bool:
        """Whether it names nothing but services. Only such sources make up the call graph."""
        namings = filter(None, (self.service, self.caller))
        return not self.node and all(
            each.kind is ComponentKind.SERVICE and each.form != "target" for each in namings
        )

    @cached_property
    def is_about_disks(self) -> bool:
        return bool(self.node and self.node.mountpoint)

    @cached_property
    def reference(self) -> Literal["service", "caller"] | None:
        """The key whose names another program chose, so that they must be matched to known ones.

        A proxy names its backends, a client its server, a server its clients, a probe its target.
        """
        if (service := self.service) and service.form == "api":
            return "service"
        if self.is_about_services or not service:
            return None
        if not self.caller:
            return "service" if service.form == "target" else None
        is_scraped = service.kind is not ComponentKind.SERVICE and "job" in service.label
        return "caller" if service.form == "exporter" or is_scraped else "service"

    def slice_labels(self) -> dict[_SliceKey, tuple[str, ...]]:
        # The usual labels describe whoever reports the metric.
        is_own = self.is_about_services and not self.reference
        return _SLICES | self.slices if is_own else self.slices


class Fact(_StrictModel, frozen=True):
    """A metric whose labels tie pods, owners, addresses and nodes together."""

    metric: _Selectors
    labels: Annotated[dict[_FactRole, _Labels], Field(min_length=2)]


class State(_StrictModel, frozen=True):
    """What it means when a rule fires on `high` or `low` values of these metrics."""

    signal: _Label
    high: _Selectors | None = None
    low: _Selectors | None = None
    # Whether it is the result of a check, which may fail for the sake of a dependency.
    check: bool = False


class ServerProtocol(_StrictModel, frozen=True):
    """How clients and probes refer to a preset's software, and what exports its metrics."""

    names: Annotated[tuple[str, ...], _one_or_many]
    port: int
    exporter: str


class Preset(_StrictModel, frozen=True):
    version: Literal[1] = 1
    name: Annotated[str, Field(min_length=1)]
    # Whether it measures no service's requests. What it finds then does not count as serving any.
    supplement: bool = False
    # Whether its metrics describe the scraped process itself, which may be only an exporter.
    scrape_target: bool = False
    # Whether it sees calls from outside the services, where a client library sees only its own.
    mesh: bool = False
    protocol: ServerProtocol | None = None
    ignore: frozenset[str] = frozenset()
    units: dict[str, UnitName] = {}
    meanings: dict[_Label, Meaning] = {}
    # By mechanism, what to look at first in the components to which this preset gives a kind.
    advice: dict[MechanismName, str] = {}
    sources: tuple[Source, ...] = ()
    facts: tuple[Fact, ...] = ()
    states: tuple[State, ...] = ()
    # Calls that no metric shows: by caller, its callees, each as `name` or `namespace/name`.
    calls: dict[_Name, Annotated[tuple[_Name, ...], _one_or_many]] = {}

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        if not (self.sources or self.facts or self.calls or self.states):
            raise ValueError("give sources or calls")
        for state in self.states:
            if not (self.signal(state.signal) and (state.high or state.low)):
                raise ValueError(f"give the state {state.signal} a meaning, and high or low")
        return self

    @property
    def all_sources(self) -> list[Source]:
        return [each for source in self.sources for each in (source.in_seconds(), source) if each]

    def signal(self, name: str) -> Signal | None:
        """The declared meaning of a signal: this preset's own, or else the common one."""
        meaning = self.meanings.get(name) or _common_meanings().get(name)
        return replace(meaning.signal(name), unit=self.unit(name) or "") if meaning else None

    def unit(self, signal: str) -> str | None:
        base = re.sub(r"_p\d+$", "", signal)  # A percentile has the unit of its signal.
        meaning = self.meanings.get(signal) or _common_meanings().get(base)
        return self.units.get(signal) or (meaning.unit if meaning else None)
