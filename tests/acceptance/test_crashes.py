"""`kill -9`, between an outside write and its record and at a random moment."""

from tests.support.crashes import crash
from tests.support.outage import copies, outage


def test_nothing_is_lost_and_nothing_doubled(tmp_path, grafana, slack):
    with outage(tmp_path / "prometheus", shops=6) as shop:
        settings = shop.settings(grafana, slack)
        accepted, _ = crash(tmp_path, settings, shop, grafana, slack, kills=3)
    assert len(accepted) >= 2
    assert {copies(each, grafana, slack) for each in accepted} == {(1, 1)}
