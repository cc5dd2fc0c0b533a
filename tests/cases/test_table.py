import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from rootward.cases.table import read_table
from rootward.model import InputError

NAN = np.nan
START = 1768485600  # 2026-01-15T14:00:00Z
CLEAN = f"time,a,é\n{START},0.25,1500\n{START + 60},,2500.5\n{START + 120},-1.5,3\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "table.csv"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, **options)

    return read


def with_times(*stamps):
    text = CLEAN
    for row, stamp in enumerate(stamps):
        text = text.replace(str(START + 60 * row), stamp)
    return text


def minutes(pattern):
    return with_times(*(pattern.format(minute) for minute in range(3)))


def numbered(times):
    return "time,a\n" + "".join(f"{time},{number}\n" for number, time in enumerate(times))


SPELLINGS = {
    "clean": CLEAN,
    "gzip": gzip.compress(CLEAN.encode()),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " , "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("0.25", '"0,25"')
    .replace("2500.5", '"2.500,5"')
    .replace("-1.5", '"-1,5"'),
    "thousands": CLEAN.replace("1500", '"1,500"').replace("2500.5", "2\u202f500.5"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "big-endian utf-16": f"\ufeff{CLEAN}".encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "titles": 'sep=,\nLatency, "by time\n\n' + CLEAN,
    "copied from a chat": f"```csv\n{CLEAN}```\n",
    "empty rows": CLEAN.replace("\n", "\n\n,,\n# note\n"),
    "a note with commas": CLEAN.replace("\n", "\n# Grafana 12.2, prod, eu, by hand\n", 1),
    "a note with a number": CLEAN.replace(",", ";").replace("\n", "\n# scale;0,5\n", 1),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "index column": "".join(f"{i or ''},{line}\n" for i, line in enumerate(CLEAN.split())),
    "joined files": CLEAN + CLEAN,
    "newest first": "\n".join([CLEAN.split()[0], *CLEAN.split()[:0:-1]]),
    "null": CLEAN.replace(",,", ",null,"),
    "infinity": CLEAN.replace(",,", ",+Inf,"),
    "milliseconds": with_times(*(f"{START + 60 * row}000" for row in range(3))),
    "nanoseconds": with_times(*(f"{START + 60 * row}000000000" for row in range(3))),
    "spreadsheet days": with_times("46037.583333", "46037.584028", "46037.584722"),
    "iso": minutes("2026-01-15T14:0{}:00Z"),
    "iso with an offset": minutes("2026-01-15T15:0{}:00.000+01:00"),
    "named months": minutes("15 Jan 2026 14:0{}:00"),
    "named months with dashes": minutes("15-JAN-26 14:0{}"),
    "named months first": minutes('"January 15, 2026 2:0{} PM"'),
    "http dates": minutes('"Thu, 15 Jan 2026 14:0{}:00 GMT"'),
    "german dates": minutes("15.01.2026 14:0{}"),
    "british dates": minutes("15/01/2026 14:0{}:00"),
    "american dates": minutes("1/15/26 2:0{} PM"),
    "grafana": '\ufeff"Time","a","é"\r\n2026-01-15 14:00:00,250 ms,1.50 K\r\n'
    "2026-01-15 14:01:00,undefined,2.5005 K\r\n2026-01-15 14:02:00,-1.50 s,3",
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_clean_table(read, content):
    table = read(content)
    assert_array_equal(table.times, [START, START + 60, START + 120])
    assert list(table.columns) == ["a", "é"]
    assert_allclose(table.columns["a"], [0.25, NAN, -1.5])
    assert_allclose(table.columns["é"], [1500, 2500.5, 3])
    assert table.gaps == ()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    "title", ["", "#" * 30 + "\n", "# m²\n", "© Shop\n", "\x1b[31mexport\x1b[0m\n"]
)
@pytest.mark.parametrize("name", ["a", "café", "€", "aAß", "ÉTÉ"])
def test_a_rare_letter_among_many_numbers_survives(read, encoding, title, name):
    rows = "".join(f"{START + 60 * row},0.5\r\n" for row in range(500))
    table = read(f"{title}time,{name}\r\n{rows}{START + 30_000},250 µs".encode(encoding))
    assert list(table.columns) == [name]
    assert_allclose(table.columns[name][-2:], [0.5, 250e-6])


@given(st.text(st.characters(categories=["L", "N"]), min_size=1, max_size=8))
def test_utf_8_is_never_taken_for_another_encoding(read, name):
    assert list(read(f"time,a{name}\n1,2\n".encode()).columns) == [f"a{name}"]


REFUSALS = {
    "no header row": "",
    "no rows below": "time,a\n",
    "2 columns are called 'a'": "time,a,a\n1,2,3\n",
    "line 2 has 3 cells": "time,a\n1,0,5\n",
    "line 3, column 'a': 'oops'": "time,a\n1,2\n2,oops\n",
    "'3 furlongs' is not a number": "time,a,b\n1,2,3 furlongs\n",
    "'1.5' is not a number with the decimal mark ','": "time;a\n1;0,5\n2;1.5\n",
    "'1,234' may mark decimals or thousands": "time;a\n1;1,234\n2;2,345\n",
    "may start with the day or the month": minutes("01/02/2026 14:0{}"),
    "line 5: 'Total' is not a time": CLEAN + "Total,1,2\n",
    "'15 Jan 14:00' is not a time": minutes("15 Jan 14:0{}"),
    "'31 Feb 2026 14:00' is not a time": minutes("31 Feb 2026 14:0{}"),
    "rounded the times": with_times(*["1.76849E+09"] * 3),
    "a column of its own": "time,service,value\n1,a,1\n1,b,2\n2,a,3\n2,b,4\n",
    "UTF-16 without a byte-order mark": CLEAN.encode("utf-16-le"),
    "workbook": b"PK\x03\x04rest",
    "damaged or cut short": gzip.compress(CLEAN.encode())[:-12],
}


@pytest.mark.parametrize(("cause", "content"), REFUSALS.items(), ids=REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(read, cause, content):
    with pytest.raises(InputError, match=rf"table\.csv: .*{cause}"):
        read(content)


def test_a_column_of_remarks_is_left_out_and_named(read):
    table = read("time,a,note\n1,2,deployed v2\n2,3\n")
    assert list(table.columns) == ["a"]
    assert "'note'" in table.gaps[0].text


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_unpacked_size_is_limited(read, pack):
    content = (CLEAN + " " * (1 << 20)).encode()
    assert len(read(pack(content), max_bytes=len(content)).times) == 3
    with pytest.raises(InputError, match="limit of 1 MB, unpacked"):
        read(pack(content), max_bytes=len(content) - 1)


def test_the_number_of_cells_is_limited(read):
    with pytest.raises(InputError, match="more than 100 cells"):
        read(numbered(range(60)), max_bytes=1600)


def test_missing_rows_become_nan(read):
    table = read(numbered([0, 60, 180, 300, 480]))
    assert_array_equal(table.columns["a"], [0, 1, NAN, 2, NAN, 3, NAN, NAN, 4])


def test_rows_that_share_a_time_are_averaged(read):
    table = read("time,a,b\n0,1,\n60,5,5\n0.01,3,7\n120,6,6\n180,7,7\n")
    assert_array_equal(table.columns["a"], [2, 5, 6, 7])
    assert_array_equal(table.columns["b"], [7, 5, 6, 7])


@given(st.integers(0, 1000), st.sampled_from([1, 5, 15, 60, 300]), st.integers(20, 500))
def test_jittered_rows_keep_their_places(read, seed, step, count):
    random = np.random.default_rng(seed)
    places = np.delete(np.arange(count), random.integers(1, count - 1, count // 10))
    table = read(numbered(START + step * (places + random.uniform(-0.1, 0.1, len(places)))))
    assert_allclose(np.diff(table.times), step, rtol=1e-6)
    assert_array_equal(table.columns["a"][places], np.arange(len(places)))


def test_a_huge_hole_keeps_the_fuller_side_or_the_one_asked_for(read):
    content = numbered([0, 1, 2, 3, START, START + 1])
    assert_array_equal(read(content).times, [0, 1, 2, 3])
    table = read(content, near=START + 5)
    assert_array_equal(table.times, [START, START + 1])
    assert_array_equal(table.columns["a"], [4, 5])
    assert [gap.text for gap in table.gaps] == [
        "4 of 6 rows lie too far in time from the rest to be used."
    ]


def test_values_keep_their_places_across_blocks(read):
    values = np.arange(600 * 500).reshape(600, 500)
    rows = [",".join(map(str, [time, *row])) for time, row in enumerate(values.tolist())]
    header = ",".join(["time", *(f"c{column}" for column in range(500))])
    table = read("\n".join([header, *rows, rows[3]]))
    assert_array_equal(list(table.columns.values()), values.T)


def assert_result_or_input_error(read, content):
    try:
        table = read(content)
    except InputError:
        return
    assert np.isfinite(table.times).all()
    assert (np.diff(table.times) > 0).all()
    for values in table.columns.values():
        assert values.shape == table.times.shape
        assert not np.isinf(values).any()


CELLS = st.one_of(
    st.floats().map(str),
    st.integers().map(str),
    st.datetimes().map(str),
    st.text('0123456789.,e-+:/"% KT', max_size=8),
    st.text(max_size=4),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=150)
@given(
    st.lists(st.lists(CELLS, max_size=3), max_size=5)
    | st.lists(st.tuples(st.floats(-1e19, 1e19).map(str), st.floats().map(str)), max_size=8),
    st.sampled_from(",;\t"),
)
def test_any_cells_give_a_table_or_an_input_error(read, rows, delimiter):
    lines = [delimiter.join(row) for row in [("time", "a", "b"), *rows]]
    assert_result_or_input_error(read, "\n".join(lines))


@given(st.sampled_from(list(SPELLINGS.values())), st.integers(0, 90), st.binary(max_size=20))
def test_any_damage_gives_a_table_or_an_input_error(read, content, at, junk):
    content = content if isinstance(content, bytes) else content.encode()
    assert_result_or_input_error(read, content[:at] + junk + content[at + 3 :])
