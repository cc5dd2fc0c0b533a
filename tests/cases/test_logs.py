import gzip
import shutil

import pytest

from rootward.cases import read_case, read_case_alerts, write_case
from rootward.diagnosis import diagnose
from rootward.model import InputError, LogPattern, Service
from tests.support.case_folder import FIRED_AT, write_case_folder

AT = FIRED_AT - 60
PLAIN = f"time,service,line\n{AT},cart,INFO Ready\n{AT + 10},cart,ERROR No price, giving up\n"
EXPECTED = (
    LogPattern("error", ((AT + 10, 1),), "No price, giving up"),
    LogPattern("routine", ((AT, 1),), "Ready"),
)


def with_logs(folder, content):
    data = content.encode() if isinstance(content, str) else content
    (write_case_folder(folder) / "logs.csv").write_bytes(data)
    return read_case(folder)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-16"),
        gzip.compress(PLAIN.encode()),
        f"Logs of the shop\n\n{PLAIN}\n,,\n# The end\ntime,service,line\n".replace("\n", "\r\n"),
        'Message;Pod;App;Timestamp\n"ERROR No price, giving up";a;cart;2026-01-15T14:56:10Z\n'
        "INFO Ready;a;cart;2026-01-15T14:56:00Z",
        f'time,service,line\n{AT}000,cart,{{"level":"info","msg":"Ready"}}\n'
        f'{AT + 10}000,cart,"ERROR No price, giving up\n  at shop.Cart.total(Cart.java:1)\n"\n',
    ],
    ids=["plain", "utf-16", "gzip", "titles", "other columns", "json and a trace"],
)
def test_forms_of_the_file(tmp_path, content):
    assert with_logs(tmp_path, content).logs[Service("cart")].patterns == EXPECTED


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("when,who,what\n1,2,3", "found no header row"),
        (PLAIN + "soon,cart,Ready", "line 4: 'soon' is not a time"),
        (PLAIN + f"{AT},,Ready", "line 4 needs a time and a service"),
        (PLAIN + f'{AT},cart,"Ready\n{AT},cart,Ready', "line 4 is not CSV"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, content, problem):
    with pytest.raises(InputError, match=f"logs.csv: {problem}"):
        with_logs(tmp_path, content)


def test_lines_of_another_time_are_a_gap(tmp_path):
    snapshot = with_logs(tmp_path, f"time,service,line\n{AT + 3600},cart,ERROR No price")
    assert not snapshot.logs
    assert "Check the zone" in snapshot.gaps[0].text


def test_a_hole_in_a_busy_recording_is_not_a_silence(tmp_path):
    times = [*range(AT - 900, AT - 800), *range(AT - 100, AT)]
    snapshot = with_logs(tmp_path, "time,service,line\n" + "".join(f"{t},cart,Hi\n" for t in times))
    assert snapshot.logs[Service("cart")].spans == ((AT - 900, AT - 801), (AT - 100, AT - 1))


def test_the_silences_before_a_burst_are_no_holes(tmp_path):
    times = [*range(AT - 3000, AT - 500, 120), *range(AT - 400, AT)]
    snapshot = with_logs(tmp_path, "time,service,line\n" + "".join(f"{t},cart,Hi\n" for t in times))
    assert snapshot.logs[Service("cart")].spans == ((AT - 3000, AT - 1),)


def test_a_saved_case_gives_the_same_report_and_holds_no_raw_line(tmp_path):
    rows = [f"{at},cart,INFO Ready" for at in range(AT - 3000, FIRED_AT, 5)]
    rows += [f"{at},cart,ERROR No price for ann@example.com" for at in range(AT - 120, FIRED_AT, 5)]
    snapshot = with_logs(tmp_path / "a", "\n".join(["time,service,line", *rows]))
    write_case(tmp_path / "b", snapshot, read_case_alerts(tmp_path / "a"))

    report = diagnose(snapshot)
    assert report.suspects[0].logs[0].text == "No price for <…>"
    assert diagnose(read_case(tmp_path / "b")) == report
    assert diagnose(read_case(shutil.make_archive(tmp_path / "c", "zip", tmp_path / "a"))) == report
    assert not any(b"ann@" in file.read_bytes() for file in (tmp_path / "b").iterdir())
