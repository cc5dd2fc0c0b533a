"""Remake the README's picture: `python tools/screenshot.py CASE`. Needs Chromium on the PATH."""

import io
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "docs/images/report.png"
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
WIDTH, MARGIN = 960, 10


def main(case: str) -> None:
    if not (chromium := shutil.which("chromium")):
        sys.exit("chromium is not on the PATH.")
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        html = Path(scratch, "report.html")
        analyze = [sys.executable, "-m", "rootward", "analyze", case, "--html", html]
        subprocess.run(analyze, check=True)
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": WIDTH, "height": 1400}, device_scale_factor=1.5)
        page.goto(html.as_uri())
        last = page.locator("section", has=page.get_by_role("heading", name="Timeline"))
        box = last.bounding_box()
        height = box["y"] + box["height"] + MARGIN
        png = page.screenshot(clip={"x": 0, "y": 0, "width": WIDTH, "height": height})
    PICTURE.parent.mkdir(exist_ok=True)
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        PICTURE, optimize=True
    )


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 2 else sys.exit(__doc__)
