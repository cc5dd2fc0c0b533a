"""`rootward ask`: what is wrong with a service, without an alert."""

import time
from pathlib import Path

import click

from rootward.cli.terminal import describe, plain_errors, print_json, show
from rootward.config.loading import load_settings
from rootward.learning.callgraph.fit import fit
from rootward.model import InputError
from rootward.pipeline import open_sources
from rootward.question import TIME_FORMS, Question
from rootward.service.worker.answering import answer


@click.command("ask")
@click.argument("service", nargs=-1, required=True, metavar="SERVICE [LABEL=VALUE]...")
@click.option("--at", default="now", metavar="TIME", help=f"Now, {TIME_FORMS}. UTC unless it says.")
@click.option("--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings as YAML.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
def command(service: tuple[str, ...], at: str, config: Path | None, as_json: bool) -> None:
    """Say what is wrong with a service, posting nothing.

    SERVICE is a name or NAMESPACE/NAME. Labels such as cluster=eu say where it runs.
    """
    with plain_errors(InputError):
        question = Question.read(" ".join(service), at, time.time())
        report = answer(question, *open_sources(load_settings(config)), [fit]).report
    if as_json:
        print_json(report)
    else:
        show(describe(question, report))
    if report.verdict == "no_data":
        raise click.exceptions.Exit(1)
