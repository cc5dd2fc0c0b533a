"""Remakes the README's picture from a fault that the lab recorded. Needs Chromium on the PATH.

Run it as `python -m tools.screenshot`.
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from lab.recording.archive import read_recording
from lab.scoring.grades import injection_at
from lab.scoring.replay import investigate_page, pages, served
from rootward.pages.render import render_case

ROOT = Path(__file__).parents[1]
PICTURE, RECORDING = ROOT / "docs/images/report.png", ROOT / "lab/recordings/travel"
FAULT = "table-lock"
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
WIDTH = 960


def report_page() -> str:
    """The page of the fault's first alert, diagnosed as of the moment at which it came."""
    recording = read_recording(RECORDING)
    page = next(
        page
        for page in pages(recording.webhooks)
        if (injection := injection_at(page.fired, recording.truth.injections))
        and injection.fault == FAULT
    )
    with served(recording.samples, recording.rule_file) as url:
        snapshot, report = investigate_page(url, page)
    print(report.summary)
    return render_case(FAULT, snapshot, report, page.alerts)


def main() -> None:
    if not (chromium := shutil.which("chromium")):
        sys.exit("chromium is not on the PATH.")
    html = report_page()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": WIDTH, "height": 1400}, device_scale_factor=1.5)
        page.set_content(html)
        box = page.locator("#why .trace").nth(1).bounding_box()
        height = box["y"] + box["height"]
        png = page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        PICTURE, optimize=True
    )


if __name__ == "__main__":
    main()
