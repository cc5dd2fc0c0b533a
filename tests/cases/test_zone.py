from datetime import UTC, datetime

import numpy as np
import pytest

from rootward.cases import read_case
from rootward.diagnosis import diagnose
from rootward.model import InputError, Service
from tests.support.case_folder import FIRED_AT, write_case_folder

MINUTES = np.arange(-360, 361)


def local(at, hours):
    return f"{datetime.fromtimestamp(at + 3600 * hours, UTC):%Y-%m-%d %H:%M:%S}"


def day_number(at, hours):
    return 25_569 + (at + 3600 * hours) / 86_400


def export(folder, hours, heading="Time", slow=(-3, 20), spell=local):
    """Twelve hours around the alert, in a zone `hours` ahead of UTC. `slow` is in minutes."""
    random = np.random.default_rng(0)
    cart = random.normal(0.05, 0.002, len(MINUTES)) + 0.5 * np.isin(MINUTES, range(*slow))
    web = cart + random.normal(0.03, 0.002, len(MINUTES))
    rows = zip(FIRED_AT + 60 * MINUTES, web, cart, strict=True)
    lines = (f"{spell(at, hours)},{a},{b}\n" for at, a, b in rows)
    text = f"{heading},web/latency,cart/latency\n{''.join(lines)}"
    (write_case_folder(folder) / "metrics.csv").write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize(("hours", "zone"), [(2, r"UTC\+2"), (5.5, r"UTC\+5:30"), (-4, "UTC-4")])
def test_local_times_that_cover_the_alert_are_refused_with_their_zone(tmp_path, hours, zone):
    with pytest.raises(InputError, match=rf"metrics.csv: .* no zone.* `time \({zone}\)`"):
        read_case(export(tmp_path, hours))


@pytest.mark.parametrize("spell", [local, day_number])
@pytest.mark.parametrize(
    ("hours", "heading"),
    [
        (0, "Time"),
        (0, "time (ms)"),
        (2, "Time (UTC+2)"),
        (5.5, "time [GMT+05:30]"),
        (-4, "time (utc \u22120400)"),
    ],
)
def test_the_zone_in_the_header_gives_the_true_times(tmp_path, hours, heading, spell):
    snapshot = read_case(export(tmp_path, hours, heading, spell=spell))
    np.testing.assert_array_equal(snapshot.times, FIRED_AT + 60 * MINUTES)
    assert diagnose(snapshot).causes[0].service == "cart"


@pytest.mark.parametrize("slow", [(0, 0), (-33, 20), (-123, 117), (-303, 57), (4, 57), (-12, -4)])
def test_utc_is_accepted_for_no_fault_and_for_a_long_late_or_short_one(tmp_path, slow):
    assert read_case(export(tmp_path, 0, slow=slow)).times[360] == FIRED_AT


def test_stated_utc_is_believed(tmp_path):
    assert read_case(export(tmp_path, 0, "time (UTC)", slow=(117, 140))).times[360] == FIRED_AT


def test_the_header_of_the_logs_states_their_zone(tmp_path):
    text = f"time (UTC+2),service,line\n{local(FIRED_AT, 2)},cart,ERROR No price\n"
    (write_case_folder(tmp_path) / "logs.csv").write_text(text)
    [pattern] = read_case(tmp_path).logs[Service("cart")].patterns
    assert pattern.counts == ((FIRED_AT, 1),)
