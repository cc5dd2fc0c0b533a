"""What really caused an incident: a case's truth.json, and a responder's feedback."""

from typing import Literal

from pydantic import AwareDatetime, BaseModel

from rootward.model._report import Report, Suspect


class Truth(BaseModel, frozen=True):
    """`quiet` means that nothing was wrong, and `faint` that the metrics hardly show the fault.

    `service` may also be a node, or `namespace/name` as reports spell it. Without a namespace, it
    stands for a service of that name in any. Case does not matter in names.
    """

    kind: Literal["fault", "faint", "quiet"] = "fault"
    service: str | None = None
    namespace: str | None = None
    fault: str | None = None
    began: AwareDatetime | None = None

    def is_among_first(self, count: int, report: Report) -> bool:
        """Whether it is one of the report's first `count` suspects."""
        return any(map(self._is, report.suspects[:count]))

    def _is(self, suspect: Suspect) -> bool:
        if suspect.node:
            return _alike(self.service, suspect.node)
        if self.namespace and suspect.namespace and not _alike(self.namespace, suspect.namespace):
            return False
        names = suspect.service, f"{suspect.namespace}/{suspect.service}"
        return any(_alike(self.service, name) for name in names)


def _alike(given: str | None, name: str) -> bool:
    return given is not None and given.casefold() == name.casefold()
