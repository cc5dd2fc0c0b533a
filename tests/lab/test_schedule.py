from itertools import pairwise

import pytest

from lab.errors import LabError
from lab.faults.catalog import FAULTS
from lab.recording.schedule import Step, Timing, schedule
from lab.wirings import SHOP, TRAVEL, small


@pytest.mark.parametrize("wiring", [SHOP, TRAVEL], ids=lambda wiring: wiring.name)
def test_a_full_wiring_gets_each_fault_once_in_about_half_an_hour(wiring):
    steps = schedule(wiring, 0, Timing())

    assert sorted(step.fault for step in steps) == sorted(FAULTS)
    assert steps[0].start == 180
    assert steps[-1].end < 33 * 60
    assert {later.start - earlier.end for earlier, later in pairwise(steps)} == {22, 35}


def test_the_seed_and_the_wiring_decide_the_order():
    def order(wiring, seed):
        return [step.fault for step in schedule(wiring, seed, Timing())]

    assert schedule(SHOP, 1, Timing()) == schedule(SHOP, 1, Timing())
    assert order(SHOP, 2) != order(SHOP, 1) != order(TRAVEL, 1)


def test_a_fault_without_a_target_is_left_out():
    def faults(wiring):
        return {step.fault for step in schedule(wiring, 0, Timing())}

    assert faults(SHOP) - faults(SHOP.without_disk()) == {"disk-full"}
    assert faults(small()) & {"table-lock", "surge", "evictions"} == {"table-lock"}


def test_chosen_faults_keep_their_order_and_targets():
    wanted = ["store-frozen:redis", "outside-down"]

    assert schedule(SHOP, 0, Timing(history=60, lasting=20, recovery=10), wanted) == [
        Step("store-frozen", "redis", 60, 80),
        Step("outside-down", SHOP.outside.url, 90, 110),
    ]


@pytest.mark.parametrize(
    ("wanted", "error"),
    [
        ("flood", "There is no fault flood"),
        ("evictions", "no target for evictions"),
        ("app-killed:storefront", "must be catalog or orders"),
    ],
)
def test_an_impossible_fault_is_refused(wanted, error):
    with pytest.raises(LabError, match=error):
        schedule(small(), 0, Timing(), [wanted])
