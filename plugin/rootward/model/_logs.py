"""What is kept of a component's log: counts of its patterns, and one masked line for each."""

from dataclasses import dataclass
from typing import Any, Literal

from pydantic import BaseModel, ValidationInfo, model_validator

from rootward.model._masking import MASKING, Masker

# Lines are counted in bins of this many seconds.
LOG_BIN = 10

# A `failed_call` is an error that blames something else, such as a timeout or a refused connection.
LogKind = Literal["error", "failed_call", "routine"]


@dataclass(frozen=True)
class LogPattern:
    """The lines that one statement wrote.

    `counts` has the start of each bin that holds any, in epoch seconds, with their number.
    `sample` is one of them, masked. It is empty if quoting is turned off.
    """

    kind: LogKind
    counts: tuple[tuple[int, int], ...]
    sample: str = ""


@dataclass(frozen=True)
class Log:
    """`spans` are the periods of which every line was read. `url` shows the log in Grafana."""

    spans: tuple[tuple[float, float], ...]
    patterns: tuple[LogPattern, ...]
    url: str | None = None


class LogQuote(BaseModel, frozen=True):
    """A masked line that `service` has begun to log, or with `has_stopped`, no longer logs.

    `text` is empty if quoting is turned off. `url` shows the log in Grafana.
    """

    service: str
    text: str
    has_stopped: bool = False
    url: str | None = None
    # The version of the rules that masked `text`.
    masking: int = MASKING

    @model_validator(mode="before")
    @classmethod
    def _mask_anew_if_older(cls, fields: Any, info: ValidationInfo) -> Any:
        if info.mode == "json" and isinstance(fields, dict) and fields.get("masking", 1) < MASKING:
            text = Masker([fields["service"]])(fields["text"])
            return fields | {"text": text, "masking": MASKING}
        return fields
