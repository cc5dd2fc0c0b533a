"""What really caused an incident: a case's truth.json, and a responder's feedback."""

from typing import Literal

from pydantic import AwareDatetime, BaseModel

from rootward.model._report import Report


class Truth(BaseModel, frozen=True):
    """`quiet` means that nothing was wrong, and `faint` that the metrics hardly show the fault."""

    kind: Literal["fault", "faint", "quiet"] = "fault"
    service: str | None = None
    fault: str | None = None
    began: AwareDatetime | None = None

    def is_named_first_by(self, report: Report) -> bool:
        if not (self.service and report.suspects):
            return False
        first = report.suspects[0]
        return self.service in (first.service, first.slice.get("node"))
