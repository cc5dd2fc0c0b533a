"""How a preset declares what a signal means, and the meanings that all presets share."""

from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Annotated, Literal

import yaml
from pydantic import BaseModel, Field, TypeAdapter

from rootward.model import Role, Signal, plain_words

UnitName = Literal["seconds", "ratio", "per_second", "cores", "bytes", "count"]
MechanismName = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]


class Meaning(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    """The fields of a `Signal`, as a preset writes them."""

    role: Role
    label: str = ""
    unit: UnitName | None = None
    bad: Literal["high", "low", "either", "never"] | None = None
    limit: Annotated[float, Field(gt=0)] | None = None
    noise: Annotated[float, Field(ge=0)] = 0.0
    mechanism: MechanismName | None = None
    percentile: bool = False
    trailing: bool = False
    condition: str = ""

    def signal(self, name: str) -> Signal:
        return Signal(
            role=self.role,
            label=self.label or plain_words(name),
            unit=self.unit or "",
            bad=self.bad or ("low" if self.role is Role.AVAILABILITY else "high"),
            limit=self.limit,
            noise=self.noise,
            mechanism=self.mechanism,
            is_percentile=self.percentile,
            is_trailing=self.trailing,
            condition=self.condition,
        )


@cache
def common_meanings() -> Mapping[str, Meaning]:
    file = resources.files("rootward.prometheus.presets") / "_meanings.yaml"
    return TypeAdapter(dict[str, Meaning]).validate_python(yaml.safe_load(file.read_bytes()))
