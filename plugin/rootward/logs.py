"""Reduces log lines to counts of masked patterns, wherever the lines come from.

Drain3 is not used, because its latest release is from 2022 and pins outdated dependencies.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from rootward.model import LogPattern
from rootward.model.masking import HIDDEN, Masker, squeezed
from rootward.model.snapshot import LOG_BIN, LogKind

# The seconds of log that a diagnosis reads: this many, up to so long after the first alert fired.
HISTORY, AFTERMATH = 7200, 120

_ERROR_LEVELS = "ERROR|ERR|EROR|FATAL|CRITICAL|CRIT|SEVERE|PANIC|EMERG|ALERT"
_OTHER_LEVELS = "WARNING|WARN|WRN|NOTICE|INFO|INF|LOG|DEBUG|DBG|TRACE"
_LEVELS = f"{_ERROR_LEVELS}|{_OTHER_LEVELS}"
_ERRORS = {*_ERROR_LEVELS.split("|"), "FAIL", "E", "F", "50", "60"}
# In capitals, in brackets or between tabs, before a colon at the start, or as klog's first letter.
_LEVEL = re.compile(
    rf"\b({_LEVELS})\b|[\[\t](?i:({_LEVELS}))[\]\t]|^(?i:({_LEVELS}|fail)):|^([IWEF])\d{{4}} "
)
# The default of Python's logging, whose message would be masked as the value of the logger's name.
_PYTHON_PREFIX = re.compile(r"(?:DEBUG|INFO|WARNING|ERROR|CRITICAL):[\w.]+:(?=\S)")
_LEVEL_WITHIN = 120
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_CONTAINER_PREFIX = re.compile(r"\S+ std(?:out|err) [FP] ")
_LOGFMT_START = re.compile(r'[\w.@-]+=(?:"[^"]*"|\S*) +[\w.@-]+=')
_LOGFMT_PAIR = re.compile(r'(?<!\S)([\w.@-]+)=(?:"((?:[^"\\]|\\.)*)"|(\S*))')

_LEVEL_KEYS = ("level", "lvl", "severity", "levelname", "log.level", "severity_text", "@l")
_MESSAGE_KEYS = ("msg", "message", "event", "body", "@m", "@mt")
_ERROR_KEYS = ("error", "err", "exception", "error.message", "err.message", "exception.message")
_TRACE_KEYS = ("stack_trace", "stacktrace", "stack", "exc_info", "err.stack", "error.stack_trace")

_EXCEPTION = re.compile(r"\b[A-Z]\w{0,80}(?:Exception|Error)\b")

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

_Words = tuple[str, ...]
_Key = tuple[LogKind, _Words]

_MOST_PATTERNS = 200
_FEWEST_WORDS, _MOST_WORDS, _WORDS_OF_REASON = 3, 12, 6
# A place in otherwise equal lines at which this many different words occur holds a variable.
_VARIABLE_FROM = 6
_COMPARED_MESSAGES = 8
_LONGEST_SAMPLE = 300

_DATA_BEGINS = re.compile(r":[ \[]|[={]|$")
_WORD = re.compile(r"""(?<!\w)(?:"[^"]*"|'[^']*')|([\w.@+-]+)""")
_NO_DIGITS = str.maketrans("123456789", "000000000")
_CONSTANT = re.compile(r"[^\W\d][^\d@]*|[^\d@]{3,}0[^\d@]{3,}")
_DATE = re.compile("Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec")
_LETTERS = re.compile(r"[^\W\d]+")


class LogEntry(NamedTuple):
    """One event. `message` is one line, not yet masked, with the exception of its stack trace."""

    at: float
    kind: LogKind
    message: str


class _ParsedLine(NamedTuple):
    """`is_error` is None for a line that states no level. A message may have several lines."""

    is_error: bool | None
    message: str


@dataclass
class _Group:
    counts: Counter[int] = field(default_factory=Counter)
    messages: list[str] = field(default_factory=list)


def read_entries(lines: Iterable[tuple[float, str]], level: str = "") -> Iterator[LogEntry]:
    """`lines` are of one stream, oldest first. `level` holds for those that state none."""
    began, is_error = 0.0, None
    parts: list[str] = []
    for at, line in lines:
        parsed = _parse_line(line[:_LONGEST_LINE])
        if parts and at - began <= _TRACE_SECONDS and _continues(parsed, is_error, parts):
            parts += parsed.message.splitlines()
            continue
        if parts:
            yield _entry(began, is_error, parts, level)
        began, is_error, parts = at, parsed.is_error, parsed.message.strip().splitlines()
    if parts:
        yield _entry(began, is_error, parts, level)


def count_patterns(
    entries: Iterable[LogEntry], names: Iterable[str] = (), *, quote: bool = True
) -> tuple[LogPattern, ...]:
    """The commonest patterns, errors first. Without `quote`, they hold no text at all.

    `names` are those of the known components, which masking leaves in.
    """
    mask = Masker(names)
    groups: dict[_Key, _Group] = defaultdict(_Group)
    for at, kind, message in entries:
        group = groups[kind, _signature(kind, message)]
        group.counts[int(at // LOG_BIN) * LOG_BIN] += 1
        if len(group.messages) < _COMPARED_MESSAGES and message not in group.messages:
            group.messages.append(message)
    for place in range(_MOST_WORDS + _WORDS_OF_REASON):
        _merge_at(place, groups)
    commonest = sorted(groups, key=lambda key: (-groups[key].counts.total(), key))
    errors = [key for key in commonest if key[0] != "routine"][: _MOST_PATTERNS // 2]
    routine = [key for key in commonest if key[0] == "routine"]
    return tuple(
        LogPattern(
            kind=key[0],
            counts=tuple(sorted(groups[key].counts.items())),
            sample=_sample(map(mask, groups[key].messages)) if quote else "",
        )
        for key in [*errors, *routine][:_MOST_PATTERNS]
    )


def _parse_line(line: str) -> _ParsedLine:
    """Of a structured line, only the message, the error and the stack trace are kept."""
    if "\x1b" in line:
        line = _COLOUR.sub("", line)
    if prefix := _CONTAINER_PREFIX.match(line):
        line = line[prefix.end() :]
    if fields := _json_fields(line) or _logfmt_fields(line):
        return _from_fields(fields)
    if not (level := _LEVEL.search(line.partition("\n")[0], 0, _LEVEL_WITHIN)):
        return _ParsedLine(None, line.rstrip())
    prefix = _PYTHON_PREFIX.match(line) or level
    message = line[prefix.end() :].lstrip(" \t:]|-").rstrip()
    return _ParsedLine(level[level.lastindex or 0].upper() in _ERRORS, message or line)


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


def _from_fields(fields: Mapping[str, Any]) -> _ParsedLine:
    def first(keys: tuple[str, ...]) -> str:
        values = (fields[key] for key in keys if type(fields.get(key)) in (str, int))
        return str(next(values, "")).rstrip()

    level, message, error = first(_LEVEL_KEYS), first(_MESSAGE_KEYS), first(_ERROR_KEYS)
    if not message and (wrapped := first(("log",))):  # As Docker writes it.
        return _parse_line(wrapped)
    joint = "\n" if "\n" in error else ": "
    text = joint.join(filter(None, (message, error))) or " ".join(fields)
    if trace := first(_TRACE_KEYS):
        text += f"\n{trace}"
    # Without a message, the text is the names of the fields, which say nothing of a failure.
    unstated = None if message or error else False
    return _ParsedLine(level.upper() in _ERRORS if level else unstated, text)


def _continues(line: _ParsedLine, follows_error: bool | None, parts: list[str]) -> bool:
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
        return level.upper() in _ERRORS
    return bool(_FAILURE.search(message) or _EXCEPTION.search(message))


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


def _signature(kind: LogKind, message: str) -> _Words:
    """The words before the data. For an error, also those that give its reason."""
    text = message.translate(_NO_DIGITS)
    for data in _DATA_BEGINS.finditer(text):
        if len(words := _words(text[: data.start()])) >= _FEWEST_WORDS:
            break
    if kind == "routine":
        return words
    reason = max((each.start() for each in _EXCEPTION.finditer(text)), default=data.end())
    return words + _words(re.split("[={]", text[reason:])[0])[:_WORDS_OF_REASON]


@lru_cache(maxsize=4096)
def _words(text: str) -> _Words:
    found = (word for word in _WORD.findall(text) if _CONSTANT.fullmatch(word))
    return tuple(word for word in found if not _DATE.fullmatch(word))[:_MOST_WORDS]


def _merge_at(place: int, groups: dict[_Key, _Group]) -> None:
    """Merge the groups that differ only in a variable word at `place`, such as a user's name."""
    alike = defaultdict(list)
    for kind, words in groups:
        if len(words) > max(place, 1):
            alike[kind, (*words[:place], HIDDEN, *words[place + 1 :])].append((kind, words))
    for general, keys in alike.items():
        if len(keys) >= _VARIABLE_FROM:
            members = [groups.pop(key) for key in keys]
            merged = groups[general]
            for member in members:
                merged.counts.update(member.counts)
            merged.messages = [member.messages[0] for member in members[:_COMPARED_MESSAGES]]


def _sample(masked: Iterable[str]) -> str:
    """The first message, without the words that any other one lacks."""
    first, *others = masked
    shared = set(_LETTERS.findall(first)).intersection(*map(_LETTERS.findall, others))
    text = _LETTERS.sub(lambda word: word[0] if word[0] in shared else HIDDEN, first)
    if len(text := squeezed(text)) <= _LONGEST_SAMPLE:
        return text
    # The exception is at the end.
    return f"{text[: _LONGEST_SAMPLE // 3]} … {text[3 - 2 * _LONGEST_SAMPLE // 3 :]}"
