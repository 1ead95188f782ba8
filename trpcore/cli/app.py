"""The commands, and how errors leave the program."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from trpcore import __version__
from trpcore.cli.compare import compare
from trpcore.cli.dashboard import dashboard
from trpcore.cli.evaluate import evaluate
from trpcore.cli.export import export
from trpcore.cli.inspect import inspect
from trpcore.cli.new import new
from trpcore.cli.output import note
from trpcore.cli.replan import replan
from trpcore.cli.report import report
from trpcore.cli.solve import solve
from trpcore.cli.study_paper import paper
from trpcore.cli.study_risk import risk
from trpcore.cli.whatif import whatif
from trpcore.cli.workspaces import workspaces
from trpcore.model import TrpError

_BAD_INPUT = 2


def _without_types(parameters: list[Any]) -> list[Any]:
    """Blank the types and ranges, such as `<str>` and `[x>=0]`, that Typer's help prints."""
    for parameter in parameters:
        parameter._get_number_range_help_str = lambda: None
        if parameter.param_type_name == "argument":
            parameter.display_type_rich = lambda ctx: None
        elif parameter.is_flag:
            parameter.metavar = ""
    return parameters


class _Command(TyperCommand):
    """A Typer command whose help shows no type names beside its parameters."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """Return the usage line's words, with each argument's metavar as it is written."""
        arguments = [each for each in self.params if each.param_type_name == "argument"]
        return ["[OPTIONS]", *(str(argument.metavar) for argument in arguments)]


class _Group(TyperGroup):
    """A Typer group whose help shows no type names beside its parameters."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


app = typer.Typer(
    cls=_Group,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (dashboard, solve, compare, evaluate, replan, whatif, new, inspect, export, report):
    app.command(cls=_Command)(command)
app.command(cls=_Command)(workspaces)
study = typer.Typer(
    cls=_Group, no_args_is_help=True, help="Run a risk study, or repeat the paper's experiments."
)
study.command(cls=_Command)(paper)
study.command(cls=_Command)(risk)
app.add_typer(study, name="study")


def _show_version(requested: bool) -> None:
    """Print the version and exit, if --version was given."""
    if requested:
        print(f"TRP Planner {__version__}")
        raise typer.Exit


@app.callback()
def _trp(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Plan the order of repairs in an optical network after a disaster."""


def run(arguments: Sequence[str] | None) -> None:
    """Run a command line. A `TrpError` is printed as one message, and exits with status 2."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # Standard error does so already.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="trp")
    except TrpError as error:
        note(f"Error: {error}")
        sys.exit(_BAD_INPUT)
