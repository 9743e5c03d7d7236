"""The `deepbeam` command. Exit codes: 0 done, 2 bad input, 3 stalled, 4 not adequate."""

from __future__ import annotations

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from deepbeam.cli.check import check
from deepbeam.cli.compare import compare
from deepbeam.cli.criteria import criteria
from deepbeam.cli.design import design
from deepbeam.cli.fit import fit
from deepbeam.cli.init import init
from deepbeam.cli.map import formula_map
from deepbeam.cli.plot import plot
from deepbeam.cli.run import run
from deepbeam.cli.sweep import sweep
from deepbeam.cli.validate import validate
from deepbeam.cli.verify import verify
from deepbeam.cli.view import view
from deepbeam.version import __version__
from deepbeam_base.errors import InputError

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(init)
app.command()(check)
app.command()(run)
app.command()(verify)
app.command()(design)
app.command()(view)
app.command()(plot)
app.command()(criteria)
app.command()(compare)
app.command()(fit)
app.command("map")(formula_map)
app.command()(sweep)
app.command()(validate)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"deepbeam {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Nonlinear finite-element analysis of reinforced-concrete deep beams."""


def main() -> None:
    # The libraries make some 250,000 objects that live to the end. Searching them for garbage,
    # while they load and again at the exit, would take longer than a small member's analysis.
    gc.set_threshold(300_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a model's name may not fit the terminal's code
    try:
        app(prog_name="deepbeam")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
