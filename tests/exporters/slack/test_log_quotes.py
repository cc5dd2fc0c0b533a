import pytest

from rootward.model import LogQuote
from tests.support.exporting import incident, publish, report, shown, suspect


@pytest.mark.parametrize("verdict", ["cause", "unclear"])
def test_one_line_is_quoted_as_text_with_its_link(slack, to_slack, verdict):
    first = LogQuote(service="payments", text="No <!here> `price`", url="https://g.example/explore")
    logs = [first, LogQuote(service="payments", text="Another line")]

    publish(to_slack(), incident(), report(verdict, suspects=[suspect(logs=logs)]))

    text = shown(slack.messages[0])
    quoted = ">No &lt;!here&gt; \u02cbprice\u02cb"
    assert f"\n*payments logs:* <https://g.example/explore|Explore>\n{quoted}\n" in text
    assert "Another line" not in text
