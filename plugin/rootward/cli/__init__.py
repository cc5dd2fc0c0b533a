"""The `rootward` command. Each subcommand is the `command` of the module of its name."""

import io
import sys
from importlib import import_module

import click

# The summaries live here so that `rootward --help` imports no command, and so no numpy.
_SUMMARIES = {
    "serve": "Run the service that receives alerts.",
    "demo": "Run a small shop, break it, and show the diagnosis.",
    "doctor": "Check the set-up and the alert rules.",
    "analyze": "Diagnose case folders.",
    "ask": "Say what is wrong with a service, posting nothing.",
    "replay": "Diagnose one past alert, posting nothing.",
    "backtest": "Diagnose every alert of a period, posting nothing.",
    "mcp": "Serve agents over MCP, on standard input and output.",
    "cluster": "Group KPIs by shape.",
    "dashboards": "Put Rootward's dashboards into Grafana.",
    "templates": "Preview the templates of messages and annotations.",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUMMARIES:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_SUMMARIES.items()))


@click.group("rootward", cls=_LazyGroup)
@click.version_option(package_name="rootward")
def main() -> None:
    """Find the root cause of a Prometheus alert and attach it to Grafana and Slack."""
    # A terminal that cannot show a name or an arrow should still get the rest.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
