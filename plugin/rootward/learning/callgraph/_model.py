"""The call graph model, and its stored form: an npz file of a JSON document and plain arrays."""

import io
import json
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from rootward.learning.callgraph._groups import KpiGroup
from rootward.methods.aerca import Model
from rootward.model import InputError, Kpi, Service, Values, pack_arrays, unpack_arrays

_VERSION = 1

Call = tuple[Service, Service]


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
