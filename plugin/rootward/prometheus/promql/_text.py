"""Writes strings, names, patterns and selectors, escaping untrusted text."""

import json
import re
from collections.abc import Collection, Iterable

from rootward._secrets import REDACTED

STRING = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)"""
_REGEX_SYNTAX = re.compile(r"[\\.+*?()|\[\]{}^$]")
_PLAIN_METRIC = re.compile(r"(?:[a-zA-Z_:][a-zA-Z0-9_:]*)?")


def string(text: str) -> str:
    """A string literal. Prometheus rejects JSON's surrogate pairs, so the rest stays UTF-8."""
    return json.dumps(text, ensure_ascii=False)


def label(name: str) -> str:
    """A label name, quoted if it is no identifier, as Prometheus 3 allows."""
    return name if name.isascii() and name.isidentifier() else string(name)


def any_of(texts: Iterable[str]) -> str:
    """An RE2 pattern that matches these texts and no other, whatever credentials they had."""
    pattern = "|".join(_REGEX_SYNTAX.sub(r"\\\g<0>", text) for text in sorted(set(texts)))
    return pattern.replace(re.escape(REDACTED), ".+")


def pattern_bytes(text: str) -> int:
    """The most bytes that `text` adds to an `any_of` pattern written as a string literal."""
    return len(string(any_of([text])).encode()) - 1


def covering_pattern(texts: Collection[str], max_bytes: int) -> str:
    """A pattern that matches all `texts`, by prefix if necessary to fit about `max_bytes`."""
    pattern, length = any_of(texts), max(map(len, texts), default=0)
    while length and len(string(pattern).encode()) > max_bytes:
        length = min(length - 1, length * 9 // 10)
        pattern = f"(?:{any_of(text[:length] for text in texts)})(?s:.*)"
    return pattern


def selector(metric: str, *matchers: str) -> str:
    if not _PLAIN_METRIC.fullmatch(metric):
        return selector("", string(metric), *matchers)
    inside = ",".join(filter(None, matchers))
    return f"{metric}{{{inside}}}" if inside else metric
