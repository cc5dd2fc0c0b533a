import csv
import gzip
import io
import json
import shutil
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rootward.cases import read_case, read_case_alerts, write_case
from rootward.cases.write import zip_case
from rootward.diagnosis import diagnose
from rootward.intake import read_webhook
from rootward.model import Gap, GapKind, InputError, Kpi, Service, Slice, Snapshot, Truth
from tests.support.case_folder import START
from tests.support.saved_case import ALERT, CART, WEB, assert_same, full_snapshot

SNAPSHOT = full_snapshot()
HOSTILE = ["a/b", "a->b", "a,b", "a_b", "a\nb", "=1+1", "-x", "@x", '"', "#", " a", "", "a;=b"]
TEXT = st.sampled_from([*HOSTILE, "caller", "callee", "time"]) | st.text(max_size=4)
SERVICE = st.builds(Service, TEXT, st.sampled_from(["", "shop", "a/b"]))


@pytest.fixture
def case(tmp_path):
    write_case(tmp_path / "case", SNAPSHOT, [ALERT], Truth(service="cart"))
    return tmp_path / "case"


def table(folder):
    with gzip.open(folder / "metrics.csv.gz", "rt", encoding="utf-8") as file:
        return list(csv.reader(file))


@given(st.lists(SERVICE, min_size=3, max_size=3, unique=True), TEXT, TEXT)
def test_a_saved_case_gives_the_live_report(tmp_path_factory, services, signal, text):
    snapshot, folder = full_snapshot(*services, signal, text), tmp_path_factory.mktemp("case")
    write_case(folder, snapshot, [ALERT])
    again = read_case(folder)
    assert_same(again, snapshot)
    assert diagnose(again) == diagnose(snapshot)
    cells = table(folder)[0] + (folder / "calls.csv").read_text("utf-8").replace(",", "\n").split()
    assert not any(cell[0] in "=+-@" or set(cell) & set(',;"\n\t') for cell in cells)


@given(
    rows=st.lists(st.tuples(st.floats(), st.floats()), max_size=5),
    start=st.floats(START, START + 1),
    step=st.sampled_from([0.25, 5, 100 / 3, 86400]),
)
def test_every_float_comes_back(tmp_path_factory, rows, start, step):
    columns = np.array(rows).reshape(-1, 2).T
    series = dict(zip([Kpi(WEB, "cpu"), Kpi(CART, "cpu")], columns, strict=True))
    snapshot = Snapshot(start + step * np.arange(len(rows)), series)
    write_case(folder := tmp_path_factory.mktemp("case"), snapshot, [])
    assert_same(read_case(folder), snapshot)


@pytest.mark.parametrize(
    "snapshot",
    [
        Snapshot(gaps=(Gap(GapKind.FAILED, "Prometheus refused the connection."),)),
        full_snapshot(Service("caller"), Service("callee")),
    ],
)
def test_odd_snapshots_come_back(tmp_path, snapshot):
    write_case(tmp_path, snapshot, [ALERT])
    assert_same(read_case(tmp_path), snapshot)


def test_the_plain_files_stand_alone(case):
    assert table(case)[0] == [
        "time",
        "web/latency",
        "shop/cart/latency",
        "web->shop/cart/latency",
        "staging/cart/latency",
        "node-1/cpu",
    ]
    assert read_webhook((case / "alert.json").read_bytes()).alerts == (ALERT,)
    assert read_case_alerts(case) == (ALERT,)
    assert json.loads((case / "truth.json").read_text()) == {"kind": "fault", "service": "cart"}
    (case / "snapshot.json").unlink()
    assert diagnose(read_case(case)).suspects[0].service == "shop/cart"


def test_edits_to_the_tables_hold(case):
    header, *rows = table(case)
    edited = [[*header[:3], "db/cpu"], *([*row[:3], "0.5"] for row in rows[10:])]
    (case / "metrics.csv").write_text("\n".join(map(";".join, edited)))
    (case / "calls.csv").write_text("caller,callee\nweb,shop/cart\nshop/cart,db\n")
    snapshot, db = read_case(case), Service("db", "shop")
    assert list(snapshot.series) == [Kpi(WEB, "latency"), Kpi(CART, "latency"), Kpi(db, "cpu")]
    assert (snapshot.graph_source, snapshot.calls) == ("file", ((WEB, CART), (CART, db)))
    part = Slice(Kpi(CART, "latency"), "version", "v2")
    np.testing.assert_equal(snapshot.slices[part], SNAPSHOT.slices[part][10:])
    assert diagnose(snapshot).suspects[0].slice == {"version": "v2"}


def test_nothing_is_overwritten(case):
    before = {path: path.read_bytes() for path in case.iterdir()}
    for target in (case, case / "alert.json"):
        with pytest.raises(InputError, match=r"not empty|exists"):
            write_case(target, Snapshot(), [])
    assert {path: path.read_bytes() for path in case.iterdir()} == before


def test_a_full_disk_leaves_no_half_case(tmp_path, monkeypatch):
    def open_(path, *arguments, real=Path.open):
        if path.name == "snapshot.json":
            raise OSError(28, "No space left on device")
        return real(path, *arguments)

    monkeypatch.setattr(Path, "open", open_)
    with pytest.raises(InputError, match="No space left"):
        write_case(tmp_path, SNAPSHOT, [ALERT])
    assert not list(tmp_path.iterdir())


def test_format_1_opens_in_every_release():
    snapshot = read_case(Path(__file__).parent / "format-1")
    # That format has no query for each series.
    assert_same(snapshot, replace(SNAPSHOT, series_queries={}, slice_queries={}))
    assert diagnose(snapshot).suspects[0].service == "cart"


def test_a_newer_format_is_refused(case):
    (case / "snapshot.json").write_text('{"version": 3}')
    (case / "models.npz").unlink()
    with pytest.raises(InputError, match=r"snapshot.json: .* newer Rootward.* Upgrade"):
        read_case(case)


def test_the_zip_opens_as_it_is(tmp_path):
    (path := tmp_path / "case.zip").write_bytes(zip_case("incident", SNAPSHOT, [ALERT]))
    assert_same(read_case(path), SNAPSHOT)
    assert read_case_alerts(path) == (ALERT,)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        (["a/alert.json", "b/alert.json"], r"case.zip: it holds several cases"),
        (["../../alert.json", "../../metrics.csv"], r"case.zip/alert.json: this is not JSON"),
        (["notes.txt"], r"case.zip: metrics.csv is missing"),
    ],
)
def test_a_bad_zip_names_the_cause(tmp_path, members, cause):
    with zipfile.ZipFile(tmp_path / "case.zip", "w") as archive:
        for member in members:
            archive.writestr(member, "x")
    with pytest.raises(InputError, match=cause):
        read_case(tmp_path / "case.zip")


def test_what_would_unpack_too_far_is_refused_unread(case, tmp_path):
    for path, member in ((tmp_path / "a.zip", "metrics.csv"), (case / "models.npz", "rows.npy")):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(member, "x")
            archive.getinfo(member).file_size = 2**30
    for path in (tmp_path / "a.zip", case):
        with pytest.raises(InputError, match="limit of 512 MB"):
            read_case(path)


@pytest.mark.parametrize(("kind", "shape"), [("<f8", (10**7, 10**7)), ("|O", (1,))])
def test_an_array_that_lies_or_holds_a_pickle_is_refused(case, kind, shape):
    header = io.BytesIO()
    description = {"descr": kind, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, description)
    with zipfile.ZipFile(case / "models.npz", "w") as archive:
        archive.writestr("rows.npy", header.getvalue())
    with pytest.raises(InputError, match=r"models.npz: .* damaged"):
        read_case(case)


@given(st.data(), st.sampled_from([None, -1, 1e400, "x", [], {}, {"$array": "rows", "row": 1}]))
def test_any_damage_gives_a_report_or_an_input_error(tmp_path_factory, data, rubbish):
    folder = tmp_path_factory.mktemp("case")
    shutil.copytree(Path(__file__).parent / "format-1", folder, dirs_exist_ok=True)
    document = json.loads((folder / "snapshot.json").read_text())
    parent, key = document, data.draw(st.sampled_from(["snapshot", "snapshot", "names"]))
    for _ in range(data.draw(st.integers(0, 4))):
        if (child := parent[key]) and isinstance(child, dict | list):
            keys = list(child) if isinstance(child, dict) else range(len(child))
            parent, key = child, data.draw(st.sampled_from(keys))
    parent[key] = rubbish
    (folder / "snapshot.json").write_text(json.dumps(document))
    with suppress(InputError):
        assert diagnose(read_case(folder)).summary


@given(st.data())
def test_any_damage_to_a_zip_is_harmless_or_an_input_error(tmp_path_factory, data):
    packed = bytearray(zip_case("incident", SNAPSHOT.with_calls("none", ()), [ALERT]))
    packed[data.draw(st.integers(0, len(packed) - 1) | st.integers(-300, -1))] ^= 0xFF
    (path := tmp_path_factory.mktemp("zip") / "case.zip").write_bytes(packed)
    with suppress(InputError):
        np.testing.assert_equal(read_case(path).times, SNAPSHOT.times)
