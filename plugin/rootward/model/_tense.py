"""A report's summary in the past tense.

A summary is stored while its incident fires, so its verbs are changed when it is shown.
"""

import re

from rootward.model._report import Report

# A verb that could also be a name, such as `logs`, comes with the word that follows it.
_PAST = {
    "is": "was",
    "are": "were",
    "has": "had",
    "cannot": "could not",
    "does not": "did not",
    "stands out": "stood out",
    "show nothing": "showed nothing",
    "it runs": "it ran",
    "it calls": "it called",
    "waits on": "waited on",
    "wait on": "waited on",
    "depends on": "depended on",
    "depend on": "depended on",
    "fails with": "failed with",
    "fail with": "failed with",
    "fails its": "failed its",
    "fits no": "fitted no",
    "gets no": "got no",
    "lacks its": "lacked its",
    "leaves out": "left out",
    "logs an": "logged an",
    "uses far": "used far",
}
_PRESENT = re.compile(rf"(?<= )({'|'.join(_PAST)})(?= |\.$|\. )")


def past_summary(report: Report) -> str:
    """Such as "payments was slow from 14:02 UTC; checkout waited on it."."""
    if report.verdict == "no_data":
        return report.summary  # It quotes an error, which may still hold.
    text = _PRESENT.sub(lambda verb: _PAST[verb[0]], report.summary)
    return re.sub(r" since (?=\d\d:\d\d UTC)", " from ", text)
