"""The fleet's clusters, and their stored form."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Self

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, ValidationError

from rootward.fleet._shape import Shape
from rootward.model import InputError, Kpi

_FORMAT_VERSION = 1
_MOST_BYTES = 256 << 20


@dataclass(frozen=True, eq=False)
class KpiClusters:
    """The tag of each KPI that has a cluster, and the centroid behind each tag.

    `retired` has recent shapes that no KPI has now, so that one that returns gets its tag back.
    `issued` has the last number given to each kind of shape, so that no tag is used for two.
    """

    tags: Mapping[Kpi, str] = field(default_factory=dict)
    centroids: Mapping[str, Shape] = field(default_factory=dict)
    retired: Mapping[str, Shape] = field(default_factory=dict)
    issued: Mapping[str, int] = field(default_factory=dict)

    def to_bytes(self) -> bytes:
        """Compressed JSON, with a format version and zlib's checksum."""
        stored = _Stored(
            version=_FORMAT_VERSION,
            tags=list(self.tags.items()),
            centroids={tag: _StoredShape.of(shape) for tag, shape in self.centroids.items()},
            retired={tag: _StoredShape.of(shape) for tag, shape in self.retired.items()},
            issued=dict(self.issued),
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
        )


class _StoredShape(BaseModel):
    values: Annotated[list[FiniteFloat], Field(min_length=2)]
    step: Annotated[FiniteFloat, Field(gt=0)]

    @classmethod
    def of(cls, shape: Shape) -> Self:
        return cls(values=shape.values.tolist(), step=shape.step)

    def restore(self) -> Shape:
        return Shape(np.array(self.values), self.step)


class _Versioned(BaseModel):
    version: int


class _Stored(_Versioned):
    tags: list[tuple[Kpi, str]]
    centroids: dict[str, _StoredShape]
    retired: dict[str, _StoredShape]
    issued: dict[str, int]
