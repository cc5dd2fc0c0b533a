"""The frozen values that all layers share. These names are public; its modules are not."""

from rootward.errors import DeliveryError, InputError, Receipt
from rootward.integration import ExporterContext
from rootward.model.alert import Alert, Incident, PastIncident
from rootward.model.components import Change, Component, ComponentKind, Edge, Service
from rootward.model.exporter import Exporter
from rootward.model.feedback import Truth
from rootward.model.report import (
    Cleared,
    Evidence,
    Graph,
    Moved,
    Reading,
    Recovery,
    Report,
    Suspect,
)
from rootward.model.signals import Role, Signal
from rootward.model.snapshot import (
    Gap,
    GapKind,
    Kpi,
    Log,
    LogPattern,
    LogQuote,
    Metric,
    OtherAlert,
    Slice,
    Snapshot,
    Symptom,
    Values,
)

__all__ = [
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
    "Gap",
    "GapKind",
    "Graph",
    "Incident",
    "InputError",
    "Kpi",
    "Log",
    "LogPattern",
    "LogQuote",
    "Metric",
    "Moved",
    "OtherAlert",
    "PastIncident",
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
]
