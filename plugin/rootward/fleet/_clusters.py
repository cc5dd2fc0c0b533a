"""The fleet's clusters and rhythms: what they add to a snapshot, and their stored form."""

import zlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, FiniteFloat, ValidationError

from rootward.fleet._rhythm import DAY, SLOTS_A_DAY, Rhythm
from rootward.fleet._shape import Shape
from rootward.fleet._usual import usual_values
from rootward.model import InputError, Kpi, Snapshot

_FORMAT_VERSION = 1
_MOST_BYTES = 512 << 20
_RHYTHMS_LAST = 14 * DAY
_HALF_FLOAT = np.dtype("<f2")
_RHYTHM_BYTES = 2 * SLOTS_A_DAY * _HALF_FLOAT.itemsize


@dataclass(frozen=True, eq=False)
class KpiClusters:
    """The tag of each KPI that has a cluster, and the centroid behind each tag.

    `retired` has recent shapes that no KPI has now, so that one that returns gets its tag back.
    `issued` has the last number given to each kind of shape, so that no tag is used for two.
    `learned_at` is where the history behind `rhythms` ended.
    """

    tags: Mapping[Kpi, str] = field(default_factory=dict)
    centroids: Mapping[str, Shape] = field(default_factory=dict)
    retired: Mapping[str, Shape] = field(default_factory=dict)
    issued: Mapping[str, int] = field(default_factory=dict)
    rhythms: Mapping[Kpi, Rhythm] = field(default_factory=dict)
    learned_at: float = 0.0

    def members(self) -> dict[str, list[Kpi]]:
        """The KPIs of each tag, the largest cluster first."""
        members = defaultdict(list)
        for kpi, tag in self.tags.items():
            members[tag].append(kpi)
        return dict(sorted(members.items(), key=lambda item: (-len(item[1]), item[0])))

    def apply(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot with its KPIs' tags, and with their usual values unless those are stale."""
        tags = {kpi: self.tags[kpi] for kpi in snapshot.series if kpi in self.tags}
        is_fresh = np.all(np.abs(snapshot.times - self.learned_at) <= _RHYTHMS_LAST)
        usual = usual_values(snapshot, self.rhythms) if is_fresh else {}
        return replace(snapshot, kpi_clusters=tags, usual=usual)

    def to_bytes(self) -> bytes:
        """Compressed JSON, with a format version and zlib's checksum."""
        stored = _Stored(
            version=_FORMAT_VERSION,
            tags=list(self.tags.items()),
            centroids={tag: _StoredShape.of(shape) for tag, shape in self.centroids.items()},
            retired={tag: _StoredShape.of(shape) for tag, shape in self.retired.items()},
            issued=dict(self.issued),
            rhythms=[(kpi, _StoredRhythm.of(rhythm)) for kpi, rhythm in self.rhythms.items()],
            learned_at=self.learned_at,
        )
        return zlib.compress(stored.model_dump_json().encode())

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Read what `to_bytes` wrote, or raise `InputError`."""
        damaged = InputError("The stored KPI clusters are damaged. Cluster the KPIs again.")
        try:
            unpacker = zlib.decompressobj()
            text = unpacker.decompress(data, _MOST_BYTES)
            if not unpacker.eof:
                raise damaged
            if (version := _Versioned.model_validate_json(text).version) > _FORMAT_VERSION:
                raise InputError(
                    f"The stored KPI clusters have format {version}, from a newer Rootward."
                    " Upgrade, or cluster the KPIs again."
                )
            stored = _Stored.model_validate_json(text)
        except (zlib.error, ValidationError):
            raise damaged from None
        return cls(
            dict(stored.tags),
            {tag: shape.restore() for tag, shape in stored.centroids.items()},
            {tag: shape.restore() for tag, shape in stored.retired.items()},
            stored.issued,
            {kpi: rhythm.restore() for kpi, rhythm in stored.rhythms},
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


class _StoredRhythm(BaseModel):
    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    start: FiniteFloat
    scale: FiniteFloat
    days: Annotated[bytes, Field(min_length=_RHYTHM_BYTES, max_length=_RHYTHM_BYTES)]

    @classmethod
    def of(cls, rhythm: Rhythm) -> Self:
        days = rhythm.days.astype(_HALF_FLOAT).tobytes()
        return cls(start=rhythm.start, scale=rhythm.scale, days=days)

    def restore(self) -> Rhythm:
        return Rhythm(self.start, self.scale, np.frombuffer(self.days, _HALF_FLOAT).reshape(2, -1))


class _Versioned(BaseModel):
    version: int


class _Stored(_Versioned):
    tags: list[tuple[Kpi, str]]
    centroids: dict[str, _StoredShape]
    retired: dict[str, _StoredShape]
    issued: dict[str, int]
    rhythms: list[tuple[Kpi, _StoredRhythm]] = []
    learned_at: FiniteFloat = 0.0
