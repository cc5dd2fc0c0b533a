"""The scorer: a softmax over the suspects and two more answers, with fitted weights."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from importlib import resources
from itertools import accumulate
from math import exp
from typing import NamedTuple

import networkx as nx
import numpy as np

from rootward.diagnosis.context import Answer, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.topology import Topology
from rootward.model import Role
from rootward.model.report import SURE

# Written by `python -m tools.scorer`.
WEIGHTS: Mapping[str, float] = json.loads(
    (resources.files("rootward.diagnosis") / "weights.json").read_bytes()
)

_MOST_LISTED = 5
# A suspect is listed while its log-odds are this near the first one's.
_CONTENDER = 7.0
_VICTIM = 0.1
# No recording shows all that can go wrong.
_CEILING = 0.97
CEILING_IN_DOUBT = SURE - 0.05
# A cause that covers this much of a symptom can be one in its own right, if it is this clear.
_MATERIAL, _CLEAR = 0.15, 0.9
_WHOLE, _MORE_THAN_WHOLE = 0.95, 1.35


class Scores(NamedTuple):
    """Probabilities. `suspects` has those worth listing, the likeliest first."""

    suspects: Mapping[Candidate, float]
    nothing: float


def score(findings: Iterable[Finding], weights: Mapping[str, float], topology: Topology) -> Scores:
    odds: dict[Candidate | Answer, float] = defaultdict(float, dict.fromkeys(Answer, 0.0))
    leads: set[Candidate | Answer] = set()
    for finding in findings:
        odds[finding.component] += weights[finding.feature] * finding.value
        if finding.is_only_a_lead:
            leads.add(finding.component)
    _pool_accounts(odds)
    listed = _listed(odds, leads)

    def probability(subject: Candidate | Answer, ignoring: Iterable[Candidate] = ()) -> float:
        left_out = set(ignoring)
        total = np.logaddexp.reduce([value for key, value in odds.items() if key not in left_out])
        return exp(odds[subject] - total)

    def confidence(suspect: Candidate) -> float:
        beside = [
            other
            for other in listed
            if _are_independent(suspect, other, odds[other] > odds[suspect], topology)
        ]
        # Three that break at once are likelier to share a cause than to have one each.
        beside = beside if len(beside) == 1 else []
        ceiling = CEILING_IN_DOUBT if suspect in leads else _CEILING
        return min(probability(suspect, ignoring=beside), ceiling)

    chances = dict(zip(listed, accumulate(map(confidence, listed), min), strict=True))
    if listed and chances[listed[0]] >= SURE:
        # Beside a sure cause, those that only passed its trouble on are no suspects.
        chances = {c: p for c, p in chances.items() if c.originality > _VICTIM or p >= SURE}
    return Scores(chances, nothing=probability(Answer.NOTHING))


def _pool_accounts(odds: dict[Candidate | Answer, float]) -> None:
    """Of two accounts of one component, let the likelier stand for both."""
    for quiet in [each for each in odds if isinstance(each, Candidate) and each.is_quiet]:
        if (measured := replace(quiet, is_quiet=False)) in odds:
            weaker, likelier = sorted((quiet, measured), key=odds.__getitem__)
            odds[likelier] = np.logaddexp(odds[likelier], odds.pop(weaker))


def _listed(
    odds: Mapping[Candidate | Answer, float], leads: Collection[Candidate | Answer]
) -> list[Candidate]:
    """The suspects that are worth listing, in order, with each component once."""
    place = {each: odds[each] for each in odds if isinstance(each, Candidate)}
    for lead in (each for each in place if each in leads and not each.has_anomalies):
        # What was seen comes first, and then what may lie behind it.
        seen = replace(lead, service=lead.origin.service)
        if seen in place and not lead.is_only_changed:
            place[lead] = min(place[lead], place[seen])
    best: dict[Candidate, Candidate] = {}
    for each in sorted(place, key=lambda candidate: -round(place[candidate], 8)):
        best.setdefault(replace(each, is_quiet=False, is_only_changed=False), each)
    ranking = list(best.values())[:_MOST_LISTED]
    return [each for each in ranking if place[each] >= place[ranking[0]] - _CONTENDER]


def _are_independent(
    suspect: Candidate, other: Candidate, is_other_ahead: bool, topology: Topology
) -> bool:
    """Whether both can be causes: they explain different parts of the alert, on separate ways."""
    own, theirs = suspect.route, other.route
    if not (topology.is_complete and suspect.has_anomalies and other.has_anomalies):
        return False
    if min(own.share, theirs.share) < _MATERIAL or min(suspect.belief, other.belief) < _CLEAR:
        return False
    if own.symptom and theirs.symptom and own.symptom.role is not theirs.symptom.role:
        return True
    ends = (suspect.service, other.service)
    if nx.has_path(topology.calls, *ends) or nx.has_path(topology.calls, *reversed(ends)):
        return False
    if own.symptom != theirs.symptom:
        return True
    # A proxy echoes the latency and errors of its neighbour, but not its CPU or its death.
    may_be_echo = suspect.origin.role in (Role.LATENCY, Role.ERRORS)
    is_needless = may_be_echo and is_other_ahead and theirs.share >= _WHOLE
    return not is_needless and own.share + theirs.share <= _MORE_THAN_WHOLE
