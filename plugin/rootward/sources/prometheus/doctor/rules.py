"""Checks which series Rootward will fetch for each alerting rule."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from rootward.model import InputError
from rootward.sources.prometheus.rules.analysis import RuleSeries, analyse_rule
from rootward.sources.prometheus.rules.recordings import AlertingRule, Recording, Recordings, Rules
from rootward.sources.prometheus.rules.signals import KnownMetrics
from rootward.yaml import UniqueKeyLoader

_SUFFIXES = (".yml", ".yaml", ".rules", ".json")
_MOST_MEGABYTES = 32


class _RuleFileLoader(UniqueKeyLoader):
    """Reads values as text, as Prometheus does: an alert may be called `On`."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith(("merge", "null"))]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


class RuleCheck(NamedTuple):
    """The `series` that a rule tests, or a `problem`, which names the cause and the fix."""

    alert: str
    series: tuple[RuleSeries, ...]
    problem: str | None


def check_rules(*sources: Rules, known: KnownMetrics | None = None) -> list[RuleCheck]:
    """A rule may use the recording rules of any of the sources."""
    recordings = Recordings(rule for source in sources for rule in source.recordings)
    checks = []
    for name, expression, *_ in (rule for source in sources for rule in source.alerts):
        analysis = analyse_rule(expression, recordings, name, known)
        checks.append(RuleCheck(name, analysis.series, analysis.problem))
    return checks


def rule_files_in(path: Path) -> list[Path]:
    """The path itself, or, for a folder, the files below it that may hold rules."""
    if not path.is_dir():
        return [path]
    found = (each for each in path.rglob("*") if each.suffix.lower() in _SUFFIXES)
    # A mounted ConfigMap has each file a second time, in a hidden folder.
    return sorted(
        each
        for each in found
        if each.is_file() and not any(part[0] == "." for part in each.relative_to(path).parts)
    )


def read_rule_file(path: Path) -> Rules:
    """Reads one file, or the standard input for `-`. Raises `InputError`."""
    try:
        return _rules_in(_content(path))
    except OSError as error:
        cause = f"{error.strerror}. Check the path."
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        cause = (
            f"{line}this is not valid YAML: {error.problem}. Use plain spaces, put `---` between"
            " documents, quote values with special characters, and render templates first."
        )
    except InputError as error:
        cause = str(error)
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, RecursionError):
        cause = "this is not YAML in UTF-8. Save it as that."
    raise InputError(f"{path}: {cause}")


def _content(path: Path) -> bytes:
    most = _MOST_MEGABYTES << 20
    if path == Path("-"):
        content = sys.stdin.buffer.read(most + 1)
    else:
        with path.open("rb") as file:
            content = file.read(most + 1)
    if len(content) > most:
        raise InputError(f"it is larger than {_MOST_MEGABYTES} MB. Split it.")
    return content


def _documents(content: bytes | str) -> list[Any]:
    try:
        return [json.loads(content, parse_int=str, parse_float=str)]  # YAML forbids JSON's tabs.
    except ValueError:
        return list(yaml.load_all(content, _RuleFileLoader))


def _rules_in(content: bytes) -> Rules:
    rules = Rules()
    for entry in _entries(_documents(content), {}):
        expression = _text(entry.get("expr"))
        if "alert" in entry:
            rules.alerts.append(AlertingRule(_text(entry["alert"]), expression))
        else:
            labels = entry["labels"] if isinstance(entry.get("labels"), dict) else {}
            texts = {_text(name): _text(value) for name, value in labels.items()}
            rules.recordings.append(Recording(_text(entry["record"]), expression, texts))
    return rules


def _entries(value: Any, seen: dict[int, Any], key: str = "") -> Iterator[dict[str, Any]]:
    """The rules at any depth. A node that YAML aliases repeat is read only once."""
    if isinstance(value, str) and key.endswith(_SUFFIXES) and "expr" in value:  # In a ConfigMap.
        try:
            value = _documents(value)
        except yaml.YAMLError:
            raise InputError(f"the file {key} in it is not valid YAML. Correct it.") from None
    if not isinstance(value, dict | list) or id(value) in seen:
        return
    seen[id(value)] = value
    if isinstance(value, list):
        for item in value:
            yield from _entries(item, seen, key)
    elif value.keys() & {"alert", "record"} and ("expr" in value or key == "rules"):
        yield value
    else:
        for name, item in value.items():
            yield from _entries(item, seen, _text(name))


def _text(value: object) -> str:
    return str(value) if isinstance(value, str | int | float) else ""
