import copy
import json
import pickle

import pytest

from rootward.model import (
    Gap,
    GapKind,
    InputError,
    Snapshot,
    decode_snapshot,
    encode_snapshot,
    snapshot_from_bytes,
    snapshot_to_bytes,
)

SNAPSHOT = Snapshot(gaps=("A plain sentence.", *(Gap(kind, f"It is {kind}.") for kind in GapKind)))


@pytest.mark.parametrize(
    "copied",
    [
        lambda snapshot: snapshot_from_bytes(snapshot_to_bytes(snapshot)),
        lambda snapshot: pickle.loads(pickle.dumps(snapshot)),
        copy.deepcopy,
    ],
    ids=["codec", "pickle", "deepcopy"],
)
def test_kinds_survive_beside_plain_sentences(copied):
    gaps = copied(SNAPSHOT).gaps
    assert gaps == SNAPSHOT.gaps
    assert [getattr(gap, "kind", None) for gap in gaps] == [None, *GapKind]


def test_a_gap_reads_as_its_sentence():
    gap = Gap(GapKind.FAILED, "It failed.")
    assert gap in {"It failed."}
    assert json.dumps([gap]) == '["It failed."]'


def test_a_gap_is_found_by_its_kind_and_not_by_its_words():
    snapshot = Snapshot(gaps=("failed", Gap(GapKind.PARTIAL, "failed")))
    assert [kind for kind in GapKind if snapshot.has_gap(kind)] == [GapKind.PARTIAL]


def test_an_unknown_kind_is_a_clear_error():
    document, arrays = encode_snapshot(SNAPSHOT)
    with pytest.raises(InputError, match="damaged"):
        decode_snapshot(document | {"gap_kinds": ["rubbish"]}, arrays)
