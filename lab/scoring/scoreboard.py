"""Scores recordings, and lays the result out."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.box import SIMPLE
from rich.table import Table

from lab.recording.archive import Recording
from lab.scoring.grades import Grade, grade, injection_at
from lab.scoring.replay import Page, investigate_page, pages, served
from lab.truth import Injection
from rootward.model import Report, Snapshot

_NO_FAULT = "(no fault)"


class Result(NamedTuple):
    """One page's diagnosis. `injection` is None for an alert that fired between faults."""

    recording: Recording
    page: Page
    injection: Injection | None
    report: Report
    grade: Grade
    snapshot: Snapshot

    @property
    def fault(self) -> str:
        return self.injection.fault if self.injection else _NO_FAULT


def score(recording: Recording, faults: Sequence[str] = ()) -> list[Result]:
    """Diagnose and grade every page, or only the pages about `faults`."""
    results = []
    with served(recording.samples, recording.rule_file) as url:
        for page in pages(recording.webhooks):
            injection = injection_at(page.fired, recording.truth.injections)
            if faults and not (injection and injection.fault in faults):
                continue
            snapshot, report = investigate_page(url, page)
            graded = grade(report.model_dump(), injection.culprits if injection else ())
            results.append(Result(recording, page, injection, report, graded, snapshot))
    return results


def table(results: Sequence[Result], injected: Sequence[str]) -> Table:
    """A row for each fault, even for an `injected` one that paged nobody, and the total."""
    headers = ("Pages", "Cause first", "Right mechanism", "Sure and wrong", "Normal in a fault")
    shown = Table(box=SIMPLE)
    shown.add_column("Fault", no_wrap=True)
    for header in headers:
        shown.add_column(header, justify="right")
    for fault in sorted({*injected, *(result.fault for result in results)}):
        grades = [result.grade for result in results if result.fault == fault]
        shown.add_row(
            fault, str(len(grades)), *(f"{n}/{of}" if of else "" for n, of in tally(grades))
        )
    totals = tally([result.grade for result in results])
    shown.add_section()
    shown.add_row("Total", str(len(results)), *(f"{n}/{of}" if of else "" for n, of in totals))
    shown.add_row("", "", *(f"{n / of:.0%}" if of else "" for n, of in totals))
    return shown


def tally(grades: Sequence[Grade]) -> list[tuple[int, int]]:
    """For each measure, how many pages it holds for, and out of how many."""
    real = sum(each.has_cause for each in grades)
    return [
        (sum(each.cause_first for each in grades), real),
        (sum(each.right_mechanism for each in grades), real),
        (sum(each.sure_and_wrong for each in grades), len(grades)),
        (sum(each.normal_during_fault for each in grades), real),
    ]


def describe_miss(result: Result) -> str:
    injection, report = result.injection, result.report.model_dump()
    when = result.page.arrival - result.recording.truth.start
    truth = f"{injection.fault} on {injection.target}" if injection else "no fault"
    first = [f"{s['service']} ({s['kind']}, {s.get('mechanism')})" for s in report["suspects"][:1]]
    return (
        f"{result.recording.folder} at {when:.0f} s, {truth}, {result.page.title}\n"
        f"    {', '.join([report['verdict'], *first])}: {report['summary']}"
    )
