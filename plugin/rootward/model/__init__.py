"""The frozen values that all layers share. Only the names in `__all__` are public."""

from rootward.errors import DeliveryError, InputError, Receipt
from rootward.model.alert import Alert, Incident, Notification
from rootward.model.alert import PastIncident as PastIncident
from rootward.model.alert import alert_runbook as alert_runbook
from rootward.model.alert import alert_summary as alert_summary
from rootward.model.alert import latest_episodes as latest_episodes
from rootward.model.alert import naming_labels as naming_labels
from rootward.model.codec import (
    check_version,
    decode_snapshot,
    encode_snapshot,
    pack_arrays,
    snapshot_from_bytes,
    snapshot_to_bytes,
    unpack_arrays,
)
from rootward.model.components import Change, Component, ComponentKind, Edge, Service
from rootward.model.components import ChangeKind as ChangeKind
from rootward.model.components import EdgeKind as EdgeKind
from rootward.model.exporter import Exporter, ExporterContext
from rootward.model.feedback import OUTCOMES as OUTCOMES
from rootward.model.feedback import FeedbackEntry as FeedbackEntry
from rootward.model.feedback import IncidentFilter as IncidentFilter
from rootward.model.feedback import ListOverview as ListOverview
from rootward.model.feedback import RecurringCause as RecurringCause
from rootward.model.feedback import Truth
from rootward.model.feedback import current_truth as current_truth
from rootward.model.feedback import outcome_of as outcome_of
from rootward.model.report import SURE, Cleared, Evidence, Graph, Reading, Recovery, Report, Suspect
from rootward.model.report import VERDICTS as VERDICTS
from rootward.model.report import Identity as Identity
from rootward.model.report import began_together as began_together
from rootward.model.report import culprit_name as culprit_name
from rootward.model.report import identity as identity
from rootward.model.report import past_summary as past_summary
from rootward.model.report import qualified_name as qualified_name
from rootward.model.report import service_of as service_of
from rootward.model.report import suspect_title as suspect_title
from rootward.model.signals import Family, Role, Signal, family, is_percentile, spoken
from rootward.model.signals import names_counter as names_counter
from rootward.model.signals import names_successes as names_successes
from rootward.model.signals import plain_words as plain_words
from rootward.model.snapshot import LOG_BIN as LOG_BIN
from rootward.model.snapshot import MAX_VALUE as MAX_VALUE
from rootward.model.snapshot import (
    Gap,
    GapKind,
    Kpi,
    Log,
    LogPattern,
    LogQuote,
    OtherAlert,
    Slice,
    Snapshot,
    Symptom,
    Values,
)
from rootward.model.snapshot import LogKind as LogKind
from rootward.model.wording import amount, listing
from rootward.model.wording import duration as duration
from rootward.model.wording import left_to_right as left_to_right
from rootward.model.wording import scope_text as scope_text
from rootward.model.wording import shortened as shortened

__all__ = [
    "SURE",
    "Alert",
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
    "Notification",
    "OtherAlert",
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
