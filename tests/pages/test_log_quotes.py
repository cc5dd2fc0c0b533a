from rootward.model import LogQuote, Snapshot
from rootward.pages.render import render_case
from tests.support.exporting import report, suspect


def test_lines_stay_text_and_only_web_addresses_become_links():
    logs = [
        LogQuote(service="payments", text="No <b>price</b>", url="https://g.example/explore"),
        LogQuote(service="payments", text="Charged", has_stopped=True, url="javascript:void(0)"),
    ]

    page = render_case("case", Snapshot(), report(suspects=[suspect(logs=logs)]), [])

    assert "<pre>No &lt;b&gt;price&lt;/b&gt;</pre>" in page
    assert 'href="https://g.example/explore"' in page
    assert "payments no longer logs:" in page
    assert "javascript:" not in page
