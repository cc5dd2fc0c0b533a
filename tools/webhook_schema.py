"""Writes the JSON Schema of the webhook's payload. Run this after a change to the model."""

from pathlib import Path

from rootward_exporters.webhook.exporter import json_schema

if __name__ == "__main__":
    Path(__file__).parents[1].joinpath("docs", "webhook.schema.json").write_text(
        json_schema(), "utf-8"
    )
