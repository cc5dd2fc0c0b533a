"""Slack shows each time in its reader's zone, through date tokens."""

import re

from rootward.demo.standins import block_texts
from rootward_exporters.slack.message import TEMPLATES, compose
from rootward_exporters.templates import TemplateRenderer
from rootward_exporters.view import build_view
from tests.support.exporting import DATE_TOKEN, FIRED, ONSET, alert, context, incident
from tests.support.scene import Scene


def message(scene, alerts, overrides=None):
    view = build_view(incident(alerts=alerts), scene.report(), context(), scene.snapshot())
    composed = compose(TemplateRenderer(TEMPLATES, overrides), view)
    return composed["text"], list(block_texts(composed["blocks"]))


def test_every_time_is_a_token_but_for_what_a_user_wrote():
    own = alert(annotations={"summary": "Due at 14:02 UTC"})
    text, blocks = message(Scene().slow(0.5, "cart", "web"), [own])
    onset, whole = f"<!date^{ONSET.timestamp():.0f}^{{time}}|14:02 UTC>", "\n".join(blocks)

    assert blocks[0].startswith(f"*🎯 cart is slow since {onset};")
    assert text.startswith("🎯 cart is slow since 14:02 UTC;")
    assert re.findall(".{13}UTC|<!", re.sub(DATE_TOKEN, "", whole)) == ["Due at 14:02 UTC"]
    assert (
        f"fired <!date^{FIRED.timestamp():.0f}^{{time}}, {{date_short_pretty}} ({{ago}})|" in whole
    )


def test_a_time_before_midnight_has_its_date():
    scene = Scene().slow(0.5, "cart", "web")
    scene.times += (9 * 60 + 55) * 60
    text, blocks = message(scene, [alert()])

    assert "since 23:57 UTC on Jan 5;" in text
    assert re.search(DATE_TOKEN, blocks[0]).groups() == (
        f"{scene.times[122]:.0f}",
        "{time}, {date_short_pretty}",
        "23:57 UTC on Jan 5",
    )


def test_a_template_that_asks_for_no_token_gets_none(tmp_path):
    (tmp_path / "slack_headline.j2").write_text("{{ fired_at | clock }}: {{ summary }}")
    _, blocks = message(Scene().slow(0.5, "cart", "web"), [alert()], tmp_path)
    assert blocks[0].startswith("*14:05 UTC: cart is slow since 14:02 UTC;")
