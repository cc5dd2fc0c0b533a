"""`rootward mcp`: the MCP server on standard input and output."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
import sqlalchemy as sa

from rootward.cli.terminal import plain_errors
from rootward.config.loading import load_settings
from rootward.config.settings import Settings
from rootward.learning.callgraph.fit import fit
from rootward.model import InputError
from rootward.pipeline import open_sources
from rootward.service.http.mcp import agent_tools
from rootward.service.process import set_up_logging
from rootward.service.store.database import open_read_only
from rootward.service.worker.answering import answer
from rootward.service.worker.supervisor import QuestionQueue


@click.command("mcp")
@click.option("--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings as YAML.")
def command(config: Path | None) -> None:
    """Serve agents over MCP, on standard input and output. It posts and stores nothing."""
    with plain_errors(InputError):
        settings = load_settings(config)
        collector, sources = open_sources(settings)
        questions = QuestionQueue(lambda question: answer(question, collector, sources, [fit]))
        server = agent_tools(lambda: _reading(settings), questions.ask, settings.public_url)
    set_up_logging(settings)
    server.run()


@contextmanager
def _reading(settings: Settings) -> Iterator[sa.Connection]:
    with open_read_only(settings) as store:
        if not (store and store.is_current):
            raise InputError(
                "There is no database of this version of Rootward here. Give `rootward mcp` the"
                " service's data_dir or database_url, or connect to the service's /mcp."
            )
        with store.reading() as connection:
            yield connection
