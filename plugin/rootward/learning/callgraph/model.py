"""The call graph model, and its stored form: an npz file of a JSON document and plain arrays."""

import io
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any, Self, TypeVar

import numpy as np

from rootward.methods.aerca import Model
from rootward.model import ComponentKind, InputError, Kpi, Role, Service, Snapshot, Values
from rootward.model.codec import pack_arrays, unpack_arrays
from rootward.model.snapshot import MAX_VALUE

_T = TypeVar("_T")

# The most useful to a diagnosis first. Of saturation, only CPU is modelled.
_ROLES = (Role.LATENCY, Role.ERRORS, Role.TRAFFIC, Role.SATURATION)
# A model's cost grows with the square of its series. Many small ones grow only with their number.
_LARGEST_GROUP = 40
# An error ratio that even a strict objective tolerates.
_FEW_ERRORS = 0.001

_VERSION = 1

Call = tuple[Service, Service]


@dataclass(frozen=True, eq=False)
class KpiGroup:
    """KPIs of one role, and the model of their logarithms."""

    kpis: tuple[Kpi, ...]
    offsets: Values
    model: Model


@dataclass(frozen=True, eq=False)
class CallGraphModel:
    """`method` is `aerca` or `var`. `until` and `step` are those of the history, in seconds."""

    method: str
    until: float
    step: float
    calls: tuple[Call, ...]
    groups: tuple[KpiGroup, ...]

    def to_bytes(self) -> bytes:
        document = {
            "version": _VERSION,
            "method": self.method,
            "until": self.until,
            "step": self.step,
            "calls": self.calls,
            "groups": [[(kpi.service, kpi.signal) for kpi in group.kpis] for group in self.groups],
        }
        arrays: dict[str, Any] = {
            f"{number}/{name}": array
            for number, group in enumerate(self.groups)
            for name, array in {"offsets": group.offsets, **group.model.to_arrays()}.items()
        }
        arrays["document"] = np.frombuffer(json.dumps(document).encode(), np.uint8)
        return pack_arrays(arrays)

    @classmethod
    def from_bytes(cls, packed: bytes) -> Self:
        """Undo `to_bytes`, or raise `InputError`."""
        try:
            arrays = unpack_arrays(io.BytesIO(packed))
            document = json.loads(arrays.pop("document").tobytes())
            if document["version"] <= _VERSION:
                return cls(
                    str(document["method"]),
                    float(document["until"]),
                    float(document["step"]),
                    tuple((_service(a), _service(b)) for a, b in document["calls"]),
                    tuple(_group(n, kpis, arrays) for n, kpis in enumerate(document["groups"])),
                )
        # A zip file with one wrong byte can raise nearly anything.
        except Exception as error:
            raise InputError("The stored model of the services is damaged.") from error
        raise InputError("The stored model of the services is from a newer Rootward.")


def _service(fields: list[str]) -> Service:
    return Service(*map(str, fields))


def _group(number: int, kpis: list[Any], arrays: dict[str, Values]) -> KpiGroup:
    prefix = f"{number}/"
    own = {name.removeprefix(prefix): a for name, a in arrays.items() if name.startswith(prefix)}
    model = Model.from_arrays(own)
    if not own["offsets"].shape == model.centre.shape == (len(kpis),):
        raise ValueError(f"Group {number} has more or fewer KPIs than its model.")
    return KpiGroup(
        tuple(Kpi(_service(s), str(signal)) for s, signal in kpis), own["offsets"], model
    )


def kpi_groups(snapshot: Snapshot) -> Iterator[tuple[Kpi, ...]]:
    """Groups that hold, of each service and role, the signal that most services have."""
    own = (kpi for kpi in snapshot.series if not kpi.caller)
    kpis = [kpi for kpi in own if snapshot.kind(kpi.service) is ComponentKind.SERVICE]
    counts = Counter(kpi.signal for kpi in kpis)
    signals = {name: snapshot.signal(name) for name in counts}
    chosen: dict[Role, dict[Service, Kpi]] = {role: {} for role in Role}
    for kpi in sorted(
        kpis, key=lambda k: (-counts[k.signal], signals[k.signal].is_percentile, k.signal)
    ):
        signal = signals[kpi.signal]
        if signal.role is not Role.SATURATION or signal.mechanism == "cpu":
            chosen[signal.role].setdefault(kpi.service, kpi)
    for role in _ROLES:
        kpis = sorted(chosen[role].values(), key=lambda k: (k.service.namespace, k.service.name))
        yield from split(kpis, _LARGEST_GROUP)


def split(items: Sequence[_T], most: int) -> Iterator[tuple[_T, ...]]:
    """The fewest parts of at most `most` items, and of equal size as near as can be."""
    count = ceil(len(items) / most)
    for part in range(count):
        yield tuple(items[len(items) * part // count : len(items) * (part + 1) // count])


def stack(series: Mapping[Kpi, Values], kpis: Sequence[Kpi], length: int) -> Values:
    """A row for each KPI. What is absent, or negative after a counter's reset, is NaN."""
    absent = np.full(length, np.nan)
    rows = np.array([series.get(kpi, absent) for kpi in kpis], dtype=np.float64)
    return np.where((rows >= 0) & (rows < MAX_VALUE), rows, np.nan)


def offsets_for(rows: Values, role: Role) -> Values:
    """The offset to add before the logarithm: small, or a typical value if zeros are common."""
    typical = np.nan_to_num(medians(np.where(rows > 0, rows, np.nan)))
    is_often_zero = (rows == 0).sum(axis=1) > 0.1 * (rows > 0).sum(axis=1)
    offsets = typical * np.where(is_often_zero, 1, 0.02)
    return np.maximum(offsets, _FEW_ERRORS if role is Role.ERRORS else 1e-9)


def logarithms(rows: Values, offsets: Values) -> Values:
    return np.log(rows + offsets[:, None])


def medians(rows: Values) -> Values:
    """The median of each row's samples; NaN, without a warning, where there is none."""
    middle = (~np.isnan(rows)).sum(axis=1) // 2
    return np.take_along_axis(np.sort(rows, axis=1), middle[:, None], axis=1)[:, 0]
