"""Private: finds out what a Prometheus holds, and which services, calls and nodes that shows."""

from rootward.prometheus.survey._atlas import Atlas, chart
from rootward.prometheus.survey._feeds import Feed
from rootward.prometheus.survey._names import at_host, in_namespace
from rootward.prometheus.survey._plan import Part, Subject, signals_of
from rootward.prometheus.survey._spelling import EXPORTED, first_value
from rootward.prometheus.survey._survey import Survey, survey
from rootward.prometheus.survey._timing import DAY, HOUR

__all__ = [
    "DAY",
    "EXPORTED",
    "HOUR",
    "Atlas",
    "Feed",
    "Part",
    "Subject",
    "Survey",
    "at_host",
    "chart",
    "first_value",
    "in_namespace",
    "signals_of",
    "survey",
]
