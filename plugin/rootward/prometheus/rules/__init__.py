"""Private: from an alert's rule to the series behind it. Nothing here touches the network."""

from rootward.prometheus.rules._generator_url import expression_in
from rootward.prometheus.rules._recordings import Recording, Recordings
from rootward.prometheus.rules._signals import signal_in_name
from rootward.prometheus.rules._watch import Derivation, Watch, derive

__all__ = [
    "Derivation",
    "Recording",
    "Recordings",
    "Watch",
    "derive",
    "expression_in",
    "signal_in_name",
]
