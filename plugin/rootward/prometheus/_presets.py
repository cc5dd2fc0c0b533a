"""Presets: data files that say which metrics describe services and their calls."""

import re
from collections.abc import Iterable, Set
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

import yaml
from pydantic import AfterValidator, BaseModel, Field, ValidationError

from rootward.model import InputError
from rootward.prometheus._promql import STRING

_LABEL = r"[a-zA-Z_][a-zA-Z0-9_]*"
_MATCHER = rf"\s*{_LABEL}\s*(?:=~|!~|!=|=)\s*{STRING}\s*"
_MATCHERS = rf"(?:{_MATCHER}(?:,{_MATCHER})*)?"
_SELECTOR = re.compile(rf"(?:or\s+)?([a-zA-Z_:][a-zA-Z0-9_:]*)\s*(?:\{{({_MATCHERS})\}})?")
_ONE = rf"[a-zA-Z_:][a-zA-Z0-9_:]*\s*(?:\{{{_MATCHERS}\}})?"
MACRO = re.compile(rf"\$(rate|buckets|sum|avg|max)\(\s*({_ONE}(?:\s*\bor\s+{_ONE})*)\s*\)")

_UNITS = {
    "latency": "seconds",
    "errors": "ratio",
    "traffic": "per_second",
    "cpu": "cores",
    "memory": "bytes",
    "up": "ratio",
}


class Selector(NamedTuple):
    metric: str
    matchers: str


def selectors_in(macro: re.Match[str]) -> list[Selector]:
    return [Selector(*found) for found in _SELECTOR.findall(macro[2])]


def metrics_in(template: str) -> list[str]:
    return [found.metric for macro in MACRO.finditer(template) for found in selectors_in(macro)]


def _label(text: str) -> str:
    if not re.fullmatch(_LABEL, text):
        raise ValueError("write a name of letters, digits and underscores")
    return text


def _matchers(text: str) -> str:
    if not re.fullmatch(_MATCHERS, text):
        raise ValueError('write label matchers without braces, such as env="prod",code!="404"')
    return text.strip()


def _template(text: str) -> str:
    rest = re.sub(STRING, "", MACRO.sub("", text))
    if not MACRO.search(text) or "$" in rest:
        raise ValueError(
            "read each metric through $rate, $buckets, $sum, $avg or $max, without a range,"
            ' as in $rate(requests_total{code="500"})'
        )
    if rest.count("(") != rest.count(")"):
        raise ValueError("close each parenthesis")
    return text.strip()


def _suffix(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"write a regular expression: {error}") from None
    return text


_Label = Annotated[str, AfterValidator(_label)]


class Naming(BaseModel, frozen=True, extra="forbid"):
    """The labels that name a service. `suffix` is a pattern for what follows the name."""

    label: _Label
    namespace: _Label | None = None
    suffix: Annotated[str, AfterValidator(_suffix)] = ""


class Source(BaseModel, frozen=True, extra="forbid"):
    """Signals of services or, with `caller`, of calls."""

    service: Naming
    caller: Naming | None = None
    where: Annotated[str, AfterValidator(_matchers)] = ""
    signals: Annotated[dict[_Label, Annotated[str, AfterValidator(_template)]], Field(min_length=1)]

    def metrics(self) -> list[str]:
        return [metric for template in self.signals.values() for metric in metrics_in(template)]

    @property
    def lead_metric(self) -> str:
        """The metric whose series show which services exist, and how often they are sampled."""
        # Where there is traffic there is a service; a failure counter may never have been made.
        return metrics_in(self.signals.get("traffic") or next(iter(self.signals.values())))[-1]


class Preset(BaseModel, frozen=True, extra="forbid"):
    """Within a preset, later sources fill in the samples that earlier ones lack."""

    version: Literal[1] = 1
    name: Annotated[str, Field(min_length=1)]
    # A supplement adds signals to the services that other presets found, and finds none itself.
    supplement: bool = False
    ignore: frozenset[str] = frozenset()
    units: dict[str, Literal["seconds", "ratio", "per_second", "cores", "bytes"]] = {}
    sources: Annotated[tuple[Source, ...], Field(min_length=1)]

    def unit(self, signal: str) -> str | None:
        quantile_of = re.sub(r"_p\d+$", "", signal)
        return self.units.get(signal) or _UNITS.get(quantile_of)

    def given(self, stored: Set[str]) -> "Preset | None":
        """What is left of this preset on a server that stores these metrics."""
        sources = []
        for source in self.sources:
            signals = {
                signal: template
                for signal, template in source.signals.items()
                if not stored.isdisjoint(metrics_in(template))
            }
            if signals:
                sources.append(source.model_copy(update={"signals": signals}))
        return self.model_copy(update={"sources": tuple(sources)}) if sources else None


def load_presets(files: Iterable[Path]) -> tuple[Preset, ...]:
    """The user's presets, then the built-in ones whose names they did not take."""
    presets: dict[str, Preset] = {}
    for file in files:
        preset = _read(file.expanduser())
        if presets.setdefault(preset.name, preset) is not preset:
            raise InputError(f"The preset {file} repeats the name {preset.name}. Rename one.")
    built_in = resources.files("rootward.prometheus.presets").iterdir()
    for entry in sorted(built_in, key=lambda entry: entry.name):
        if entry.name.endswith(".yaml"):
            preset = _read(entry)
            presets.setdefault(preset.name, preset)
    return tuple(presets.values())


class _StrictLoader(yaml.SafeLoader):
    """YAML lets a repeated key win silently, so a forgotten dash would drop a whole source."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        names = [key.value for key, _ in node.value]
        for index, (key, _) in enumerate(node.value):
            if key.value in names[:index]:
                problem = f"{key.value} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return node


def _read(file: Traversable) -> Preset:
    try:
        content = yaml.load(file.read_bytes(), _StrictLoader)
    except OSError as error:
        raise InputError(
            f"The preset {file} cannot be read: {error.strerror}. Check prometheus.presets."
        ) from None
    except yaml.reader.ReaderError:
        raise InputError(f"The preset {file} is not plain text. Save it as UTF-8.") from None
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f" at line {mark.line + 1}" if mark else ""
        raise InputError(
            f"The preset {file} is not valid YAML{place}: {getattr(error, 'problem', error)}."
            " Check the dashes, indent with spaces, and quote text that holds a colon."
        ) from None
    if not isinstance(content, dict):
        raise InputError(f"The preset {file} needs the keys name and sources.")
    try:
        return Preset.model_validate(content)
    except ValidationError as error:
        problems = "; ".join(
            f"{'.'.join(map(str, problem['loc']))}: {problem['msg'].removeprefix('Value error, ')}"
            for problem in error.errors()
            # A list whose only item is wrong would be reported as empty too.
            if not (problem["type"] == "too_short" and problem["input"])
        )
        raise InputError(f"The preset {file} is not valid. {problems}.") from None
