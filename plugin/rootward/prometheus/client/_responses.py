"""Parses Prometheus's JSON responses into arrays, without a Python object for each sample."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from pydantic_core import from_json

from rootward.model import Values

# What reading JSON of an unexpected shape can raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
# Cannot occur inside a JSON string, where its quotes would be escaped.
_SAMPLES = b'"values":[['

Labels = dict[str, str]


class Axis(NamedTuple):
    """`points` times, `step` seconds apart, of which the last is `end`."""

    end: float
    step: float
    points: int

    @property
    def start(self) -> float:
        return self.end - self.step * (self.points - 1)

    @property
    def times(self) -> Values:
        return self.end - self.step * np.arange(self.points - 1, -1, -1, dtype=np.float64)

    def slices(self, most: int) -> Iterator[tuple[slice, "Axis"]]:
        """Sub-axes of at most `most` points, each with its position in this axis."""
        for first in range(0, self.points, most):
            stop = min(first + most, self.points)
            end = self.end - self.step * (self.points - stop)
            yield slice(first, stop), Axis(end, self.step, stop - first)


class Series(NamedTuple):
    """A series with the timestamps that the server returned."""

    labels: Labels
    times: Values
    values: Values


class Row(NamedTuple):
    """A series with one value for each time of an axis. Readers share it, so it is read-only."""

    labels: Labels
    values: Values


def parse(chunks: Iterable[bytes]) -> Any:
    """Parses the JSON, with each range's samples as an array of (time, value) rows.

    Each series is converted as it arrives, because its text is several times larger.
    """
    arrays: list[Values] = []
    pieces, rest = [], b""
    for chunk in chunks:
        text, done = rest + chunk, 0
        while (start := text.find(_SAMPLES, done)) >= 0 and (stop := text.find(b"]]", start)) >= 0:
            pieces.append(b'%b"values":%d' % (text[done:start], len(arrays)))
            arrays.append(_samples(text[start + len(_SAMPLES) : stop]))
            done = stop + 2
        unfinished = start if start >= 0 else max(done, len(text) - len(_SAMPLES))
        pieces.append(text[done:unfinished])
        rest = text[unfinished:]
    content = from_json(b"".join([*pieces, rest]))
    for entry in content["data"]["result"] if arrays else ():
        if isinstance(entry.get("values"), int):
            entry["values"] = arrays[entry["values"]]
    return content


def _samples(text: bytes) -> Values:
    numbers = text.translate(None, b'[]"+').replace(b"Inf", b"Infinity")
    return np.array(from_json(b"[%b]" % numbers), dtype=np.float64).reshape(-1, 2)


def as_list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError("not a list")
    return value


def labels_in(result: object) -> list[Labels]:
    return [_labels(entry) for entry in as_list(result)]


def series_in(result: object) -> list[Series]:
    entries = as_list(result)
    if len(entries) == 2 and isinstance(entries[0], int | float) and isinstance(entries[1], str):
        entries = [{"metric": {}, "value": entries}]  # A scalar.
    return [_series(entry) for entry in entries]


def rows_in(result: object, axis: Axis) -> list[Row]:
    """Aligns each sample to the nearest time of `axis`, since some servers shift timestamps."""
    rows = []
    for labels, times, samples in map(_series, as_list(result)):
        positions = np.rint((times - axis.start) / axis.step)
        inside = (positions >= 0) & (positions < axis.points)
        values = np.full(axis.points, np.nan)
        values[positions[inside].astype(np.intp)] = samples[inside]
        values.flags.writeable = False
        if not np.isnan(values).all():
            rows.append(Row(labels, values))
    return rows


def _series(entry: Any) -> Series:
    samples = [entry["value"]] if "value" in entry else entry.get("values", [])
    if not len(samples):
        # Of a native histogram, only the count is needed, to measure how often it changes.
        histograms = [entry["histogram"]] if "histogram" in entry else entry.get("histograms", [])
        samples = [(time, histogram["count"]) for time, histogram in histograms]
    times, values = np.asarray(samples, dtype=np.float64).reshape(len(samples), 2).T
    if not np.isfinite(times).all():
        raise ValueError("not timestamps")
    return Series(_labels(entry), times, np.where(np.isinf(values), np.nan, values))


def _labels(entry: Any) -> Labels:
    return {name: str(value) for name, value in entry["metric"].items()}
