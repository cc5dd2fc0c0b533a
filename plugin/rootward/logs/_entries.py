"""Joins the lines of a stack trace into one entry, and tells errors from routine."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from rootward.logs._formats import ParsedLine, is_error_level, parse_line
from rootward.model import LogKind

EXCEPTION = re.compile(r"\b[A-Z]\w{0,80}(?:Exception|Error)\b")

_LONGEST_LINE, _LONGEST_MESSAGE = 65_536, 400
# The lines of one stack trace are written at once.
_TRACE_SECONDS = 1.0
_PYTHON_TRACE = "Traceback (most recent call last)"
_CAUSED_BY = "Caused by: "
_IN_TRACE = re.compile(
    r"\s|$|at \S+ ?\(|\.\.\. \d+ |Caused by: |During handling of the |The above exception "
    r"|goroutine \d+ |created by |[\w./*()-]+\.[\w*()]+\(.*\)$"
)
_RAISED = re.compile(r"[\w.$]*(?:Exception|Error)(?::|$)")
_FAILURE = re.compile(
    r"(?<!no )(?<![\w/=-])(?:error|exception|fail(?:ed|ure)|fatal|panic|traceback)\b(?![=/])",
    re.IGNORECASE,
)
_FAILED_CALL = re.compile(
    r"time[ds]? ?out|deadline.?exceeded|context cancell?ed|unavailable|unreachable|upstream"
    r"|connect(?:ion)?.?(?:refused|reset|closed|failed|aborted|error|exception)|\bE(?:CONN|PIPE)"
    r"|(?:not|n't|unable to|failed to|error) connect|closed the connection|broken pipe"
    r"|no (?:such host|route to host|(?:healthy |live )?(?:instances?|servers?|hosts?|endpoints?))"
    r"|unknown.?host|bad.?gateway|circuit.?breaker|max retries|rpc error|HttpServerError|Feign"
    r"|(?:status|code|http|returned|responded)\D{0,12}\b5\d\d\b|\b5\d\d (?:internal )?server error",
    re.IGNORECASE,
)


class LogEntry(NamedTuple):
    """One event. `message` is one line, not yet masked, with the exception of its stack trace."""

    at: float
    kind: LogKind
    message: str


def read_entries(lines: Iterable[tuple[float, str]], level: str = "") -> Iterator[LogEntry]:
    """`lines` are of one stream, oldest first. `level` holds for those that state none."""
    began, is_error = 0.0, None
    parts: list[str] = []
    for at, line in lines:
        parsed = parse_line(line[:_LONGEST_LINE])
        if parts and at - began <= _TRACE_SECONDS and _continues(parsed, is_error, parts):
            parts += parsed.message.splitlines()
            continue
        if parts:
            yield _entry(began, is_error, parts, level)
        began, is_error, parts = at, parsed.is_error, parsed.message.strip().splitlines()
    if parts:
        yield _entry(began, is_error, parts, level)


def _continues(line: ParsedLine, follows_error: bool | None, parts: list[str]) -> bool:
    if line.is_error is not None:
        return False
    if line.message.startswith(_PYTHON_TRACE):
        is_chained = parts[-1].startswith(("During handling", "The above exception"))
        return is_chained or (len(parts) == 1 and _is_error(follows_error, parts[0], ""))
    if _IN_TRACE.match(line.message, 0, _LONGEST_MESSAGE):
        return True
    if parts[-1][:1].isspace():  # Python names the exception after the frames, and Java before.
        return any(part.startswith(_PYTHON_TRACE) for part in parts[:2])
    return bool(follows_error and len(parts) == 1 and _RAISED.match(line.message))


def _entry(at: float, is_error: bool | None, parts: list[str], level: str) -> LogEntry:
    message = _shortened(parts[0])
    if cause := _shortened(_root_cause(parts)):
        message = cause if message.startswith(_PYTHON_TRACE) else f"{message}: {cause}"
    if not (cause or _is_error(is_error, message, level)):
        return LogEntry(at, "routine", message)
    return LogEntry(at, "failed_call" if _FAILED_CALL.search(message) else "error", message)


def _shortened(text: str) -> str:
    """Cut between words: half of a mail address or of a key would not be masked."""
    return text if len(text) <= _LONGEST_MESSAGE else text[:_LONGEST_MESSAGE].rpartition(" ")[0]


def _is_error(stated: bool | None, message: str, level: str) -> bool:
    if stated is not None:
        return stated
    if level and level != "unknown":
        return is_error_level(level)
    return bool(_FAILURE.search(message) or EXCEPTION.search(message))


def _root_cause(parts: list[str]) -> str:
    """The exception that began it all, if the entry has a stack trace."""
    if len(parts) == 1:
        return ""
    if causes := [part for part in parts if part.startswith(_CAUSED_BY)]:
        return causes[-1].removeprefix(_CAUSED_BY)
    if any(part.startswith(_PYTHON_TRACE) for part in parts):
        after_frames = (b for a, b in pairwise(parts) if a[:1].isspace())
        return next((part for part in after_frames if part[:1].strip()), "")
    return next((part for part in parts[1:] if _RAISED.match(part)), "")
