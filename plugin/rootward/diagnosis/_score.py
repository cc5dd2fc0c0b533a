"""From scores to the chance of being right."""

from collections.abc import Sequence

from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import Role

# The score at which a suspect without rivals is right half of the time.
_EVEN_ODDS = 0.47
_SHARPNESS = 6
# However clear the metrics, the cause may lie in something that they do not show.
_CEILING, _CEILING_WITHOUT_TOPOLOGY = 0.97, 0.9
# A cause that covers this much of a symptom can be one in its own right.
_MATERIAL = 0.15
_WHOLE, _MORE_THAN_WHOLE = 0.95, 1.35
_MOST_RIVALS = 10


def confidence(candidate: Candidate, ranking: Sequence[Candidate], *, has_topology: bool) -> float:
    """The candidate's odds against its rivals and against "none of these"."""
    rivals = [other for other in ranking[:_MOST_RIVALS] if other is not candidate]
    if has_topology:  # Without one, any suspect may be another's victim.
        rivals = [rival for rival in rivals if _compete(candidate, rival)]
    scores = [candidate.score, _EVEN_ODDS, *(rival.score for rival in rivals)]
    ceiling = _CEILING if has_topology else _CEILING_WITHOUT_TOPOLOGY
    return ceiling * candidate.score**_SHARPNESS / sum(score**_SHARPNESS for score in scores)


def _compete(suspect: Candidate, rival: Candidate) -> bool:
    """Causes are independent when they explain different symptoms, or different parts of one."""
    if min(suspect.share, rival.share) < _MATERIAL:
        return True
    if suspect.route[-1] != rival.route[-1]:
        return False
    # A proxy echoes the latency and errors of its neighbour, but not its CPU or its death.
    may_be_echo = suspect.origin.role in (Role.LATENCY, Role.ERRORS)
    is_needless = may_be_echo and rival.score > suspect.score and rival.share >= _WHOLE
    return is_needless or suspect.share + rival.share > _MORE_THAN_WHOLE
