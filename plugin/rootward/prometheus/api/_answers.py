"""Reads Prometheus's JSON without making a Python list of every sample."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from pydantic_core import from_json

from rootward.model import Values

# What reading JSON of an unexpected shape can raise.
MALFORMED = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
# No string can hold this, for it would have its quotes escaped.
_SAMPLES = b'"values":[['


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
        """Pieces of at most `most` points, each with its place in the whole."""
        for first in range(0, self.points, most):
            stop = min(first + most, self.points)
            end = self.end - self.step * (self.points - stop)
            yield slice(first, stop), Axis(end, self.step, stop - first)


class Series(NamedTuple):
    labels: dict[str, str]
    times: Values
    values: Values


class Row(NamedTuple):
    """A series with one value for each time of an axis. Readers share it, so it is read-only."""

    labels: dict[str, str]
    values: Values


def parse(body: bytes) -> Any:
    """The JSON, in which the samples of a range are an array with a row for each."""
    arrays: list[Values] = []
    pieces, done = [], 0
    while (start := body.find(_SAMPLES, done)) >= 0:
        stop = body.index(b"]]", start)
        numbers = body[start + len(_SAMPLES) : stop].translate(None, b'[]"+')
        listed = from_json(b"[%b]" % numbers.replace(b"Inf", b"Infinity"))
        pieces.append(b'%b"values":%d' % (body[done:start], len(arrays)))
        arrays.append(np.array(listed, dtype=np.float64).reshape(-1, 2))
        done = stop + 2
    content = from_json(b"".join([*pieces, body[done:]]))
    for entry in content["data"]["result"] if arrays else ():
        if isinstance(entry.get("values"), int):
            entry["values"] = arrays[entry["values"]]
    return content


def as_list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError("not a list")
    return value


def series_in(result: object) -> list[Series]:
    entries = as_list(result)
    if len(entries) == 2 and isinstance(entries[0], int | float) and isinstance(entries[1], str):
        entries = [{"metric": {}, "value": entries}]  # A scalar.
    return [_series(entry) for entry in entries]


def rows_in(result: object, axis: Axis) -> list[Row]:
    """Each sample goes to the nearest time, for some servers shift the timestamps."""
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
        # Of a native histogram itself, only how often its count moves is of use.
        histograms = [entry["histogram"]] if "histogram" in entry else entry.get("histograms", [])
        samples = [(time, histogram["count"]) for time, histogram in histograms]
    times, values = np.asarray(samples, dtype=np.float64).reshape(len(samples), 2).T
    if not np.isfinite(times).all():
        raise ValueError("not timestamps")
    labels = {name: str(value) for name, value in entry["metric"].items()}
    return Series(labels, times, np.where(np.isinf(values), np.nan, values))
