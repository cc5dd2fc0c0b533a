"""What the series outside the presets add, with the weights as they are.

Run `python -m tools.scorer.other_metrics`. It needs only the lab's recordings.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from benchmarks.ablation import OTHER_METRICS, without
from benchmarks.tables import print_table
from rootward.diagnosis.analysis import analyse, conclude
from rootward.diagnosis.score import WEIGHTS, Weights
from tools.scorer.evaluate import Judged
from tools.scorer.labelled import LAB, NO_STORE_PRESETS, Labelled, lab_incidents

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
    pages = [each for each in incidents if each.variant == NO_STORE_PRESETS]
    contexts = [analyse(each.snapshot) for each in pages]

    def row(name: str) -> list[str]:
        # A copy of a context has forgotten what moved.
        reports = (conclude(replace(each), weights_for(LAB)) for each in contexts)
        results = list(map(Judged, pages, reports))
        stores = [each for each in results if _pattern(each.incident)]
        faults = [each for each in results if each.incident.kind == "fault"]
        quiet = [each for each in results if each.incident.kind == "quiet"]
        columns = (
            [each.has_culprit(among=1) for each in stores],
            [_is_shown(each) for each in stores],
            [m.service in each.incident.names for each in stores for m in each.report.also_moved],
            [each.has_culprit(among=1) for each in faults if not _pattern(each.incident)],
            [each.is_misled for each in faults],
            [each.is_sure for each in quiet],
            [not each.report.also_moved for each in quiet],
        )
        return [name, *(f"{sum(each)} of {len(each)}" for each in columns)]

    rows = [row("nothing")]
    for part in OTHER_METRICS:
        with without(part):
            rows.append(row(part))
    header = ["Without", "Store first", "Fault shown", "Lines about the store", "Other cause first"]
    header += ["Sure and wrong", "False alarms: sure", "False alarms: empty"]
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
    pages = [page for each in folders for page in lab_incidents(each, NO_STORE_PRESETS)]
    print_other_metrics(pages, lambda _: WEIGHTS)
