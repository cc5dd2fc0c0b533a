"""The labelled diagnoses that the scorer is fitted to and judged on."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.scoring import saved_cases
from lab.recording.archive import read_recording
from lab.scoring.grades import injection_at, is_culprit
from lab.scoring.replay import investigate_page, pages, served
from lab.truth import Culprit
from rootward.model import Service, Snapshot, Suspect
from tools.scorer.variants import AS_RECORDED, variants

LAB = "lab"
# Its faults show only in logs.
_LOGS_ONLY = "trainticket"
_SETS = ("incidents", "more-incidents", "log-incidents")
# Two sets of recordings of one application are one system.
_SAME_SYSTEM = {"rollout": "boutique"}


class Labelled(NamedTuple):
    """One variant of one incident. `kind` is `fault`, `faint` or `quiet`."""

    name: str
    system: str
    variant: str
    weight: float
    kind: str
    snapshot: Snapshot
    is_culprit: Callable[[Suspect], bool]

    @property
    def is_public(self) -> bool:
        """Whether it counts in the totals of the public recordings of metrics."""
        return self.system not in (LAB, _LOGS_ONLY)


def public_incidents(reference_data: Path) -> Iterator[Labelled]:
    for case in (case for name in _SETS for case in saved_cases(reference_data / name)):
        folder = case.name.partition("/")[0]
        rng = np.random.default_rng(zlib.crc32(case.name.encode()))
        for name, weight, snapshot, is_false_alarm in variants(case, rng):
            kind, culprits = ("quiet", ()) if is_false_alarm else (case.kind, case.culprits)
            system = _SAME_SYSTEM.get(folder, folder)
            yield Labelled(
                case.name, system, name, weight, kind, snapshot, partial(_is_in, culprits)
            )


def lab_incidents(folder: Path) -> Iterator[Labelled]:
    """Each page as Rootward collects it. A fault counts once, however many pages it raised."""
    recording = read_recording(folder)
    paged = [
        (p, injection_at(p.fired, recording.truth.injections)) for p in pages(recording.webhooks)
    ]
    counts = Counter(injection for _, injection in paged)
    with served(recording) as url:
        for page, injection in paged:
            snapshot = investigate_page(url, page).snapshot
            culprits = injection.culprits if injection else ()
            whole = Labelled(
                name=f"{folder.name}/{injection.fault if injection else 'none'}/{page.title}",
                system=LAB,
                variant=AS_RECORDED,
                weight=1 / counts[injection],
                kind="fault" if culprits else "quiet",
                snapshot=snapshot,
                is_culprit=partial(_is_one_of, culprits),
            )
            yield whole
            # Grafana and other rulers write no ALERTS series.
            alone = replace(snapshot, other_alerts=(), incidents=())
            yield whole._replace(variant="no other alerts", weight=whole.weight / 4, snapshot=alone)
            if hidden := _without_exporter(snapshot, culprits):
                yield whole._replace(
                    variant="no exporter", weight=whole.weight / 2, snapshot=hidden
                )


def _without_exporter(snapshot: Snapshot, culprits: Sequence[Culprit]) -> Snapshot | None:
    """As if nothing measured the store, disk or outside dependency that broke."""
    names = {name for culprit in culprits for name in culprit.names}
    hidden = {
        service
        for service, component in snapshot.components.items()
        if not names.isdisjoint({service.name, *component.place.values()})
    }
    alerted: set[Service | None] = {symptom.service for symptom in snapshot.symptoms}
    if not hidden or hidden & alerted or any("traffic" in culprit.kinds for culprit in culprits):
        return None
    return replace(
        snapshot,
        series={kpi: row for kpi, row in snapshot.series.items() if kpi.service not in hidden},
        edges=tuple(
            e for e in snapshot.edges if e.target not in hidden or e.basis == "graph" or e.pod
        ),
        other_alerts=tuple(each for each in snapshot.other_alerts if each.service not in hidden),
    )


def _is_in(culprits: Sequence[str], suspect: Suspect) -> bool:
    return suspect.service in culprits and suspect.kind != "traffic"


def _is_one_of(culprits: Sequence[Culprit], suspect: Suspect) -> bool:
    return any(is_culprit(suspect.model_dump(), culprit) for culprit in culprits)
