"""The frozen values that every layer speaks."""

from rootward.model._alert import Alert, Incident, Notification
from rootward.model._errors import DeliveryError, InputError
from rootward.model._exporter import Exporter, Receipt
from rootward.model._report import Cleared, Evidence, Graph, Report, Suspect
from rootward.model._snapshot import CallGraph, Kpi, Service, Snapshot, Symptom, Values

__all__ = [
    "Alert",
    "CallGraph",
    "Cleared",
    "DeliveryError",
    "Evidence",
    "Exporter",
    "Graph",
    "Incident",
    "InputError",
    "Kpi",
    "Notification",
    "Receipt",
    "Report",
    "Service",
    "Snapshot",
    "Suspect",
    "Symptom",
    "Values",
]
