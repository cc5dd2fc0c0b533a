from hypothesis import given
from hypothesis import strategies as st

from rootward.model import Report, Snapshot
from rootward.pages.graph import box_lines
from rootward.pages.render import render_case
from tests.support.exporting import alert


def page_of(*alerts):
    return render_case("case", Snapshot(), Report(verdict="normal", summary="Calm."), alerts)


def test_each_cut_list_says_so():
    labels = {f"label{n}": "x" for n in range(70)}
    page = page_of(*(alert(f"Alert{n}", str(n), **labels) for n in range(25)))
    assert "Alert names not listed, from here on: 17." in page
    assert "These are 20 of 25 alerts." in page
    assert "These are 60 of its 71 labels" in page
    assert "22 more by other names" in page


def test_a_runbook_that_is_no_web_address_is_text():
    page = page_of(alert(annotations={"runbook_url": "javascript:alert(1)"}))
    assert "Runbook: <bdi>javascript:alert(1)</bdi>" in page
    assert "<a " not in page


def test_a_saved_case_has_no_script():
    assert "<script" not in page_of(alert())


@given(
    st.sets(st.lists(st.sampled_from(["a" * 16, "b", "c"]), min_size=1).map("".join), max_size=12)
)
def test_no_two_boxes_read_the_same(names):
    shown = box_lines(names).values()
    assert len({tuple(lines) for lines in shown}) == len(names)
    assert all(len(line) <= 15 for lines in shown for line in lines)
