"""The scorer: a softmax over the suspects and two more answers, less what cannot be seen.

`probabilities` is the whole function. The fit maximises it, and nothing adjusts its result.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from importlib import resources
from typing import NamedTuple

import networkx as nx
import numpy as np
import numpy.typing as npt

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.checks import FEATURES
from rootward.diagnosis.context import Answer, Feature, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import CausalGraph
from rootward.model import Service, Values
from rootward.model.signals import HARM

Indices = npt.NDArray[np.intp]
Weights = Mapping[str, float]

# Written by `python -m tools.scorer`. A feature that it has not seen yet has its prior.
WEIGHTS: Weights = {each.name: each.prior for each in FEATURES} | json.loads(
    (resources.files("rootward.diagnosis") / "weights.json").read_bytes()
)


_COLUMNS = {feature: column for column, feature in enumerate(FEATURES)}
_IS_DOUBT = np.array([each.kind == "doubt" for each in FEATURES])
_IS_TRAIL = np.array([each.kind == "trail" for each in FEATURES])


class FeatureTable(NamedTuple):
    """A row of features for each answer of one or more diagnoses, which begin at `starts`.

    Two causes can be right side by side. Their rows have the `sides` 1 and -1, and do not compete.
    """

    features: Values
    sides: Indices
    starts: Indices


class Scores(NamedTuple):
    """Probabilities. `suspects` has each component once, the likeliest first."""

    suspects: Mapping[Candidate, float]
    nothing: float
    # For each suspect, its features times their weights.
    weighed: Mapping[Candidate | Answer, Values]

    def terms(self, suspect: Candidate) -> dict[Feature, float]:
        return dict(zip(FEATURES, self.weighed[suspect].tolist(), strict=True))


def score(findings: Iterable[Finding], graph: CausalGraph, weights: Weights = WEIGHTS) -> Scores:
    answers, table = tabulate(findings, graph)
    vector = np.array([weights[each.name] for each in FEATURES])
    chances = probabilities(table, vector)
    # A component may be suspected in several ways. The likeliest of them speaks for all.
    ways: dict[tuple[Service, bool], dict[Candidate, float]] = defaultdict(dict)
    for answer, chance in zip(answers, chances.tolist(), strict=True):
        if isinstance(answer, Candidate):
            ways[answer.service, answer.is_surge][answer] = chance
    totals = {max(each, key=each.__getitem__): sum(each.values()) for each in ways.values()}
    ranking = sorted(totals.items(), key=lambda pair: -float(f"{pair[1]:.8g}"))
    weighed = dict(zip(answers, table.features * vector, strict=True))
    return Scores(dict(ranking), float(chances[answers.index(Answer.NOTHING)]), weighed)


def probabilities(table: FeatureTable, weights: Values) -> Values:
    """For each row, the chance that it is right. What the doubts take belongs to no row."""
    features, sides, starts = table
    sizes = np.diff(starts, append=len(features))
    odds = features @ (weights * ~_IS_DOUBT)
    masses = np.exp(odds - np.repeat(np.maximum.reduceat(odds, starts), sizes))
    whole, first, second = (
        np.repeat(np.add.reduceat(masses * rows, starts), sizes)
        for rows in (1, sides > 0, sides < 0)
    )
    rivals = whole - first * (sides < 0) - second * (sides > 0)
    shares = masses / np.maximum(rivals, np.maximum(masses, 1e-300))
    chances: Values = shares * np.exp(features @ (weights * _IS_DOUBT))
    return chances


def tabulate(
    findings: Iterable[Finding], graph: CausalGraph
) -> tuple[list[Candidate | Answer], FeatureTable]:
    """The answers of one diagnosis, and their rows."""
    rows: dict[Candidate | Answer, Values] = defaultdict(lambda: np.zeros(len(FEATURES)))
    for finding in findings:
        row = rows[finding.component]
        if finding.feature:
            row[_COLUMNS[finding.feature]] += finding.value
    answers = list(rows)
    for answer in answers:
        if isinstance(answer, Candidate):
            rows[answer] += rows[Answer.UNKNOWN] * _IS_DOUBT
            rows[answer] += rows[answer.through] * _IS_TRAIL if answer.through else 0
    rows[Answer.UNKNOWN] *= ~_IS_DOUBT
    features = np.array(list(rows.values()))
    features[:, _IS_DOUBT] = np.minimum(features[:, _IS_DOUBT], 1)  # One doubt is as bad as two.
    ends = [(each.through or each) if isinstance(each, Candidate) else None for each in answers]
    pair = dict(
        zip(_two_causes([end for end in dict.fromkeys(ends) if end], graph), (1, -1), strict=False)
    )
    # What may lie behind both is their common cause, and so competes with both.
    suspects = [each for each in answers if isinstance(each, Candidate)]
    behind = [{each.service for each in suspects if each.through == end} for end in pair]
    common = {each for each in suspects if behind and all(each.service in own for own in behind)}
    sides = np.array(
        [
            pair.get(end, 0) if end and a not in common else 0
            for a, end in zip(answers, ends, strict=True)
        ]
    )
    return answers, FeatureTable(features, sides, np.zeros(1, np.intp))


def _two_causes(candidates: Sequence[Candidate], graph: CausalGraph) -> Sequence[Candidate]:
    """Two that explain different parts of the alert. Three are likelier to share one cause."""
    clear = [
        each
        for each in candidates
        if each.has_anomalies
        and each.route.share >= th.SECOND_CAUSE_SHARE
        and each.belief >= th.SECOND_CAUSE_BELIEF
    ]
    return clear if len(clear) == 2 and _are_independent(clear[0], clear[1], graph) else ()


def _are_independent(a: Candidate, b: Candidate, graph: CausalGraph) -> bool:
    topology, (ours, theirs) = graph.topology, (a.route.vertices[-1], b.route.vertices[-1])
    if topology.may_guess(a.service, b.service) or topology.may_guess(b.service, a.service):
        return False
    if ours.role is not theirs.role:
        return True
    if any(nx.has_path(topology.calls, x.service, y.service) for x, y in ((a, b), (b, a))):
        return False
    if ours != theirs:
        return True
    # A proxy echoes the latency and errors of its neighbour, but not its CPU or its death.
    is_echo = any(
        x.origin.role in HARM and y.route.share >= th.WHOLE_SYMPTOM for x, y in ((a, b), (b, a))
    )
    return not is_echo and a.route.share + b.route.share <= th.MOST_JOINT_SHARE
