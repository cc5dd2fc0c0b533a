"""Private: how services and suspects are named in pages, terminals and metrics."""

from rootward.model._components import Service
from rootward.model._report import Cleared, Report, Suspect


def service_of(subject: Suspect | Cleared) -> Service:
    return Service(subject.service, subject.namespace or "")


def qualified_name(service: Service) -> str:
    """Such as "shop/cart", or "cart" if it has no namespace."""
    return f"{service.namespace}/{service.name}" if service.namespace else service.name


def culprit_name(report: Report, suspect: Suspect) -> str:
    """The name with which feedback confirms the suspect: that of its node or its service."""
    return suspect.node or report.name_of(suspect)


def suspect_title(report: Report, suspect: Suspect) -> str:
    """Such as "cart" or "node n1"."""
    return f"node {suspect.node}" if suspect.node else report.name_of(suspect)
