"""The `kappa-xl` command."""

import gc
from typing import Annotated

import typer

from ..core.arguments import KappaError
from ..core.errors import worded_for
from ..request.doors import command_door
from ..version import __version__
from . import (
    check,
    columns_command,
    holdings_command,
    hosts,
    optimise_command,
    rank_command,
    review_command,
    template_command,
)
from .terminal import say

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
for _command in (
    rank_command.rank,
    review_command.review,
    columns_command.columns,
    holdings_command.holdings,
    optimise_command.optimise,
    template_command.template,
    hosts.install,
    hosts.uninstall,
    check.check,
    check.doctor,
    hosts.build,
):
    app.command()(_command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"kappa-xl {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Downside risk-adjusted performance measures for funds, in spreadsheets and on the command line."""


def main() -> None:
    gc.set_threshold(100_000)  # at the default, a large review spends a quarter of its time looking for garbage
    try:
        with worded_for(command_door(["force"])):
            app(prog_name="kappa-xl")
    except (KappaError, OSError, MemoryError) as error:
        say(f"Error: {str(error) or 'there is not enough memory for this file'}")
        raise SystemExit(2) from None
