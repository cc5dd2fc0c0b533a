"""Reads the labels of the series that fired from Grafana's `valueString`.

It looks like `[ var='B0' metric='Value' labels={job=api, code=500} value=0.4 ], [ var='B1' … ]`.
A classic condition gives its alert none of these labels.
"""

import re

from rootward.model import Alert

# Grafana's own name for it, under which it also reaches an external Alertmanager.
_ANNOTATION = "__value_string__"
_LONGEST = 20_000
_ENTRY = re.compile(r"\[ ?(?=(?:var|metric|labels)=)")
_LABELS = re.compile(r"\blabels=\{(.*)\}", re.DOTALL)
# Without a legend, a series is named by its labels.
_METRIC = re.compile(r"\bmetric='[\w:.]*\{(.*?)\}'", re.DOTALL)
# Values are not quoted, so one ends only where the next name begins.
_NAME = re.compile(r'(?:^|, ?)"?([a-zA-Z_][\w.-]*)"?=')


def series_in_values(alert: Alert) -> list[dict[str, str]]:
    """The distinct label sets, without those that another one contains."""
    entries = _ENTRY.split(alert.annotations.get(_ANNOTATION, "")[:_LONGEST])
    found = list(dict.fromkeys(filter(None, map(_pairs, entries))))
    return [dict(sorted(each)) for each in found if not any(each < other for other in found)]


def _pairs(entry: str) -> frozenset[tuple[str, str]]:
    matches = filter(None, (_LABELS.search(entry), _METRIC.search(entry)))
    _, *parts = _NAME.split(next((each[1] for each in matches if each[1]), ""))
    pairs = zip(parts[::2], (value.strip('"') for value in parts[1::2]), strict=True)
    return frozenset((name, value) for name, value in pairs if not name.startswith("__"))
