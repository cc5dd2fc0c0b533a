"""What the series outside the presets add, with the weights as they are.

Run `python -m tools.scorer.other_metrics`. It needs only the lab's recordings.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.ablation import OTHER_METRICS, without
from benchmarks.tables import print_table
from rootward.diagnosis.score import WEIGHTS, Weights
from tools.scorer.evaluate import Judged, judge
from tools.scorer.labelled import AS_RECORDED, LAB, NO_STORE_PRESETS, Labelled, lab_incidents

RECORDINGS = Path(__file__).parents[2] / "lab/recordings"
# By fault in a store, the series that show it, and not just that something is amiss.
_SHOWN_BY = {
    "(database|cache|broker)-stopped|store-frozen": r"(^|_)up\b",
    "connections-exhausted": "activity_count|numbackends|threads_connected|used_conn|ion_errors",
    ".*lock.*": "exclusivelock|row_lock|max_tx_duration",
    "slow-queries": r"activity_count.*'active'|active_time|max_tx_duration|threads_running",
    "evictions": "evicted|memory_used",
    "message-flood|slow-consumer": "queue_messages",
}


def print_other_metrics(
    incidents: Sequence[Labelled], weights_for: Callable[[str], Weights]
) -> None:
    off = [each for each in incidents if each.variant == NO_STORE_PRESETS]
    on = [each for each in incidents if each.system == LAB and each.variant == AS_RECORDED]

    def row(name: str) -> list[str]:
        results, usual = judge(off, weights_for), judge(on, weights_for)
        stores = [each for each in results if _pattern(each.incident)]
        others = [e for e in results if e.incident.kind == "fault" and not _pattern(e.incident)]
        quiet = [each for each in (*results, *usual) if each.incident.kind == "quiet"]
        columns = (
            [each.has_culprit(among=1) for each in stores],
            [_is_shown(each) for each in stores],
            [each.has_culprit(among=1) for each in others],
            [each.is_misled for each in results if each.incident.kind == "fault"],
            [each.has_culprit(among=1) for each in usual if each.incident.kind == "fault"],
            [each.is_misled for each in usual],
            [each.is_sure for each in quiet],
            [not each.report.also_moved for each in quiet],
        )
        return [name, *(f"{sum(each)} of {len(each)}" for each in columns)]

    rows = [row("nothing")]
    for part in OTHER_METRICS:
        with without(part):
            rows.append(row(part))
    header = ["Without", "Store first", "Fault shown", "Other culprit first", "Sure and wrong"]
    header += ["With presets: first", "With presets: sure and wrong", "Quiet: sure", "Quiet: empty"]
    print_table(f"The lab's pages, with {NO_STORE_PRESETS}", header, rows)


def _pattern(incident: Labelled) -> str | None:
    fault = incident.name.split("/")[1]
    return next((shown for faults, shown in _SHOWN_BY.items() if re.fullmatch(faults, fault)), None)


def _is_shown(result: Judged) -> bool:
    return any(
        each.service in result.incident.names
        and re.search(_pattern(result.incident) or "", f"{each.metric} {each.labels}")
        for each in result.report.also_moved[:3]
    )


if __name__ == "__main__":
    folders = sorted(each.parent for each in RECORDINGS.glob("*/truth.json"))
    variants = (AS_RECORDED, NO_STORE_PRESETS)
    pages = [page for each in folders for name in variants for page in lab_incidents(each, name)]
    print_other_metrics(pages, lambda _: WEIGHTS)
