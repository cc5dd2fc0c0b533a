"""What the demo shows in the terminal."""

import html
import re
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.panel import Panel
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text
from rich.tree import Tree

from rootward.demo.shop.topology import DATABASE, ShopTopology
from rootward.demo.standins import block_texts
from rootward.model import Report

_WIDEST = 100


class Display:
    def __init__(self) -> None:
        self._console = Console(highlight=False, markup=False, emoji=False)
        self._console.width = min(self._console.width, _WIDEST)
        self._began = time.monotonic()

    def shop(self, topology: ShopTopology, broken: str) -> None:
        def branch(name: str) -> Tree:
            tree = Tree(Text.assemble(name, ("  ← will break" * (name == broken), "red")))
            if spec := topology.services.get(name):  # a database has none
                tree.children = [branch(call.callee) for call in spec.calls]
            return tree

        self._console.print("\nA shop of real HTTP services, and who calls whom:", style="bold")
        self._console.print(Padding(branch(topology.entry), (1, 2), expand=False))

    @contextmanager
    def waiting(self, text: str) -> Iterator[None]:
        """A spinner with a clock on a terminal, and a plain line in a log."""
        if not self._console.is_interactive:
            self.note(f"{text} ...", mark=" ")
            yield
            return
        columns = SpinnerColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
        with Progress(*columns, console=self._console, transient=True) as progress:
            progress.add_task(text, total=None)
            yield

    def note(self, text: str, *, mark: str = "✓", style: str = "green") -> None:
        minutes, seconds = divmod(int(time.monotonic() - self._began), 60)
        line = Text.assemble((mark, style), (f" {minutes}:{seconds:02} ", "dim"), text)
        self._console.print(line, soft_wrap=True)

    def diagnosis(self, report: Report) -> None:
        facts = Table.grid(padding=(0, 2))
        facts.add_column(style="dim", no_wrap=True)
        facts.add_row("Verdict", report.verdict)
        for suspect in report.suspects[:1]:
            named = f"{suspect.service} ({suspect.signal}), confidence {suspect.confidence:.0%}"
            facts.add_row("Suspect", Text(named, style="bold"))
            if suspect.component != "service" and suspect.mechanism:
                facts.add_row("Component", suspect.component)
                facts.add_row("Mechanism", suspect.mechanism)
            facts.add_row("Onset", f"{suspect.onset.astimezone(UTC):%T} UTC")
            if suspect.kpi_cluster:
                facts.add_row("Cluster", suspect.kpi_cluster)
            for evidence in suspect.evidence:
                facts.add_row(evidence.method, evidence.text)
        if report.path:
            facts.add_row("Path", " → ".join(report.path))
        for cleared in report.cleared:
            facts.add_row("Cleared", f"{cleared.service}: {cleared.reason}")
        for gap in report.gaps:
            facts.add_row("Gap", gap)
        colour = "green" if report.verdict == "cause" else "yellow"
        self._panel("Diagnosis", Group(Text(report.summary, style="bold"), "", facts), colour)

    def slack_message(self, message: Mapping[str, Any]) -> None:
        mrkdwn = "\n\n".join(block_texts(message.get("blocks", []))) or message["text"]
        text = _with_bold(re.sub(r"<[^|>]*\|([^>]*)>", r"\1", mrkdwn), r"\*([^*\n]+)\*")
        if any("slack_file" in block for block in message.get("blocks", [])):
            text.append("\n\nWith a chart, which the stand-in's page shows.", style="dim")
        if "edited" in message:
            text.append(" (edited)", style="dim")
        self._panel("Slack message (local stand-in)", text, "magenta")

    def annotation(self, annotation: Mapping[str, Any]) -> None:
        lines = re.sub(r"<br>\s*", "\n", annotation["text"])
        text = _with_bold(re.sub(r"<(?!/?b>)[^>]*>", "", lines).strip(), r"<b>(.*?)</b>")
        start = datetime.fromtimestamp(annotation["time"] / 1000, UTC)
        text.append(f"\n\nAt {start:%T} UTC, tagged {', '.join(annotation['tags'])}", style="dim")
        self._panel("Grafana annotation (local stand-in)", text, "dark_orange")

    def outcome(self, report: Report, broken: str) -> None:
        named = report.suspects[0].service if report.verdict == "cause" else None
        kind = "database" if broken == DATABASE else "service"
        self._console.print()
        if named == broken:
            self.note(f"Rootward named {broken}, the broken {kind}, from Prometheus alone.")
        else:
            text = f"Rootward named {named or 'no cause'}, but the broken {kind} was {broken}."
            self.note(text, mark="✗", style="red")

    def addresses(self, urls: Mapping[str, str]) -> None:
        self._console.print("\nStill running; press Ctrl-C to stop.", style="bold")
        for name, url in urls.items():
            self._console.print(f"  {name:<18}{url}", soft_wrap=True)

    def _panel(self, title: str, body: RenderableType, colour: str) -> None:
        self._console.print()
        self._console.print(Panel(body, title=title, title_align="left", border_style=colour))


def _with_bold(escaped: str, bold: str) -> Text:
    """Text with entities, in which the one group of the pattern `bold` stands out."""
    pieces = enumerate(re.split(bold, escaped))
    return Text.assemble(*((html.unescape(piece), "bold" * (at % 2)) for at, piece in pieces))
