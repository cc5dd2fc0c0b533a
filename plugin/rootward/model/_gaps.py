"""What a diagnosis lacked."""

from enum import StrEnum
from typing import Self


class GapKind(StrEnum):
    FAILED = "failed"  # A query, a file or a rule could not be read.
    UNANSWERED = "unanswered"  # A query failed whose series could have changed the answer.
    PARTIAL = "partial"  # The server said that its answer is incomplete.
    TRUNCATED = "truncated"  # There was more than Rootward reads.
    UNMEASURED = "unmeasured"  # There are no series for something.
    SHORT_HISTORY = "short_history"
    NO_TOPOLOGY = "no_topology"  # The calls are unknown, or only some of them are known.
    NOT_LEARNED = "not_learned"  # Learning the calls from the series was tried, in vain.
    MIXED_SCOPES = "mixed_scopes"  # The series may be those of another cluster, or of several.


class Gap(str):
    """A gap, as the sentence that people read. Code tells gaps apart by `kind` alone.

    It is a string because programs read and pass `Snapshot.gaps` as strings.
    """

    __slots__ = ("kind",)
    kind: GapKind

    def __new__(cls, kind: GapKind, sentence: str) -> Self:
        gap = super().__new__(cls, sentence)
        gap.kind = kind
        return gap

    def __reduce__(self) -> tuple[type[Self], tuple[GapKind, str]]:
        return type(self), (self.kind, str(self))
