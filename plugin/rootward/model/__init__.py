"""The frozen values that every layer speaks."""

from rootward.model._alert import Alert, Incident, Notification
from rootward.model._codec import (
    check_version,
    decode_snapshot,
    encode_snapshot,
    pack_arrays,
    snapshot_from_bytes,
    snapshot_to_bytes,
    unpack_arrays,
)
from rootward.model._errors import DeliveryError, InputError
from rootward.model._exporter import Exporter, ExporterContext, Receipt
from rootward.model._report import SURE, Cleared, Evidence, Graph, Reading, Report, Suspect
from rootward.model._signals import Family, family, is_percentile
from rootward.model._snapshot import (
    CallGraph,
    Change,
    Kpi,
    NodeKpi,
    Placement,
    Service,
    Slice,
    Snapshot,
    Symptom,
    Values,
)
from rootward.model._speech import amount, listing, spoken
from rootward.model._truth import Truth

__all__ = [
    "SURE",
    "Alert",
    "CallGraph",
    "Change",
    "Cleared",
    "DeliveryError",
    "Evidence",
    "Exporter",
    "ExporterContext",
    "Family",
    "Graph",
    "Incident",
    "InputError",
    "Kpi",
    "NodeKpi",
    "Notification",
    "Placement",
    "Reading",
    "Receipt",
    "Report",
    "Service",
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
