"""The one shape that all evidence has."""

from enum import Enum
from math import log
from typing import NamedTuple

from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import LogQuote

# No single doubt may rule a suspect out.
_LEAST_BELIEF = 0.02


class Answer(Enum):
    """What the scorer weighs beside the suspects."""

    NOTHING = "nothing is wrong"
    UNMEASURED = "the cause is in something that is not measured"


class Finding(NamedTuple):
    """One measurement that speaks for or against a component being the cause.

    The scorer multiplies `value` by the weight of `feature`, so 0 says nothing either way.
    `sentence` is shown as evidence, and `mechanism` says what is broken. `advice` replaces that
    mechanism's own. With `is_only_a_lead`, no other evidence can make the component a sure cause.
    """

    component: Candidate | Answer
    feature: str
    value: float
    sentence: str = ""
    mechanism: str | None = None
    is_only_a_lead: bool = False
    quote: LogQuote | None = None
    advice: str | None = None


def log_of(belief: float) -> float:
    """A belief from 0 to 1 as a finding's value: certainty is 0, and doubt is negative."""
    return log(max(belief, _LEAST_BELIEF))
