"""The tables of docs/accuracy.md."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from benchmarks.ablation import ABLATIONS, without
from benchmarks.scoring import share
from benchmarks.tables import print_table
from rootward.diagnosis.analysis import analyse, conclude
from rootward.diagnosis.score import Weights
from rootward.model import Report
from tools.scorer.labelled import AS_RECORDED, LAB, Labelled
from tools.scorer.variants import CLUSTERED, FALSE_ALARM, NO_GRAPH

_BANDS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 1.01)
_FIGURES = ("Top-1", "Top-3", "Answered", "Precision", "Misled", "Quiet blamed")


class Judged(NamedTuple):
    incident: Labelled
    report: Report

    def has_culprit(self, among: int) -> bool:
        return any(map(self.incident.is_right, self.report.suspects[:among]))

    @property
    def is_sure(self) -> bool:
        return self.report.verdict == "cause"

    @property
    def is_misled(self) -> bool:
        return self.is_sure and not self.has_culprit(among=1)


def judge(incidents: Sequence[Labelled], weights_for: Callable[[str], Weights]) -> list[Judged]:
    return [Judged(i, conclude(analyse(i.snapshot), weights_for(i.system))) for i in incidents]


def figures(results: Sequence[Judged]) -> list[float]:
    faults = [each for each in results if each.incident.kind == "fault"]
    return [
        share(each.has_culprit(among=1) for each in faults),
        share(each.has_culprit(among=3) for each in faults),
        share(each.is_sure for each in faults),
        share(each.has_culprit(among=1) for each in results if each.is_sure),
        share(each.is_misled for each in results),
        share(each.is_sure for each in results if each.incident.kind == "quiet"),
    ]


def broken_share(results: Sequence[Judged]) -> float:
    """The share of variants that are sure and wrong, where the incident as recorded was not."""
    recorded = (each for each in results if each.incident.variant == AS_RECORDED)
    sound = {each.incident.name for each in recorded if not each.is_misled}
    altered = (each for each in results if each.incident.variant not in (AS_RECORDED, FALSE_ALARM))
    return share(each.is_misled for each in altered if each.incident.name in sound)


def print_figures(title: str, results: Sequence[Judged]) -> None:
    """A row for each set of recordings, and one for each variant."""
    groups: dict[str, list[Judged]] = defaultdict(list)
    for each in results:
        incident = each.incident
        if incident.variant == AS_RECORDED and incident.system != LAB:
            groups[incident.system].append(each)
        if incident.variant == AS_RECORDED and incident.name.endswith("/page"):
            groups[f"{incident.system}, pages"].append(each)
        elif incident.is_public or incident.system == LAB:
            groups[f"{'public' if incident.is_public else LAB}, {incident.variant}"].append(each)
    rows = [
        [name, len(group), sum(each.incident.kind == "fault" for each in group), *figures(group)]
        for name, group in sorted(groups.items())
    ]
    print_table(title, ["Recordings", "Cases", "Faults", *_FIGURES], rows)
    print(f"Variants that turned sure and wrong: {broken_share(results):.3f}")


def print_calibration(results: Sequence[Judged]) -> None:
    firsts = [
        (each.report.suspects[0].confidence, each.has_culprit(among=1))
        for each in results
        if each.report.suspects and each.incident.is_public and each.incident.variant == AS_RECORDED
    ]
    rows = []
    for low, high in pairwise(_BANDS):
        right = [is_right for confidence, is_right in firsts if low <= confidence < high]
        rows.append([f"{low:.1f} to {min(high, 1):.1f}", len(right), share(right)])
    print_table("First suspects, each system left out", ["Confidence", "Cases", "Right"], rows)


def print_ablation(incidents: Sequence[Labelled], weights_for: Callable[[str], Weights]) -> None:
    recorded = [each for each in incidents if each.variant == AS_RECORDED]
    sets = {
        "Public": [i for i in recorded if i.is_public],
        "Public, no graph": [i for i in incidents if i.is_public and i.variant == NO_GRAPH],
        "PetShop, with clusters": [i for i in incidents if i.variant == CLUSTERED],
        "Stacks": [i for i in recorded if i.snapshot.queries and i.system != LAB],
        "Lab": [i for i in recorded if i.system == LAB],
    }

    def row(name: str) -> list[str]:
        found = (figures(judge(each, weights_for)) for each in sets.values())
        return [
            name,
            *(f"{top:.2f} / {sure:.2f} / {right:.2f}" for top, _, sure, right, *_ in found),
        ]

    rows = [row("nothing")]
    for part in ABLATIONS:
        with without(part):
            rows.append(row(part))
    print_table("Top-1 / answered / precision", ["Without", *sets], rows)
