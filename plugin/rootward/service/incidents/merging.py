"""Merges the incidents of one outage, so that it has one message, and undoes merges that err."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import lru_cache

import sqlalchemy as sa

from rootward.model import Graph, Report
from rootward.service.incidents.episodes import (
    FLAP_FOR_SECONDS,
    FLAP_WITHIN_SECONDS,
    JOIN_WITHIN_SECONDS,
)
from rootward.service.incidents.outages import Outage, OutagePart, find_outages, likely_causes
from rootward.service.store.incidents import packed_snapshot, save_report
from rootward.service.store.records import refresh_truth
from rootward.service.store.schema import ROOT, episodes, incidents

# Each costs a comparison while all other writers wait.
_MOST_CANDIDATES = 200

_OWN_DIAGNOSIS = sa.func.coalesce(incidents.c.cause, incidents.c.report)


@dataclass
class MergeResult:
    """`root` now reports the diagnosed incident. The sets hold ids of incidents.

    Those in `urgent` are to be revised and published, those in `changed` too but in no hurry, and
    those in `outdated` to be diagnosed again.
    """

    root: str
    urgent: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)
    outdated: set[str] = field(default_factory=set)


def merge_or_split(
    connection: sa.Connection, incident_id: str, previous: Report | None, now: float
) -> MergeResult:
    """Sort the incidents near one that was just diagnosed into outages, and store the result.

    `previous` is its diagnosis before that. Run this in the transaction that saves the new one:
    then of two diagnoses that end together, one sees the other before anything is posted.
    """
    root = connection.execute(sa.select(ROOT).where(incidents.c.id == incident_id)).scalar_one()
    parts = _parts_of(connection, {root})
    diagnosed = replace(parts[incident_id], is_pending=False)
    if previous is None:
        diagnosed = replace(diagnosed, is_new=True, is_posted=False)
    parts[incident_id] = diagnosed

    result = MergeResult(root, outdated=_blaming_otherwise(diagnosed, previous, parts.values()))
    parts |= {each: replace(parts[each], is_pending=True) for each in result.outdated}
    parts = _parts_of(connection, _related_roots(connection, diagnosed, now)) | parts
    for outage in find_outages(parts.values()):
        _store(connection, outage, incident_id, result)
    return result


def own_diagnosis(connection: sa.Connection, incident_id: str) -> Report | None:
    """The diagnosis of the incident's own alerts, whatever report it shows."""
    stored = connection.scalar(sa.select(_OWN_DIAGNOSIS).where(incidents.c.id == incident_id))
    return _parse(stored) if stored else None


def save_diagnosis(
    connection: sa.Connection, incident_id: str, report: Report, snapshot: bytes
) -> None:
    save_report(connection, incident_id, report, snapshot)
    suspects = tuple(suspect.model_copy(update={"evidence": ()}) for suspect in report.suspects)
    bulk = {"summary": "", "cleared": (), "graph": Graph(), "gaps": ()}
    stripped = report.model_copy(update={"suspects": suspects, **bulk})
    _update(connection, incident_id, cause=stripped.model_dump_json())


def _parts_of(connection: sa.Connection, roots: Collection[str]) -> dict[str, OutagePart]:
    """The diagnosed incidents that these roots report."""
    rows = connection.execute(
        sa.select(
            incidents.c.id,
            incidents.c.number,
            ROOT.label("root"),
            _OWN_DIAGNOSIS.label("diagnosis"),
            incidents.c.muted,
            (incidents.c.waiting_since.is_not(None) | (incidents.c.attempts > 0)).label("is_busy"),
            sa.func.min(episodes.c.starts_at_ms).label("start_ms"),
            sa.func.max(episodes.c.ends_at).label("end"),
            (sa.func.count() > sa.func.count(episodes.c.ends_at)).label("fires"),
        )
        .select_from(episodes.join(incidents))
        .where(incidents.c.id.in_(roots) | incidents.c.merged_into.in_(roots))
        .where(incidents.c.report.is_not(None))
        .group_by(incidents.c.number)
    )
    return {
        row.id: OutagePart(
            row.id,
            row.number,
            row.root,
            _parse(row.diagnosis),
            start=row.start_ms / 1000,
            end=math.inf if row.fires else row.end,
            is_pending=bool(row.fires and row.is_busy),
            is_posted=row.muted is None,
            shadow=row.muted == "shadow",
        )
        for row in rows
    }


def _blaming_otherwise(
    diagnosed: OutagePart, previous: Report | None, parts: Collection[OutagePart]
) -> set[str]:
    """When a part comes to blame another cause, the firing parts that may yet do the same."""
    causes = diagnosed.blamed.keys()
    if previous is None or not diagnosed.is_sure or causes == likely_causes(previous).keys():
        return set()
    return {each.id for each in parts if each.is_firing and each.blamed.keys() - causes}


def _related_roots(connection: sa.Connection, part: OutagePart, now: float) -> set[str]:
    """The other recent roots in which a diagnosis blames what that of `part` blames."""
    is_young = incidents.c.opened_at > now - FLAP_FOR_SECONDS
    is_open = sa.select(is_young).where(incidents.c.id == part.root)
    if not (part.blamed and connection.scalar(is_open)):
        return set()
    recent = sa.select(incidents.c.id).where(
        incidents.c.merged_into.is_(None),
        incidents.c.id != part.root,
        is_young,
        (incidents.c.grew_at > now - JOIN_WITHIN_SECONDS)
        | (incidents.c.resolved_at > now - FLAP_WITHIN_SECONDS),
    )
    recent = recent.correlate(None)
    rows = connection.execute(
        sa.select(ROOT, incidents.c.cause)
        .where(incidents.c.id.in_(recent) | incidents.c.merged_into.in_(recent))
        .where(incidents.c.cause.is_not(None))
        # In a storm of alerts that lead nowhere, the few with suspects must stay within reach.
        .where(~incidents.c.cause.contains('"suspects":[]', autoescape=True))
        .order_by(incidents.c.grew_at.desc())
        .limit(_MOST_CANDIDATES)
    )
    return {
        root for root, stored in rows if part.blamed.keys() & likely_causes(_parse(stored)).keys()
    }


def _store(connection: sa.Connection, outage: Outage, diagnosed: str, result: MergeResult) -> None:
    """Make the outage's oldest message its only one, and have that show its best report."""
    root = min(outage.parts, key=lambda p: (not p.is_posted, p.id != p.root, p.number))
    for part in outage.parts:
        if part.id == diagnosed:
            result.root = root.id
        if part.root != root.id:
            _move(connection, part, root.id)
            moved = result.urgent if part is root else result.changed
            moved.add(part.id)
            result.changed |= {part.root, root.id}
    if not outage.is_contested:
        _show(connection, root.id, outage.best, diagnosed, result)


def _move(connection: sa.Connection, part: OutagePart, root: str) -> None:
    is_root = part.id == root
    muted = "shadow" if part.shadow else None if is_root or part.is_posted else "merged"
    _update(connection, part.id, merged_into=None if is_root else root, muted=muted)
    if not is_root:
        # Those that are merged into it provisionally go with it.
        followers = (incidents.c.merged_into == part.id) & incidents.c.report.is_(None)
        connection.execute(incidents.update().where(followers).values(merged_into=root))
        grew_at = sa.select(sa.func.max(incidents.c.grew_at)).where(
            incidents.c.id.in_([part.id, root])
        )
        _update(connection, root, grew_at=connection.scalar(grew_at))
    refresh_truth(connection, [part.root, root])


def _show(
    connection: sa.Connection, root: str, best: OutagePart, diagnosed: str, result: MergeResult
) -> None:
    if best.id == root == diagnosed:
        return
    query = sa.select(incidents.c.id, incidents.c.report).where(incidents.c.id.in_([root, best.id]))
    reports = {row.id: Report.model_validate_json(row.report) for row in connection.execute(query)}
    report, shown = reports[best.id], reports[root]
    if shown.earlier_cause and likely_causes(shown).keys() < best.blamed.keys():
        return  # It has dropped a cause that recovered after that diagnosis.
    if (report.verdict, likely_causes(report).keys()) != (best.report.verdict, best.blamed.keys()):
        # It showed another's report in place of its own, which must now be made again.
        result.outdated |= {best.id} - {diagnosed}
    elif report != shown.model_copy(update={"recovered_at": report.recovered_at}):
        save_report(connection, root, report, packed_snapshot(connection, best.id))
        result.changed.add(root)


@lru_cache(maxsize=4 * _MOST_CANDIDATES)
def _parse(stored: str) -> Report:
    return Report.model_validate_json(stored)


def _update(connection: sa.Connection, incident_id: str, **values: object) -> None:
    connection.execute(incidents.update().where(incidents.c.id == incident_id).values(values))
