"""Reads the user's presets and the built-in ones."""

import re
from collections.abc import Iterable
from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path

import yaml
from pydantic import ValidationError

from rootward.model import InputError
from rootward.sources.prometheus.presets.schema import ChangeQuery, Preset
from rootward.yaml import UniqueKeyLoader

_FOLDER = resources.files("rootward.sources.prometheus.presets")
# In order of precedence: what counts every request comes before what may count a sample of them.
_FIRST = (
    *("istio", "linkerd", "hubble", "service-graph", "span-metrics", "opentelemetry", "spring"),
    *("http", "grpc", "beyla", "caretta"),
)
# What knows every process or machine comes after what knows one kind of software.
_LAST = (
    "cadvisor",
    "kube-state-metrics",
    "process",
    "process-exporter",
    "runtimes",
    "targets",
    "node-exporter",
)
_FILES = {each.name[:-5] for each in _FOLDER.iterdir() if re.fullmatch(r"[^_].*\.yaml", each.name)}
BUILT_IN = (*_FIRST, *sorted(_FILES - {*_FIRST, *_LAST}), *_LAST)


def load_presets(files: Iterable[Path]) -> tuple[Preset, ...]:
    """The user's presets, then the built-in ones whose names they did not take."""
    presets = read_presets(files)
    return (*presets.values(), *(_built_in(name) for name in BUILT_IN if name not in presets))


def read_presets(files: Iterable[Path]) -> dict[str, Preset]:
    presets: dict[str, Preset] = {}
    for file in files:
        preset = _read(file.expanduser())
        if presets.setdefault(preset.name, preset) is not preset:
            raise InputError(f"The preset {file} repeats the name {preset.name}. Rename one.")
    return presets


@cache
def _built_in(name: str) -> Preset:
    return _read(_FOLDER / f"{name}.yaml")


def _read(file: Traversable) -> Preset:
    try:
        content = yaml.load(file.read_bytes(), UniqueKeyLoader)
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
        raise InputError(f"The preset {file} needs the keys name and sources, or name and calls.")
    try:
        return Preset.model_validate(content)
    except ValidationError as error:
        problems = "; ".join(
            f"{'.'.join(map(str, problem['loc'])) or 'At the top'}: {_reason(problem['msg'])}"
            for problem in error.errors()
            # A list whose only item is wrong would be reported as empty too.
            if not (problem["type"] == "too_short" and problem["input"])
        )
        raise InputError(f"The preset {file} is not valid. {problems}.") from None


def _reason(message: str) -> str:
    # Pydantic names the class, while the user knows it by its key, `change`.
    return message.removeprefix("Value error, ").replace(ChangeQuery.__name__, "Change")
