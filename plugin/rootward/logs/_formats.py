"""Finds the level and the message of a plain, logfmt or JSON line."""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

_ERROR_LEVELS = "ERROR|ERR|EROR|FATAL|CRITICAL|CRIT|SEVERE|PANIC|EMERG|ALERT"
_OTHER_LEVELS = "WARNING|WARN|WRN|NOTICE|INFO|INF|LOG|DEBUG|DBG|TRACE"
_LEVELS = f"{_ERROR_LEVELS}|{_OTHER_LEVELS}"
_IS_ERROR = re.compile(f"{_ERROR_LEVELS}|FAIL|E|F|[56]0", re.IGNORECASE)
# In capitals, in brackets or between tabs, before a colon at the start, or as klog's first letter.
_LEVEL = re.compile(
    rf"\b({_LEVELS})\b|[\[\t](?i:({_LEVELS}))[\]\t]|^(?i:({_LEVELS}|fail)):|^([IWEF])\d{{4}} "
)
_LEVEL_WITHIN = 120
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_CONTAINER_PREFIX = re.compile(r"\S+ std(?:out|err) [FP] ")
_LOGFMT_START = re.compile(r'[\w.@-]+=(?:"[^"]*"|\S*) +[\w.@-]+=')
_LOGFMT_PAIR = re.compile(r'(?<!\S)([\w.@-]+)=(?:"((?:[^"\\]|\\.)*)"|(\S*))')

_LEVEL_KEYS = ("level", "lvl", "severity", "levelname", "log.level", "severity_text", "@l")
_MESSAGE_KEYS = ("msg", "message", "event", "body", "@m", "@mt")
_ERROR_KEYS = ("error", "err", "exception", "error.message", "err.message", "exception.message")
_TRACE_KEYS = ("stack_trace", "stacktrace", "stack", "exc_info", "err.stack", "error.stack_trace")


class ParsedLine(NamedTuple):
    """`is_error` is None for a line that states no level. A message may have several lines."""

    is_error: bool | None
    message: str


def parse_line(line: str) -> ParsedLine:
    """Of a structured line, only the message, the error and the stack trace are kept."""
    if "\x1b" in line:
        line = _COLOUR.sub("", line)
    if prefix := _CONTAINER_PREFIX.match(line):
        line = line[prefix.end() :]
    if fields := _json_fields(line) or _logfmt_fields(line):
        return _from_fields(fields)
    if not (level := _LEVEL.search(line.partition("\n")[0], 0, _LEVEL_WITHIN)):
        return ParsedLine(None, line.rstrip())
    message = line[level.end() :].lstrip(" \t:]|-").rstrip()
    return ParsedLine(is_error_level(level[level.lastindex or 0]), message or line)


def is_error_level(level: str) -> bool:
    return bool(_IS_ERROR.fullmatch(level))


def _json_fields(line: str) -> dict[str, Any] | None:
    if not line.startswith("{"):
        return None
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError):
        return None
    nested = {
        f"{key}.{name}": item
        for key, value in fields.items()
        if isinstance(value, dict)
        for name, item in value.items()
    }
    return {key.lower(): value for key, value in (fields | nested).items()}


def _logfmt_fields(line: str) -> dict[str, Any] | None:
    if not _LOGFMT_START.match(line):
        return None
    return {
        key.lower(): quoted.replace('\\"', '"').replace("\\n", "\n").replace("\\t", "\t") or bare
        for key, quoted, bare in _LOGFMT_PAIR.findall(line)
    }


def _from_fields(fields: Mapping[str, Any]) -> ParsedLine:
    def first(keys: tuple[str, ...]) -> str:
        values = (fields[key] for key in keys if type(fields.get(key)) in (str, int))
        return str(next(values, "")).rstrip()

    level, message, error = first(_LEVEL_KEYS), first(_MESSAGE_KEYS), first(_ERROR_KEYS)
    if not message and (wrapped := first(("log",))):  # As Docker writes it.
        return parse_line(wrapped)
    joint = "\n" if "\n" in error else ": "
    text = joint.join(filter(None, (message, error))) or " ".join(fields)
    if trace := first(_TRACE_KEYS):
        text += f"\n{trace}"
    # Without a message, the text is the names of the fields, which say nothing of a failure.
    unstated = None if message or error else False
    return ParsedLine(is_error_level(level) if level else unstated, text)
