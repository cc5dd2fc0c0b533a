"""Findings for a size, and for the lead of the largest over the next."""

from collections.abc import Iterator, Mapping

from rootward.diagnosis._finding import Finding
from rootward.diagnosis.graph._candidates import Candidate


def with_margin(feature: str, sizes: Mapping[Candidate, float]) -> Iterator[Finding]:
    yield from (Finding(candidate, feature, size) for candidate, size in sizes.items())
    if ranked := sorted(sizes, key=lambda candidate: -sizes[candidate]):
        runner_up = sizes[ranked[1]] if ranked[1:] else 0.0
        yield Finding(ranked[0], f"{feature}_margin", sizes[ranked[0]] - runner_up)
