from pathlib import Path

from tools.dashboards import generate

FOLDER = Path(__file__).resolve().parents[2] / "grafana_dashboards"

for name, text in generate().items():
    (FOLDER / name).write_text(text, encoding="utf-8")
    print(f"Wrote {FOLDER / name}")
