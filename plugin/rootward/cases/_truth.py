"""Reads truth.json, the true cause of a case."""

import os.path
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rootward.cases._files import MEGABYTE, file_errors, quoted, read_json
from rootward.model import InputError, Truth

_MAX_BYTES = 64 * MEGABYTE
_FIX = 'Write {"service": "NAME"} for the true cause, or {"kind": "quiet"} if nothing was wrong.'
_EXPECTED = {
    "kind": '"fault", "faint" or "quiet"',
    "began": 'a time with its zone, like "2026-01-15T14:00:00Z"',
}


def read_truth(folder: Path) -> tuple[Truth | None, tuple[str, ...]]:
    """The folder's truth if it has one, and a warning if keys of the file are ignored."""
    path = folder / "truth.json"
    try:
        with file_errors(path):
            if not os.path.lexists(path):
                return None, ()
            document = read_json(path, _MAX_BYTES, _FIX)
            if not isinstance(document, dict):
                raise InputError(f"it must hold one JSON object. {_FIX}")
            fields = {key.strip().lower(): value for key, value in document.items()} | document
            truth = _validated(fields)
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
        raise InputError(f"{path} cannot be read: {cause}") from None
    # Not an error: users keep keys of their own in these files.
    if not (unknown := [key for key in document if key.strip().lower() not in Truth.model_fields]):
        return truth, ()
    warning = (
        f"{path}: Rootward ignores {', '.join(map(quoted, unknown[:10]))}."
        f" The keys are {', '.join(Truth.model_fields)}."
    )
    if not truth.service and truth.kind != "quiet":
        warning += f" The file names no cause, so the case is not scored. {_FIX}"
    return truth, (warning,)


def _validated(fields: dict[str, Any]) -> Truth:
    for key in ("kind", "service", "namespace"):
        if isinstance(value := fields.get(key), str):
            fields[key] = value.strip().lower() if key == "kind" else value.strip()
    try:
        return Truth.model_validate(fields)
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
        expected = _EXPECTED.get(key, "one text in double quotes")
        raise InputError(f"`{key}` is {quoted(str(fields[key]))}. Write {expected}.") from None
