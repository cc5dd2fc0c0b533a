"""Gives an account of what Rootward sees on a server, and of what would help most."""

import re
import shlex
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rootward.integration import SetupCheck
from rootward.model import ComponentKind, Service
from rootward.sources.prometheus.collector import Overview
from rootward.sources.prometheus.doctor.coverage import Coverage, ScrapeJob

# Only the ending counts, since `cache-warmer` and `queue-worker` are services.
_ENDINGS = {
    ComponentKind.DATABASE: "db|database|sql",
    ComponentKind.CACHE: "cached?",
    ComponentKind.QUEUE: "mq|queue|broker",
    ComponentKind.PROXY: "proxy|balancer",
}
_NAMES_SHOWN = 5
_MOST_STEPS = 2
_MOST_CALLERS = 40
_HEADINGS = {
    ComponentKind.SERVICE: "Services",
    ComponentKind.DATABASE: "Databases",
    ComponentKind.CACHE: "Caches",
    ComponentKind.QUEUE: "Queues",
    ComponentKind.PROXY: "Proxies",
    ComponentKind.EXTERNAL: "External targets",
    ComponentKind.NODE: "Nodes",
    ComponentKind.DISK: "Disks",
}
# Nearly every system has these, so their absence is worth a line.
_EXPECTED = (ComponentKind.SERVICE, ComponentKind.DATABASE, ComponentKind.NODE)


class CoverageAccount(NamedTuple):
    """`rows` are headings with their text. `checks` has the most harmful lack first."""

    coverage: Coverage
    rows: Sequence[tuple[str, str]]
    checks: Sequence[SetupCheck]

    @property
    def steps(self) -> list[str]:
        fixes = (check.fix for check in self.checks if check.status in ("problem", "warning"))
        return list(dict.fromkeys(fixes))[:_MOST_STEPS]

    @property
    def graph(self) -> list[str]:
        """A line for each component that calls or uses others."""
        graph = self.coverage.graph
        callers = list(graph)[:_MOST_CALLERS]
        lines = [
            f"{name} -> {', '.join(_names(graph[caller]))}"
            for caller, name in zip(callers, _names(callers), strict=True)
        ]
        rest = len(graph) - len(callers)
        return [*lines, f"And {rest:,} more, which --json lists."] if rest else lines

    def as_json(self) -> dict[str, object]:
        found = self.coverage
        return {
            "components": {kind: _names(each) for kind, each in found.components.items()},
            "edges": found.edges,
            "graph": dict(
                zip(_names(list(found.graph)), map(_names, found.graph.values()), strict=True)
            ),
            "unknown_jobs": None if found.jobs_error else _job_names(found.unknown_jobs),
            "steps": self.steps,
        }


def account_of(coverage: Coverage, overview: Overview) -> CoverageAccount:
    if overview.services or overview.components:
        checks = _check_topology(coverage)
    else:
        setting = "prometheus.datasource" if overview.data_source else "prometheus.url"
        fix = (
            f"Check that {setting} and any tenant header lead to your services' metrics,"
            " or describe those in a file under prometheus.presets."
        )
        checks = [SetupCheck("topology", "problem", "No preset finds a service.", fix)]
    checks += [*_check_jobs(coverage), *_check_signals(coverage), *_check_probes(coverage)]
    return CoverageAccount(coverage, list(_rows(coverage, overview.presets)), checks)


def guess_kind(name: str) -> ComponentKind:
    for kind, endings in _ENDINGS.items():
        if re.search(rf"({endings})([-_](primary|replica|server))?[-_\d]*$", name.lower()):
            return kind
    return ComponentKind.SERVICE


def first_names(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if names[_NAMES_SHOWN:] else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def _rows(coverage: Coverage, presets: Sequence[str]) -> Iterator[tuple[str, str]]:
    for kind in ComponentKind:
        if (found := coverage.components.get(kind, ())) or kind in _EXPECTED:
            text = _tally(_names(found))
            if found and kind is ComponentKind.SERVICE and not coverage.samples.error:
                text += f" ({len(coverage.with_requests):,} with request metrics)"
            yield _HEADINGS.get(kind, kind.capitalize()), text
    links = coverage.edges - coverage.calls
    edges = [
        *([f"{counted(coverage.calls, 'call')} between services"] if coverage.calls else []),
        *([f"{links:,} to or from proxies and data stores"] if links else []),
    ]
    yield "Edges", ", and ".join(edges) or "none"
    yield "Presets in use", ", ".join(presets) or "none"
    if coverage.jobs_error or coverage.jobs:
        unknown = "unknown" if coverage.jobs_error else _tally(_job_names(coverage.unknown_jobs))
        yield "Jobs not understood", unknown


def _check_topology(coverage: Coverage) -> list[SetupCheck]:
    lacks = [
        *_lack_of_requests(coverage),
        *_lack_of_databases(coverage),
        *_lack_of_calls(coverage),
    ]
    warnings = [SetupCheck("topology", "warning", text, fix) for text, fix in lacks]
    return warnings or [SetupCheck("topology", "ok", "Requests and database metrics are read.")]


def _lack_of_requests(coverage: Coverage) -> Iterator[tuple[str, str]]:
    if coverage.with_requests or coverage.samples.error:
        return
    text = "No service has request metrics, so nothing shows which one is slow or failing."
    if jobs := _jobs_of_kind(coverage, ComponentKind.SERVICE):
        yield text, _write_preset(jobs[0])
    else:
        yield text, "Scrape your services' request metrics, such as http_request_duration_seconds."


def _lack_of_databases(coverage: Coverage) -> Iterator[tuple[str, str]]:
    if coverage.unread:
        names = first_names(_names(coverage.unread))
        text = f"No database metrics are read of {names}, so a lock there cannot be named."
        yield text, f"Scrape an exporter for {names}, and check that it can sign in."
    elif ComponentKind.DATABASE not in coverage.components:
        text = "No database metrics are read, so a database's fault is blamed on its clients."
        if jobs := _jobs_of_kind(coverage, ComponentKind.DATABASE):
            yield text, _write_preset(jobs[0])
        else:
            yield text, "If your services use a database, scrape its exporter."


def _lack_of_calls(coverage: Coverage) -> Iterator[tuple[str, str]]:
    if len(coverage.components.get(ComponentKind.SERVICE, ())) < 2:
        return
    fix = "Scrape a service graph or a mesh, or declare the calls under prometheus.presets."
    harm = "so a cause is harder to tell from its victims"
    # Requests must enter somewhere.
    entries = [each for each in coverage.uncalled if each in coverage.graph]
    uncalled = [each for each in coverage.uncalled if [each] != entries or not coverage.calls]
    if names := first_names(_names(uncalled)):
        yield f"No caller is known for the traffic of {names}, {harm}.", fix
    elif not coverage.calls:
        yield f"No calls between services are known, {harm}.", fix


def _check_signals(coverage: Coverage) -> Iterator[SetupCheck]:
    if error := coverage.samples.error:
        text = f"Could not tell which signals have samples. {error}"
        yield SetupCheck("signals", "unchecked", text, "Try again, or raise prometheus.timeout.")
    for (preset, signal), services in coverage.samples.empty.items():
        if not (names := first_names(_names([s for s in services if s not in coverage.unread]))):
            continue
        text = f"The preset {preset} matches {names}, but its signal {signal} has no samples."
        fix = f"Expose the metric and labels that the preset {preset} reads for {signal}."
        yield SetupCheck("signals", "warning", text, fix)


def _check_probes(coverage: Coverage) -> Iterator[SetupCheck]:
    if names := first_names(_names(coverage.unplaced)):
        text = f"The probes of {names} match no component, and nothing is known to call them."
        fix = (
            "If a probe of an IP reaches your own service, name its job after that service."
            " If it reaches a dependency, declare the call under prometheus.presets."
        )
        yield SetupCheck("probes", "warning", text, fix)


def _check_jobs(coverage: Coverage) -> Iterator[SetupCheck]:
    if coverage.jobs_error:
        text = f"Could not read which jobs are understood. {coverage.jobs_error}"
        yield SetupCheck("jobs", "unchecked", text, "Try again, or raise prometheus.timeout.")
    if jobs := coverage.unknown_jobs:
        text = f"No preset understands the metrics of {first_names(_job_names(jobs))}."
        # Many services depend on one data store.
        first = min(jobs, key=lambda job: guess_kind(job.subject) is ComponentKind.SERVICE)
        yield SetupCheck("jobs", "warning", text, _write_preset(first))
    if names := first_names(_job_names(coverage.down_jobs)):
        text = f"No target of {names} answers its scrapes."
        yield SetupCheck("jobs", "warning", text, f"Repair the scrapes of {names}, or remove them.")


def _jobs_of_kind(coverage: Coverage, kind: ComponentKind) -> list[ScrapeJob]:
    return [job for job in coverage.unknown_jobs if guess_kind(job.subject) is kind]


def _write_preset(job: ScrapeJob) -> str:
    command = f"rootward doctor --write-preset {shlex.quote(job.name)}"
    return f"Describe the metrics of {job.name} in a preset. `{command}` writes a first one."


def _tally(names: Sequence[str]) -> str:
    return f"{len(names):,}: {first_names(names)}" if names else "none"


def _names(components: Sequence[Service]) -> list[str]:
    return [f"{each.namespace}/{each.name}" if each.namespace else each.name for each in components]


def _job_names(jobs: Sequence[ScrapeJob]) -> list[str]:
    return list(dict.fromkeys(job.name for job in jobs))
