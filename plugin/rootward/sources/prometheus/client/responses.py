"""Parses Prometheus's JSON responses into arrays, without a Python object for each sample."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from pydantic_core import from_json

from rootward.credentials import without_credentials
from rootward.model import Values

# Cannot occur inside a JSON string, where its quotes would be escaped.
_SAMPLES = b'"values":[['
# Times are sent and answered in milliseconds.
_TIME_TOLERANCE = 0.002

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

    Each chunk is converted as it arrives, because its text is several times larger.
    """
    arrays: list[Values] = []
    pieces, rest = [], b""
    for chunk in chunks:
        text, done = rest + chunk, 0
        ranges: list[bytes] = []
        while (start := text.find(_SAMPLES, done)) >= 0 and (stop := text.find(b"]]", start)) >= 0:
            pieces.append(b'%b"values":%d' % (text[done:start], len(arrays) + len(ranges)))
            ranges.append(text[start + len(_SAMPLES) : stop])
            done = stop + 2
        arrays += _samples(ranges)
        unfinished = start if start >= 0 else max(done, len(text) - len(_SAMPLES))
        pieces.append(text[done:unfinished])
        rest = text[unfinished:]
    content = from_json(b"".join([*pieces, rest]))
    for entry in content["data"]["result"] if arrays else ():
        if isinstance(entry.get("values"), int):
            entry["values"] = arrays[entry["values"]]
    return content


def _samples(ranges: Sequence[bytes]) -> list[Values]:
    numbers = b",".join(ranges).translate(None, b'[]"+').replace(b"Inf", b"Infinity")
    stops = list(accumulate(each.count(b"[") + 1 for each in ranges))
    table = np.array(from_json(b"[%b]" % numbers), dtype=np.float64)
    table = table.reshape(stops[-1] if stops else 0, 2)
    return [table[start:stop] for start, stop in pairwise([0, *stops])]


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
    entries = as_list(result)
    tables = [_table(entry) for entry in entries]
    times, samples = _columns(np.concatenate([np.empty((0, 2)), *tables]))
    rows = np.repeat(np.arange(len(tables)), [len(each) for each in tables])
    positions = np.rint((times - axis.start) / axis.step)
    inside = (positions >= 0) & (positions < axis.points)
    values = np.full((len(tables), axis.points), np.nan)
    values[rows[inside], positions[inside].astype(np.intp)] = samples[inside]
    values.flags.writeable = False
    sampled = np.flatnonzero(~np.isnan(values).all(axis=1)).tolist()
    return [Row(_labels(entries[row]), values[row]) for row in sampled]


def is_step_aligned(result: object, axis: Axis) -> bool:
    """Whether the server answered at multiples of the step, in place of the times of `axis`."""

    def is_on_grid(seconds: float) -> bool:
        return abs(math.remainder(seconds, axis.step)) < _TIME_TOLERANCE

    times = (time for entry in as_list(result)[:1] for time in _series(entry).times[:1])
    return any(is_on_grid(time) and not is_on_grid(time - axis.end) for time in times)


def with_newest(rows: Sequence[Row], newest: Iterable[Series], axis: Axis) -> list[Row]:
    """`rows`, with their last values from `newest`, an instant query at the end of `axis`."""
    latest = {frozenset(each.labels.items()): each.values[-1] for each in newest}
    earlier = {frozenset(row.labels.items()): row.values[:-1] for row in rows}
    joined = []
    for key in earlier | latest:
        values = np.full(axis.points, np.nan)
        values[:-1], values[-1] = earlier.get(key, np.nan), latest.get(key, np.nan)
        values.flags.writeable = False
        if not np.isnan(values).all():
            joined.append(Row(dict(sorted(key)), values))
    return joined


def _series(entry: Any) -> Series:
    return Series(_labels(entry), *_columns(_table(entry)))


def _table(entry: Any) -> Values:
    """A row of time and value for each sample."""
    samples = [entry["value"]] if "value" in entry else entry.get("values", [])
    if not len(samples):
        # Of a native histogram, only the count is needed, to measure how often it changes.
        histograms = [entry["histogram"]] if "histogram" in entry else entry.get("histograms", [])
        samples = [(time, histogram["count"]) for time, histogram in histograms]
    return np.asarray(samples, dtype=np.float64).reshape(len(samples), 2)


def _columns(table: Values) -> tuple[Values, Values]:
    times, values = table.T
    if not np.isfinite(times).all():
        raise ValueError("not timestamps")
    return times, np.where(np.isinf(values), np.nan, values)


def _labels(entry: Any) -> Labels:
    return {name: without_credentials(str(value)) for name, value in entry["metric"].items()}
