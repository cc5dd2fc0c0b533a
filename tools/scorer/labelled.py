"""The real incidents that the scorer is fitted to and judged on."""

import json
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.scoring import saved_cases
from lab.recording.archive import read_recording
from lab.scoring.grades import injection_at
from lab.scoring.replay import investigate_page, pages, served
from lab.scoring.trials import TrialIncident, read_trial, replay_trial
from lab.wirings import WIRINGS
from rootward.model import Service, Snapshot, Suspect

LAB, AS_RECORDED = "lab", "as recorded"
NO_STORE_PRESETS = "no presets for the stores"
_STORE_PRESETS = ("postgresql", "mysql", "redis", "rabbitmq")
# Its faults show only in logs.
LOGS_ONLY = "trainticket"
_SETS = ("incidents", "more-incidents", "hard-incidents", "log-incidents")
# Several sets of recordings of one application are one system.
_SAME_SYSTEM = {"rollout": "boutique", "flap-first": "boutique", "flap-fourth": "boutique"}


class Labelled(NamedTuple):
    """One variant of one incident. `kind` is `fault`, `faint` or `quiet`.

    The culprit has one of the `names` and `kinds`. If nothing mentions it, the trail ends at one
    of its `users`. `calls` are the true ones, where the snapshot may lack them.
    """

    name: str
    system: str
    kind: str
    snapshot: Snapshot
    names: frozenset[str]
    kinds: frozenset[str] = frozenset({"service", "node"})
    users: frozenset[str] = frozenset()
    calls: tuple[tuple[Service, Service], ...] = ()
    began: float | None = None
    is_public: bool = False
    variant: str = AS_RECORDED
    weight: float = 1.0

    def is_culprit(self, suspect: Suspect) -> bool:
        parts = (value for key, value in suspect.slice.items() if key not in ("database", "route"))
        return suspect.kind in self.kinds and not self.names.isdisjoint({suspect.service, *parts})

    def is_right(self, suspect: Suspect) -> bool:
        """Whether it is the culprit, or says truly that the cause may be behind it."""
        if suspect.extent == "here_or_behind" and suspect.service in self.users:
            return self.names.isdisjoint(self.snapshot.names | self._called)
        return self.is_culprit(suspect)

    @property
    def _called(self) -> set[str]:
        return {edge.target.name for edge in self.snapshot.edges}


def public_incidents(reference_data: Path) -> Iterator[Labelled]:
    for case in (case for name in _SETS for case in saved_cases(reference_data / name)):
        folder = case.name.partition("/")[0]
        yield Labelled(
            name=case.name,
            system=_SAME_SYSTEM.get(folder, folder),
            kind=case.kind,
            snapshot=case.snapshot,
            names=frozenset(case.culprits),
            users=frozenset(a.name for a, b in case.snapshot.calls if b.name in case.culprits),
            began=case.began,
            is_public=folder != LOGS_ONLY,
        )


def lab_incidents(folder: Path, variant: str = AS_RECORDED) -> Iterator[Labelled]:
    """Each page as Rootward collects it. A fault counts once, however many pages it raised."""
    is_altered = variant == NO_STORE_PRESETS
    recording = read_recording(folder)
    injections, apps = recording.truth.injections, WIRINGS[recording.truth.wiring].apps
    paged = [(page, injection_at(page.fired, injections)) for page in pages(recording.webhooks)]
    counts = Counter(injection for _, injection in paged)
    with (
        served(recording.samples, recording.rule_file) as url,
        _switched_off(_STORE_PRESETS * is_altered) as presets,
    ):
        for page, injection in paged:
            culprits = injection.culprits if injection else ()
            names = frozenset(name for each in culprits for name in each.names)
            broken = {each.component for each in culprits}
            yield Labelled(
                name=f"{folder.name}/{injection.fault if injection else 'none'}/{page.title}",
                system=LAB,
                kind="fault" if culprits else "quiet",
                snapshot=investigate_page(url, page, presets).snapshot,
                names=names,
                kinds=frozenset(kind for each in culprits for kind in each.kinds),
                users=frozenset(
                    app.name
                    for app in apps
                    if names.intersection(app.uses)
                    or (app.writes_to_disk and "disk" in broken)
                    or (app.calls_outside and "external" in broken)
                ),
                calls=tuple((Service(a.name), Service(b)) for a in apps for b in a.calls),
                variant=variant,
                weight=(0.5 if is_altered else 1) / counts[injection],
            )


@contextmanager
def _switched_off(names: Sequence[str]) -> Iterator[tuple[Path, ...]]:
    """Presets that take the place of these built-in ones, and match nothing."""
    sources = [{"service": {"label": "job"}, "seen": "no_such_metric"}]
    with tempfile.TemporaryDirectory() as home:
        files = tuple(Path(home, f"{name}.yaml") for name in names)
        for file in files:
            file.write_text(json.dumps({"name": file.stem, "sources": sources}))
        yield files


def trial_incidents(folder: Path) -> Iterator[Labelled]:
    """A fault counts once, however many answers it got."""
    for incident, found in replay_trial(read_trial(folder)):
        for title, (snapshot, _) in found.items():
            yield _of_trial(folder, incident, title, snapshot)._replace(weight=1 / len(found))


def _of_trial(folder: Path, incident: TrialIncident, title: str, snapshot: Snapshot) -> Labelled:
    """A cause is given as a part of a name, such as a port."""
    causes, is_surge = incident.cause, incident.is_surge
    known = {*snapshot.names, *(part.value for part in snapshot.slices)}
    known |= {value for each in snapshot.components.values() for value in each.place.values()}
    machines = [s.name for s, each in snapshot.components.items() if each.kind.edge == "runs_on"]
    is_machine = any(cause in name for cause in causes for name in machines)
    return Labelled(
        name=f"{folder.name}/{incident.name}/{title}",
        system=folder.name,
        kind="fault" if causes else "quiet",
        snapshot=snapshot,
        names=frozenset(n for n in {*known, *causes} if is_surge or any(c in n for c in causes)),
        kinds=frozenset(
            {"traffic"} if is_surge else {"service", "node"} if is_machine else {"service"}
        ),
        users=frozenset(filter(None, [incident.nearest])),
    )
