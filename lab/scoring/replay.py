"""Diagnoses each page of a recording as of the moment at which its webhook came."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from lab.recording.archive import unpack_samples
from lab.recording.inbox import Webhook
from lab.scoring.cutoff import cut_off
from rootward.demo.servers import prometheus
from rootward.intake import read_webhook
from rootward.learning.callgraph.fit import fit
from rootward.model import Alert
from rootward.pipeline import PipelineResult, investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings


class Page(NamedTuple):
    """The firing `alerts` of a webhook. `fired` is when the latest of them started."""

    arrival: float
    fired: float
    alerts: tuple[Alert, ...]

    @property
    def title(self) -> str:
        labels = self.alerts[0].labels
        return f"{self.alerts[0].name} of {labels.get('job', 'no job')}"


def pages(webhooks: Sequence[Webhook]) -> list[Page]:
    """The webhooks that bring a new firing alert. Repeats and resolutions page nobody."""
    found, seen = [], set[object]()
    for webhook in webhooks:
        alerts = read_webhook(json.dumps(webhook.body).encode()).alerts
        firing = tuple(alert for alert in alerts if alert.status == "firing")
        if new := {(alert.fingerprint, alert.starts_at) for alert in firing} - seen:
            seen |= new
            found.append(Page(webhook.arrival, max(start for _, start in new).timestamp(), firing))
    return found


@contextmanager
def served(samples: Path, rule_file: Path) -> Iterator[str]:
    """Yield the URL of a Prometheus that holds a recording's samples and rules."""
    with tempfile.TemporaryDirectory(prefix="lab-") as name:
        folder = Path(name)
        unpack_samples(samples, folder / "data")
        with prometheus(folder, {"rule_files": [str(rule_file.resolve())]}) as server:
            yield server.url


def investigate_page(
    prometheus_url: str, page: Page, presets: tuple[Path, ...] = ()
) -> PipelineResult:
    """Judge one page alone, with a collector that remembers nothing of the others."""
    with cut_off(prometheus_url, page.arrival) as url:
        collector = Collector(PrometheusSettings(url=url, timeout="5m", presets=presets))
        return investigate(collector, page.alerts, page.arrival, [fit])
