"""The frozen values that all layers share. Only the names in `__all__` are public."""

from rootward.model._alert import Alert, Incident, Notification
from rootward.model._alert import PastIncident as PastIncident
from rootward.model._alert_text import alert_runbook as alert_runbook
from rootward.model._alert_text import alert_summary as alert_summary
from rootward.model._alert_text import latest_episodes as latest_episodes
from rootward.model._alert_text import naming_labels as naming_labels
from rootward.model._causes import Identity as Identity
from rootward.model._causes import began_together as began_together
from rootward.model._causes import identity as identity
from rootward.model._change import Change
from rootward.model._change import ChangeKind as ChangeKind
from rootward.model._classifier import Family, family, is_percentile, spoken
from rootward.model._classifier import names_counter as names_counter
from rootward.model._classifier import names_successes as names_successes
from rootward.model._classifier import plain_words as plain_words
from rootward.model._codec import (
    check_version,
    decode_snapshot,
    encode_snapshot,
    pack_arrays,
    snapshot_from_bytes,
    snapshot_to_bytes,
    unpack_arrays,
)
from rootward.model._components import Component, ComponentKind, Edge, Service
from rootward.model._components import EdgeKind as EdgeKind
from rootward.model._errors import DeliveryError, InputError
from rootward.model._exporter import Exporter, ExporterContext, Receipt
from rootward.model._feedback import OUTCOMES as OUTCOMES
from rootward.model._feedback import FeedbackEntry as FeedbackEntry
from rootward.model._feedback import current_truth as current_truth
from rootward.model._feedback import outcome_of as outcome_of
from rootward.model._gaps import Gap, GapKind
from rootward.model._listing import IncidentFilter as IncidentFilter
from rootward.model._listing import ListOverview as ListOverview
from rootward.model._listing import RecurringCause as RecurringCause
from rootward.model._logs import LOG_BIN as LOG_BIN
from rootward.model._logs import Log, LogPattern, LogQuote
from rootward.model._logs import LogKind as LogKind
from rootward.model._names import culprit_name as culprit_name
from rootward.model._names import qualified_name as qualified_name
from rootward.model._names import service_of as service_of
from rootward.model._names import suspect_title as suspect_title
from rootward.model._report import (
    SURE,
    Cleared,
    Evidence,
    Graph,
    Reading,
    Recovery,
    Report,
    Suspect,
)
from rootward.model._report import VERDICTS as VERDICTS
from rootward.model._signals import Role, Signal
from rootward.model._snapshot import MAX_VALUE as MAX_VALUE
from rootward.model._snapshot import (
    CallGraph,
    Kpi,
    NodeKpi,
    OtherAlert,
    Placement,
    Slice,
    Snapshot,
    Symptom,
    Values,
)
from rootward.model._speech import amount, listing
from rootward.model._speech import duration as duration
from rootward.model._speech import left_to_right as left_to_right
from rootward.model._speech import scope_text as scope_text
from rootward.model._speech import shortened as shortened
from rootward.model._tense import past_summary as past_summary
from rootward.model._truth import Truth

__all__ = [
    "SURE",
    "Alert",
    "CallGraph",
    "Change",
    "Cleared",
    "Component",
    "ComponentKind",
    "DeliveryError",
    "Edge",
    "Evidence",
    "Exporter",
    "ExporterContext",
    "Family",
    "Gap",
    "GapKind",
    "Graph",
    "Incident",
    "InputError",
    "Kpi",
    "Log",
    "LogPattern",
    "LogQuote",
    "NodeKpi",
    "Notification",
    "OtherAlert",
    "Placement",
    "Reading",
    "Receipt",
    "Recovery",
    "Report",
    "Role",
    "Service",
    "Signal",
    "Slice",
    "Snapshot",
    "Suspect",
    "Symptom",
    "Truth",
    "Values",
    "amount",
    "check_version",
    "decode_snapshot",
    "encode_snapshot",
    "family",
    "is_percentile",
    "listing",
    "pack_arrays",
    "snapshot_from_bytes",
    "snapshot_to_bytes",
    "spoken",
    "unpack_arrays",
]
