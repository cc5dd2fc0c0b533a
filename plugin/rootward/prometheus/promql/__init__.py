"""Private: writes PromQL text. The parser is in `syntax`, which is slower to import."""

from rootward.prometheus.promql._durations import duration, parse_duration
from rootward.prometheus.promql._text import (
    STRING,
    any_of,
    covering_pattern,
    label,
    pattern_bytes,
    selector,
    string,
)
from rootward.prometheus.promql._unions import LONGEST_QUERY, UNION_LABEL, union, union_key, unions

__all__ = [
    "LONGEST_QUERY",
    "STRING",
    "UNION_LABEL",
    "any_of",
    "covering_pattern",
    "duration",
    "label",
    "parse_duration",
    "pattern_bytes",
    "selector",
    "string",
    "union",
    "union_key",
    "unions",
]
