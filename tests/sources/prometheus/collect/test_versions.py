import numpy as np
import pytest

from rootward.sources.prometheus.collect.changes import new_versions


@pytest.mark.parametrize(
    ("replicas", "found"),
    [
        ({"1.0": "22221.....", "1.1": "....122222"}, [(4, "1.1", "1.0")]),
        ({"1.0": "11.....111", "1.1": "..11111..."}, [(2, "1.1", "1.0"), (7, "1.0", "1.1")]),
        # Missed scrapes: of all replicas, and of one version beside a canary.
        ({"1.0": "111....111"}, []),
        ({"1.0": "111....111", "1.1": "..11111111"}, [(2, "1.1", "1.0")]),
        # Two spellings of one image, and a scale-up from zero.
        ({"docker.io/library/nginx:1": "1111111111", "nginx:1@sha256:ab": ".....11111"}, []),
        ({"a:1": ".....11111", "proxy:7": ".....11111"}, []),
        (
            {"a:1": "111111....", "a:2": ".....11111", "proxy:7": "1111121111"},
            [(5, "a:2", "a:1")],
        ),
        (
            {"a@sha256:" + "1" * 64: "11111.....", "a@sha256:" + "2" * 64: ".....11111"},
            [(5, "a@2222222", "a@1111111")],
        ),
    ],
)
def test_when_another_version_begins_and_which_it_replaces(replicas, found):
    series = [
        (version, np.array([np.nan if each == "." else float(each) for each in counts]))
        for version, counts in replicas.items()
    ]
    assert [(each.step, each.name, each.previous) for each in new_versions(series)] == found
