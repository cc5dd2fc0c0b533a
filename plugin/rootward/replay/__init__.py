"""Private: diagnoses past alerts as the service would have, and posts nothing."""

from rootward.replay._feedback import Marks
from rootward.replay._groups import Group, group_alerts, nearest
from rootward.replay._replayer import Replayer, Trial
from rootward.replay._summary import Accuracy, Summary, summarise

__all__ = [
    "Accuracy",
    "Group",
    "Marks",
    "Replayer",
    "Summary",
    "Trial",
    "group_alerts",
    "nearest",
    "summarise",
]
