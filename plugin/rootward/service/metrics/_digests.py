"""Digests of a report, small enough for the labels of a few series."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

from rootward.model import Report, Suspect, Truth, outcome_of, qualified_name, service_of, shortened

_MOST_CALLS = 40
_LONGEST_LABEL = 250


def label(text: str) -> str:
    return shortened(re.sub(r"[\x00-\x1f\x7f]", " ", text), _LONGEST_LABEL)


@dataclass(frozen=True)
class OutcomeDigest:
    """The labels by which incidents are counted. A value that the incident lacks is empty."""

    cause: str
    kpi_cluster: str
    feedback: str

    @classmethod
    def of(cls, report: Report, truth: Truth | None = None) -> Self:
        first = report.suspects[0] if report.suspects else None
        return cls(
            cause=label(_name(report.causes[0])) if report.causes else "",
            kpi_cluster=(first.kpi_cluster or "") if first else "",
            feedback=outcome_of(report, truth) if truth else "",
        )


@dataclass(frozen=True)
class GraphDigest:
    """A verdict and its graph: each service's role, and whether each call is on the path."""

    verdict: str
    cause: str
    kpi_cluster: str
    summary: str
    component: str
    mechanism: str
    roles: Mapping[str, str]
    calls: Mapping[tuple[str, str], bool]

    @classmethod
    def of(cls, report: Report) -> Self:
        steps = {frozenset(step) for step in pairwise(report.path)}
        roles = _roles(report)

        def distance(call: tuple[str, str]) -> tuple[bool, int]:
            return frozenset(call) not in steps, sum(end not in roles for end in call)

        # Grafana cannot draw a call from a service to itself.
        drawable = (call for call in report.graph.calls if call[0] != call[1])
        nearest = sorted(drawable, key=distance)[:_MOST_CALLS]
        roles = {end: "" for call in nearest for end in call} | roles
        outcome = OutcomeDigest.of(report)
        return cls(
            report.verdict,
            outcome.cause,
            outcome.kpi_cluster,
            label(
                f"Recovered. Until then: {report.summary}"
                if report.recovered_at
                else report.summary
            ),
            label(report.causes[0].component) if report.causes else "",
            label(report.causes[0].mechanism or "") if report.causes else "",
            {label(name): role for name, role in roles.items()},
            {(label(a), label(b)): frozenset((a, b)) in steps for a, b in nearest},
        )


def _roles(report: Report) -> dict[str, str]:
    return (
        dict.fromkeys(report.path[:_MOST_CALLS], "passes it on")
        | dict.fromkeys(map(report.name_of, report.suspects), "suspect")
        | dict.fromkeys(report.path[1:][-1:], "alert")
        | dict.fromkeys(map(report.name_of, report.causes), "cause")
    )


def _name(suspect: Suspect) -> str:
    return f"node {suspect.node}" if suspect.node else qualified_name(service_of(suspect))
