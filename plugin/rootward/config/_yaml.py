"""Reads the settings file. No error quotes it, since any line may hold a secret."""

from pathlib import Path
from typing import Any

import yaml

from rootward.model import InputError

_MOST_VALUES = 100_000
_DEFAULT_FIX = "Check the indents, and put quotes around values that hold special characters."
# Stray characters that come along when settings are copied from a web page.
_STRAY_CHARACTERS = {
    "```": "Remove the lines with ```.",
    "\N{NO-BREAK SPACE}": "The file has no-break spaces: type them again as plain ones.",
    "\t": "The file has tabs: use spaces.",
}


def read_yaml(file: Path) -> dict[Any, Any]:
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
