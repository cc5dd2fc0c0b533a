"""Rootward's own metrics. No label takes its values from an alert, so the series stay few."""

from collections.abc import Iterable

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector

from rootward.model import VERDICTS


class ServiceMetrics:
    def __init__(self, exporters: Iterable[str] = ()) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.webhooks = self._counter(
            "webhooks",
            "Webhooks, by what became of them.",
            "outcome",
            ["stored", "invalid", "unauthorized", "failed"],
        )
        self.diagnoses = self._counter("diagnoses", "Diagnoses, by verdict.", "verdict", VERDICTS)
        self.clusterings = self._counter(
            "clusterings",
            "Runs of the KPI clustering, by outcome.",
            "outcome",
            ["done", "no_data", "failed"],
        )
        self.learnings = self._counter(
            "learnings",
            "Runs of the learning of calls, by outcome.",
            "outcome",
            ["done", "not_needed", "no_data", "failed"],
        )
        self.crashes = Counter(
            "rootward_diagnosis_crashes", "Diagnoses that crashed or hung.", registry=self.registry
        )
        self.diagnosis_seconds = Histogram(
            "rootward_diagnosis_duration_seconds",
            "Time to read Prometheus and diagnose.",
            buckets=(0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120),
            registry=self.registry,
        )
        self.job_failures = self._counter(
            "job_failures", "Jobs that were dropped, because every try crashed.", "queue", []
        )
        self.takeovers = Counter(
            "rootward_takeovers", "Replicas found dead by this one.", registry=self.registry
        )
        self.deliveries = Counter(
            "rootward_deliveries",
            "Attempts to publish, by exporter and outcome.",
            ["exporter", "outcome"],
            registry=self.registry,
        )
        for exporter in exporters:
            for outcome in ("delivered", "retrying", "failed"):
                self.deliveries.labels(exporter, outcome)

    def _counter(self, name: str, help_text: str, label: str, values: Iterable[str]) -> Counter:
        counter = Counter(f"rootward_{name}", help_text, [label], registry=self.registry)
        for value in values:
            counter.labels(value)  # Start at zero, or `increase` misses the first event.
        return counter
