"""The model of KPI clusters and seasonality: what it adds to a snapshot, and its stored form."""

import zlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Self

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat

from rootward.learning.seasonality import DAY, SLOTS_A_DAY, Seasonality, seasonal_baselines
from rootward.model import InputError, Kpi, Snapshot, Values

_NAMED_PERIODS = {"hourly": 3600, "daily": 86_400, "weekly": 604_800}
_REPEATS = 0.6
_TRENDS = 0.85
_SPIKY_SKEW = 2.0

_FORMAT_VERSION = 1
_MOST_BYTES = 256 << 20
_SEASONALITY_LASTS = 14 * DAY
_HALF_FLOAT = np.dtype("<f2")


@dataclass(frozen=True, eq=False)
class Shape:
    """A standardised baseline, with `step` seconds between its values."""

    values: Values
    step: float

    def similarity(self, other: "Shape") -> float:
        """The best correlation over any long overlap.

        Two runs see different windows. Shape-based distance would count the part that does not
        overlap against them, and a daily shape seen half a day later would look new.
        """
        step = max(self.step, other.step)
        first, second = self._at(step), other._at(step)
        shorter, longer = sorted((len(first), len(second)))
        correlations, overlaps = _sliding_correlation(first, second)
        return float(correlations[overlaps >= max(0.45 * shorter, longer / 5, 8)].max(initial=0))

    def kind(self, raw: Values) -> str:
        """A word for this shape. `raw` is the series behind it, whose spikes are not smoothed."""
        period = self._period()
        named = [name for name, p in _NAMED_PERIODS.items() if abs(period - p) <= 0.1 * p]
        trend = np.corrcoef(self.values, np.arange(len(self.values)))[0, 1]
        if _is_spiky(raw, repeats=period > 0):
            return "spiky"
        if named:
            return named[0]
        if abs(trend) >= _TRENDS:
            return "rising" if trend > 0 else "falling"
        return "periodic" if period else "irregular"

    def _at(self, step: float) -> Values:
        times = self.step * np.arange(len(self.values))
        values: Values = np.interp(np.arange(0, times[-1] + step / 2, step), times, self.values)
        return values

    def _period(self) -> float:
        """Seconds to the first clear peak of autocorrelation, or 0."""
        length = len(self.values)
        correlations = _sliding_correlation(self.values, self.values)[0][length - 1 :]
        correlations = correlations[: int(0.6 * length)]
        if not len(correlations):
            return 0.0
        # A period needs a trough before its peak.
        rebound = correlations - np.minimum.accumulate(correlations)
        peaks = (rebound >= _REPEATS / 2) & (correlations >= _REPEATS)
        if not peaks.any():
            return 0.0
        start = int(peaks.argmax())
        width = int(np.append(peaks[start:], False).argmin())
        return self.step * (start + int(correlations[start : start + width].argmax()))


@dataclass(frozen=True, eq=False)
class KpiClusters:
    """The tag of each KPI that has a cluster, and the centroid behind each tag.

    `retired` has recent shapes that no KPI has now, so that one that returns gets its tag back.
    `issued` has the last number given to each kind of shape, so that no tag is used for two.
    `learned_at` is where the history behind `seasonalities` ended.
    """

    tags: Mapping[Kpi, str] = field(default_factory=dict)
    centroids: Mapping[str, Shape] = field(default_factory=dict)
    retired: Mapping[str, Shape] = field(default_factory=dict)
    issued: Mapping[str, int] = field(default_factory=dict)
    seasonalities: Mapping[Kpi, Seasonality] = field(default_factory=dict)
    learned_at: float = 0.0

    def members(self) -> dict[str, list[Kpi]]:
        """The KPIs of each tag, the largest cluster first."""
        members = defaultdict(list)
        for kpi, tag in self.tags.items():
            members[tag].append(kpi)
        return dict(sorted(members.items(), key=lambda item: (-len(item[1]), item[0])))

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with its KPIs' tags, and their seasonal baselines unless those are stale."""
        quiet = (Kpi(each, name) for each, names in snapshot.screened.items() for name in names)
        tags = {kpi: self.tags[kpi] for kpi in (*snapshot.series, *quiet) if kpi in self.tags}
        is_fresh = np.all(np.abs(snapshot.times - self.learned_at) <= _SEASONALITY_LASTS)
        baselines = seasonal_baselines(snapshot, self.seasonalities) if is_fresh else {}
        return replace(snapshot, kpi_clusters=tags, usual=baselines)

    def to_bytes(self) -> bytes:
        """Two zlib streams, each with its checksum: versioned JSON, then the daily profiles."""
        stored = _ClustersDocument(
            version=_FORMAT_VERSION,
            tags=list(self.tags.items()),
            centroids={tag: _StoredShape.of(shape) for tag, shape in self.centroids.items()},
            retired={tag: _StoredShape.of(shape) for tag, shape in self.retired.items()},
            issued=dict(self.issued),
            rhythms=[(kpi, each.start, each.scale) for kpi, each in self.seasonalities.items()],
            learned_at=self.learned_at,
        )
        days = np.array(
            [seasonality.days for seasonality in self.seasonalities.values()], dtype=_HALF_FLOAT
        )
        return zlib.compress(stored.model_dump_json().encode()) + zlib.compress(days.tobytes())

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` wrote, or raise `InputError`."""
        try:
            text, rest = _unpack(data)
            version = _VersionHeader.model_validate_json(text).version
            if version <= _FORMAT_VERSION:
                return cls._restore(_ClustersDocument.model_validate_json(text), _unpack(rest)[0])
        except (zlib.error, ValueError):
            raise InputError(
                "The stored KPI clusters are damaged. Cluster the KPIs again."
            ) from None
        raise InputError(
            f"The stored KPI clusters have format {version}, from a newer Rootward."
            " Upgrade, or cluster the KPIs again."
        )

    @classmethod
    def _restore(cls, stored: "_ClustersDocument", halves: bytes) -> Self:
        days = np.frombuffer(halves, _HALF_FLOAT).reshape(len(stored.rhythms), 2, SLOTS_A_DAY)
        return cls(
            dict(stored.tags),
            {tag: shape.restore() for tag, shape in stored.centroids.items()},
            {tag: shape.restore() for tag, shape in stored.retired.items()},
            stored.issued,
            {
                kpi: Seasonality(start, scale, own)
                for (kpi, start, scale), own in zip(stored.rhythms, days, strict=True)
            },
            stored.learned_at,
        )


class _StoredShape(BaseModel):
    values: Annotated[list[FiniteFloat], Field(min_length=2)]
    step: Annotated[FiniteFloat, Field(gt=0)]

    @classmethod
    def of(cls, shape: Shape) -> Self:
        return cls(values=shape.values.tolist(), step=shape.step)

    def restore(self) -> Shape:
        return Shape(np.array(self.values), self.step)


class _VersionHeader(BaseModel):
    version: int


class _ClustersDocument(_VersionHeader):
    tags: list[tuple[Kpi, str]]
    centroids: dict[str, _StoredShape]
    retired: dict[str, _StoredShape]
    issued: dict[str, int]
    # The seasonalities, under their key in the stored format.
    rhythms: list[tuple[Kpi, FiniteFloat, FiniteFloat]]
    learned_at: FiniteFloat


def _unpack(data: bytes) -> tuple[bytes, bytes]:
    """What the first zlib stream holds, and what follows it."""
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(data, _MOST_BYTES)
    if not unpacker.eof:
        raise zlib.error("cut short")
    return content, unpacker.unused_data


def _is_spiky(raw: Values, repeats: bool) -> bool:
    """Whether short bursts make the shape, and not one anomaly on top of it."""
    known = raw[np.isfinite(raw)]
    clipped = np.clip(known, *np.quantile(known, (0.01, 0.99) if repeats else (0.05, 0.95)))
    centred = clipped - clipped.mean()
    if not centred.any():
        return True
    centred /= np.abs(centred).max()
    return bool(abs(np.mean(centred**3)) >= _SPIKY_SKEW * np.mean(centred**2) ** 1.5)


def _sliding_correlation(first: Values, second: Values) -> tuple[Values, Values]:
    """Pearson's correlation over the overlap, and the overlap's length, at every shift."""
    length = len(first) + len(second) - 1
    size = 1 << length.bit_length()
    ones, xs, xxs = np.fft.rfft([np.ones(len(first)), first, first**2], size)
    units, ys, yys = np.fft.rfft(np.flip([np.ones(len(second)), second, second**2], 1), size)
    products = [ones * units, xs * units, xxs * units, ones * ys, ones * yys, xs * ys]
    n, x, xx, y, yy, xy = np.fft.irfft(products, size)[:, :length]
    # The floor keeps a nearly flat stretch of a standardised shape from matching anything.
    variances = np.maximum(xx - x * x / n, 0.1 * n) * np.maximum(yy - y * y / n, 0.1 * n)
    return (xy - x * y / n) / np.sqrt(variances), n.round()
