"""Loads the settings, and turns validation errors into readable messages."""

import os
import re
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from pydantic_settings import SettingsError

from rootward.config.keys import SUFFIX, keys_of, section_in, variable_of, with_secrets_read
from rootward.config.settings import PLACEHOLDER_URL, Settings
from rootward.errors import InputError

_MOST_VALUES = 100_000
_DEFAULT_FIX = "Check the indents, and put quotes around values that hold special characters."
# Stray characters that come along when settings are copied from a web page.
_STRAY_CHARACTERS = {
    "```": "Remove the lines with ```.",
    "\N{NO-BREAK SPACE}": "The file has no-break spaces: type them again as plain ones.",
    "\t": "The file has tabs: use spaces.",
}
_MESSAGES = {
    "missing": "must be set",
    "extra_forbidden": "is not a setting; check its spelling",
    "model_type": "must hold keys and values, indented below it",
    "string_type": "must be text; put quotes around it",
}


def load_settings(file: Path | None = None, *, needs_prometheus: bool = True) -> Settings:
    """Read the settings, or raise an `InputError` that lists every fault and shows no value."""
    written = with_secrets_read(_read_yaml(file), Settings) if file else {}
    if unknown := [key for key in written if key not in Settings.model_fields]:
        raise InputError(
            f"{file} has unknown settings: {', '.join(map(_shown, unknown))}."
            f" The settings are: {', '.join(Settings.model_fields)}."
        )
    _check_underscores()
    # With the section in place, the error for an empty set-up names the one key that is needed.
    sections: dict[str, Any] = {"prometheus": {} if needs_prometheus else {"url": PLACEHOLDER_URL}}
    sections |= _without_empty(written, Settings)
    try:
        return Settings(**sections)
    except ValidationError as error:
        faults = "".join(f"\n  {_describe(fault)}" for fault in error.errors())
        raise InputError(f"The settings need a change:{faults}") from None
    except SettingsError as error:
        raise InputError(
            f"A variable cannot be read: {error}. Name each key of a section after two"
            " underscores, as in ROOTWARD_PROMETHEUS__URL, and write a list as JSON."
        ) from None


def _read_yaml(file: Path) -> dict[Any, Any]:
    try:
        text = file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the settings file {file}: {error.strerror}.") from None
    try:
        _check_tree(yaml.compose(text, yaml.SafeLoader), file)
        document = yaml.safe_load(text)
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}," if error.problem_mark else ""
        fix = next(
            (fix for stray, fix in _STRAY_CHARACTERS.items() if stray.encode() in text),
            _DEFAULT_FIX,
        )
        raise InputError(f"{file}{line} is not valid YAML. {fix}") from None
    except Exception:  # For a tag with the wrong value, such as `!!bool x`, PyYAML raises anything.
        raise InputError(f"{file} is not valid YAML in UTF-8.") from None
    if not isinstance(document, dict | None):
        raise InputError(f"{file} must hold keys and values, such as `listen: 127.0.0.1:9747`.")
    return document or {}


def _check_tree(root: yaml.Node | None, file: Path) -> None:
    """Refuse a repeated key, which would undo the first, and aliases that expand without end."""
    nodes = [root]
    for node in nodes:
        if isinstance(node, yaml.SequenceNode):
            nodes += node.value
        elif isinstance(node, yaml.MappingNode):
            nodes += [part for pair in node.value for part in pair]
            lines: dict[str, int] = {}
            for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
                line = key.start_mark.line + 1
                if key.value in lines:
                    raise InputError(
                        f"{file}, line {line}, repeats the key of line {lines[key.value]}."
                        " Join the two."
                    )
                lines[key.value] = line
        if len(nodes) > _MOST_VALUES:
            raise InputError(f"{file} has over {_MOST_VALUES:,} values, with aliases written out.")


def _without_empty(section: dict[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    """A setting with nothing after its colon is unset. An unknown key stays, to be refused."""
    kept = dict(section)
    for name, field in model.model_fields.items():
        if (value := kept.get(name)) is None:
            kept.pop(name, None)
        elif isinstance(value, dict) and (inner := section_in(field.annotation)):
            kept[name] = _without_empty(value, inner)
    return kept


def _check_underscores() -> None:
    # Other unknown variables must pass: Kubernetes sets ROOTWARD_PORT and more of its own.
    given = {name.upper() for name, value in os.environ.items() if value}
    for key in keys_of(Settings):
        for right in (variable_of(key), variable_of(key) + SUFFIX.upper()):
            if (typo := right.replace("__", "_")) in given and right not in given:
                raise InputError(f"{typo} is not a setting. Write {right}, with two underscores.")


def _describe(fault: ErrorDetails) -> str:
    problem = _MESSAGES.get(fault["type"], fault["msg"].removeprefix("Value error, "))
    if fault["input"] is None and fault["type"].endswith("_type"):
        problem = "is empty; put quotes around a value that begins with #"
    key = tuple(_shown(part) for part in fault["loc"] if isinstance(part, str))
    if fault["type"] == "missing" and key == ("prometheus", "url"):
        problem += (
            ". To read through Grafana instead, set grafana.url and grafana.token, and no"
            " credentials for Prometheus"
        )
    return f"{'.'.join(key)} ({variable_of(key)}): {problem}" if key else problem


def _shown(key: object) -> str:
    """The key, cut off where a secret may begin: without a space, `token:abc` is one key."""
    return re.sub(r"(?s)[^\w.-].*", "...", str(key))
